package io.smoibridge.harness.stack;

import io.smoibridge.harness.host.CachedBuild;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Home;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** The released version of the bridge, from which every later build must be able to take over. */
public final class Release {
    public static final String COMMIT = "fedf28b";

    private Release() {}

    /** Builds it from the checkout's git history, unless an earlier run has. Returns the folder that holds its bin. */
    public static Path build(PrintWriter out) {
        return CachedBuild.of("released-" + COMMIT, build -> {
            Path checkout = Home.folder();
            if (!Files.exists(checkout.resolve(".git"))) {
                throw new HarnessException(checkout + " is no git checkout, so " + COMMIT
                        + " cannot be built here. Name a built copy of it with --from.");
            }
            out.println("Building " + COMMIT + " with git and Maven. Later runs reuse the build.");
            String sources = build.resolve("sources.tar").toString();
            build.run("git", "-C", checkout.toString(), "archive", "--output", sources, COMMIT);
            build.run("tar", "xf", sources);
            build.run("mvn", "-B", "-ntp", "-Dquick", "-Dmaven.test.skip", "-pl", "bridge/service", "-am", "package");
        });
    }
}
