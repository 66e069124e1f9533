package io.smoibridge.service.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When the launcher hands the JVM a class-data archive. {@code DistributionTest} shows that a real JVM takes it. */
@EnabledOnOs(OS.LINUX)
class ClassSharingTest {
    private static final String OPTION = "-XX:SharedArchiveFile=";

    private Installation bridge;
    private Path archive;

    @BeforeEach
    void shareClasses(@TempDir Path folder) throws IOException {
        bridge = new Installation(folder);
        assertThat(bridge.run("smoi-share-classes").exitCode()).isZero();
        archive = archiveInUse().orElseThrow();
    }

    @Test
    void theJvmIsToldToCheckTheArchiveAndToKeepQuietAboutIt() throws IOException {
        assertThat(bridge.run("smoi-bridge", "run").lines())
                .contains(OPTION + archive, "-XX:+VerifySharedSpaces", "-Xlog:cds*=off");
    }

    @Test
    void aRebuiltJarOfTheSameSizeAndTimeLeavesItUnusedUntilItIsReplaced() throws IOException {
        Path jar = bridge.jar("smoi-service");
        FileTime packed = Files.getLastModifiedTime(jar);
        Files.setLastModifiedTime(Files.writeString(jar, "service 2"), packed);
        assertThat(archiveInUse()).isEmpty();

        bridge.run("smoi-share-classes");

        assertThat(archiveInUse()).isPresent();
        assertThat(bridge.home.resolve("lib").toFile().list()).hasSize(3).doesNotContain(name(archive));
    }

    @Test
    void anotherLibraryLeavesItUnused() throws IOException {
        Files.writeString(bridge.jar("avro"), "avro 1.1");

        assertThat(archiveInUse()).isEmpty();
    }

    @Test
    void anotherJavaLeavesItUnused() throws IOException {
        Files.writeString(bridge.jdk.resolve("release"), "JAVA_VERSION=17.0.16\n");

        assertThat(archiveInUse()).isEmpty();
    }

    @Test
    void anArchiveThatWasCutShortIsNotUsed() throws IOException {
        Files.setPosixFilePermissions(archive, PosixFilePermissions.fromString("rw-r--r--"));
        Files.writeString(archive, "cla");

        assertThat(archiveInUse()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"rw-rw-r--", "rw-r--rw-"})
    void anArchiveThatOthersMayWriteIsNotUsed(String permissions) throws IOException {
        Files.setPosixFilePermissions(archive, PosixFilePermissions.fromString(permissions));

        assertThat(archiveInUse()).isEmpty();
    }

    @Test
    void anArchiveOfAnotherUserIsUsedOnlyIfTheJarsAreTheirsToo() throws IOException {
        assumeThat(System.getProperty("user.name"))
                .as("who can give a file away")
                .isEqualTo("root");

        Files.setAttribute(archive, "unix:uid", 12_345);
        assertThat(archiveInUse()).isEmpty();

        Files.setAttribute(bridge.jar("smoi-service"), "unix:uid", 12_345);
        assertThat(archiveInUse()).isPresent();
    }

    @Test
    void aLinkInPlaceOfTheArchiveIsNotFollowed() throws IOException {
        Files.createSymbolicLink(archive, Files.move(archive, bridge.home.resolve("elsewhere")));

        assertThat(archiveInUse()).isEmpty();
    }

    @Test
    void aDumpThatIsKilledSaysSoAndLeavesNothing() throws IOException {
        Files.delete(archive);
        bridge.environment.put("AFTER_DUMP", "kill -s KILL $$");

        Installation.Result result = bridge.run("smoi-share-classes");

        assertThat(result.exitCode()).isOne();
        assertThat(result.lines()).last().asString().contains("cannot make a class-data archive");
        assertThat(bridge.home.resolve("lib").toFile().list()).allMatch(file -> file.endsWith(".jar"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-Xshare:off", "-XX:ArchiveClassesAtExit=own.jsa", "-XX:AOTCache=own.aot"})
    void theUsersOwnChoiceReplacesIt(String option) throws IOException {
        bridge.environment.put("JAVA_OPTS", option);

        assertThat(archiveInUse()).isEmpty();
    }

    private Optional<Path> archiveInUse() throws IOException {
        List<String> lines = bridge.run("smoi-bridge", "check").lines();
        assertThat(lines).as("only what java printed").startsWith("-XX:+UseSerialGC");
        return lines.stream()
                .filter(line -> line.startsWith(OPTION))
                .map(line -> Path.of(line.substring(OPTION.length())))
                .findFirst();
    }

    private static String name(Path file) {
        return file.getFileName().toString();
    }
}
