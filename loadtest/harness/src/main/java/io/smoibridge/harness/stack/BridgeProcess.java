package io.smoibridge.harness.stack;

import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.Ports;
import io.smoibridge.harness.host.TextFiles;
import io.smoibridge.harness.host.Waits;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The packaged bridge, run through {@code bin/smoi-bridge} as an operator would. Its folder holds its configuration,
 * state and log, so a process started in the same folder is the same instance. Safe for any thread.
 */
public final class BridgeProcess implements AutoCloseable {
    /** Starts fastest and takes least from the others on a small machine. Not for measuring speed. */
    public static final String LIGHT_JVM = "-Xmx256m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    /** A killed JVM cannot tidy up, so it gets nowhere to write but its own folder. */
    private static final String TIDY_JVM = "-XX:-UsePerfData -Djava.io.tmpdir=.";

    private static final Duration HTTP_TIMEOUT = Duration.ofSeconds(5);
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .connectTimeout(HTTP_TIMEOUT)
            .build();

    private final Path folder;
    private final URI adminUrl;
    private final Child child;

    private BridgeProcess(Path folder, URI adminUrl, Child child) {
        this.folder = folder;
        this.adminUrl = adminUrl;
        this.child = child;
    }

    /** Returns at once. It sets {@code state-dir} and {@code admin.listen} itself. */
    public static BridgeProcess start(Path folder, BridgeSettings settings, String javaOpts) {
        return start(Home.folder(), folder, settings, javaOpts);
    }

    /** The same for another build of the bridge, given as the folder that holds its bin. */
    public static BridgeProcess start(Path build, Path folder, BridgeSettings settings, String javaOpts) {
        String admin = Ports.LOOPBACK + ":" + Ports.free();
        Path config = configFile(folder);
        writeConfig(folder, settings, admin);
        ProcessBuilder command = Home.launcher(build, "smoi-bridge", "run", "--config", config.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(logFile(folder).toFile()));
        command.environment().put("JAVA_OPTS", TIDY_JVM + " " + javaOpts);
        return new BridgeProcess(folder, URI.create("http://" + admin), Child.start(command));
    }

    private static void writeConfig(Path folder, BridgeSettings settings, String admin) {
        TextFiles.write(
                configFile(folder),
                settings.copy()
                        .set("state-dir", "state")
                        .set("admin.listen", admin)
                        .yaml());
    }

    /** Writes its configuration file anew. */
    public void reconfigure(BridgeSettings settings) {
        writeConfig(folder, settings, adminUrl.getAuthority());
    }

    /** SIGHUP. */
    public void hangUp() {
        child.signal("HUP");
    }

    /** Fails, with the end of the log, if the process ends first. */
    public BridgeProcess awaitReady() {
        if (!Waits.within(Waits.PATIENCE, () -> !isAlive() || isReady()) || !isAlive()) {
            throw new HarnessException("The bridge did not become ready. Its log ends:\n" + logTail());
        }
        return this;
    }

    public boolean isReady() {
        return get("/health/ready").filter(answer -> answer.statusCode() == 200).isPresent();
    }

    /** Empty while the process does not answer. */
    public Optional<Metrics> metrics() {
        return get("/metrics").map(answer -> new Metrics(answer.body()));
    }

    /** Asks the admin server. Empty while the process does not answer. */
    public Optional<HttpResponse<String>> get(String path) {
        HttpRequest request = HttpRequest.newBuilder(adminUrl.resolve(path))
                .timeout(HTTP_TIMEOUT)
                .build();
        return Waits.result(
                path,
                HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString())
                        .handle((answer, failure) -> Optional.ofNullable(answer)));
    }

    /** SIGTERM. Waits for the drain, and returns the exit code. */
    public int stop() {
        terminate();
        return awaitExit();
    }

    /** SIGTERM, without waiting. */
    public void terminate() {
        child.signal("TERM");
    }

    /** {@code kill -9}. Waits until it is gone. */
    public void kill() {
        child.close();
    }

    /** SIGSTOP. */
    public void freeze() {
        child.signal("STOP");
    }

    /** SIGCONT. */
    public void thaw() {
        child.signal("CONT");
    }

    public int awaitExit() {
        return child.awaitExit();
    }

    public boolean isAlive() {
        return child.isAlive();
    }

    public long pid() {
        return child.pid();
    }

    public URI adminUrl() {
        return adminUrl;
    }

    public Path configFile() {
        return configFile(folder);
    }

    public Path stateDir() {
        return folder.resolve("state");
    }

    /** Of every process that has run in this folder. */
    public String log() {
        return TextFiles.read(logFile(folder));
    }

    public String logTail() {
        return TextFiles.tail(logFile(folder));
    }

    @Override
    public void close() {
        kill();
    }

    private static Path configFile(Path folder) {
        return folder.resolve("bridge.yaml").toAbsolutePath();
    }

    private static Path logFile(Path folder) {
        return folder.resolve("bridge.log");
    }
}
