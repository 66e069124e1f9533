package io.smoibridge.harness.stack;

import io.smoibridge.harness.host.CachedBuild;
import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.TextFiles;
import io.smoibridge.harness.host.Workspace;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The released versions of the bridge, from each of which every later build must be able to take over. */
public enum Release {
    V1_0_0("1.0.0", "fedf28b"),
    V1_1_0("1.1.0", "9c387b2");

    private final String version;
    private final String commit;

    Release(String version, String commit) {
        this.version = version;
        this.commit = commit;
    }

    public static Optional<Release> named(String version) {
        return Stream.of(values())
                .filter(release -> release.version.equals(version))
                .findFirst();
    }

    /** Whether the bridge in that folder forwards requests to their keys' homes, as every version after 1.0.0 does. */
    public static boolean forwards(Path build) {
        try (Workspace workspace = Workspace.create("smoi-version")) {
            Path said = workspace.resolve("version.txt");
            ProcessBuilder command = Home.launcher(build, "smoi-bridge", "--version")
                    .redirectErrorStream(true)
                    .redirectOutput(said.toFile());
            if (workspace.start(() -> Child.start(command)).awaitExit() != 0) {
                throw new HarnessException("The bridge in " + build + " does not start:\n" + TextFiles.tail(said));
            }
            return TextFiles.read(said).lines().noneMatch(("smoi-bridge " + V1_0_0.version)::equals);
        }
    }

    /** Builds it from the checkout's git history, unless an earlier run has. Returns the folder that holds its bin. */
    public Path build(PrintWriter out) {
        return CachedBuild.of("released-" + commit, build -> {
            Path checkout = Home.folder();
            if (!Files.exists(checkout.resolve(".git"))) {
                throw new HarnessException(checkout + " is no git checkout, so " + version
                        + " cannot be built here. Name a built copy of it with --from.");
            }
            out.println("Building " + version + " from " + commit + " with git and Maven. Later runs reuse the build.");
            String sources = build.resolve("sources.tar").toString();
            build.run("git", "-C", checkout.toString(), "archive", "--output", sources, commit);
            build.run("tar", "xf", sources);
            build.run("mvn", "-B", "-ntp", "-Dquick", "-Dmaven.test.skip", "-pl", "bridge/service", "-am", "package");
        });
    }

    @Override
    public String toString() {
        return version;
    }
}
