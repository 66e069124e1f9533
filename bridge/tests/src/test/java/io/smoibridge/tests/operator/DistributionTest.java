package io.smoibridge.tests.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Home;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;

@DisabledIfSystemProperty(named = "quick", matches = ".*", disabledReason = "-Dquick builds no archive")
class DistributionTest {
    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void theArchiveWorksAloneAndHoldsNoBrokerOrSimulator() throws Exception {
        Tools tools = Tools.of(rig);
        String name = tools.run("--version").expect(0).out().strip().replace(' ', '-');
        Path archive = Home.folder().resolve("bridge/service/target/" + name + ".tar.gz");
        tools.run(new ProcessBuilder("tar", "xzf", archive.toString()), "").expect(0);
        Path home = tools.folder().resolve(name);

        ProcessBuilder send =
                Home.launcher("smoi-bridge", "send", "--direct", "DISP PPS ACNTINFO:MSISDN=" + Simulator.msisdn(1));
        send.command().set(0, home.resolve("bin/smoi-bridge").toString());

        assertThat(tools.run(send, "").expect(0).out()).containsPattern("BALANCE +" + Simulator.openingBalance(1));
        assertThat(home.resolve("bin/smoi-share-classes")).isExecutable();
        assertThat(home.resolve("conf/bridge.yaml")).isNotEmptyFile();
        assertThat(home.resolve("docs/install.md")).isNotEmptyFile();
        assertThat(pathsIn(home.resolve("README.md"))).isNotEmpty().allSatisfy(path -> assertThat(home.resolve(path))
                .exists());
        assertThat(Home.folder().resolve("deploy/Dockerfile"))
                .content()
                .contains("ARG VERSION=" + name.replace("smoi-bridge-", "") + "\n");
        assertThat(home.resolve("bom.cdx.json"))
                .content()
                .contains("kafka-clients")
                .doesNotContain("smoi-simulator", "junit");
        assertThat(home.resolve("lib").toFile().listFiles())
                .extracting(File::getName)
                .noneMatch(jar -> jar.matches("smoi-(simulator|harness).*|kafka(?!-clients).*|scala.*|junit.*"));
    }

    @Test
    void theBuildLeavesAClassDataArchiveThatTheLauncherUsesInSilence() throws Exception {
        Tools tools = Tools.of(rig);
        ProcessBuilder version = Home.launcher("smoi-bridge", "--version");
        version.environment().put("JAVA_OPTS", "-Xlog:class+load:file=classes");

        Tools.Outcome outcome = tools.run(version, "").expect(0);

        assertThat(outcome.out() + outcome.err()).hasLineCount(1);
        assertThat(tools.folder().resolve("classes")).content().contains("cli.Main source: shared objects file");
    }

    private static List<String> pathsIn(Path page) throws IOException {
        return Pattern.compile("\\b(bin|conf|deploy|docs)/[\\w./-]*\\w")
                .matcher(Files.readString(page))
                .results()
                .map(MatchResult::group)
                .toList();
    }
}
