package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.Ports;
import io.smoibridge.harness.host.TextFiles;
import io.smoibridge.harness.host.Waits;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A contender other than the bridge, or a program that prepares a run, in a JVM and on a class path of its own. */
final class Rival implements Server {
    private static final String SERVICE = "bridge/service/target/smoi-service.jar";
    private static final String PEER = "loadtest/peer/target/smoi-peer.jar";
    private static final String CEILING = "loadtest/ceiling/target/smoi-ceiling.jar";

    private static final Duration FILLING = Duration.ofMinutes(30);

    private final Path log;
    private final Child child;

    private Rival(Path folder, List<String> jvm, String job, String... program) {
        log = folder.resolve("log");
        Path jobFile = folder.resolve("job");
        TextFiles.write(jobFile, job);
        ProcessBuilder command = new ProcessBuilder(Home.javaTool("java"), "-XX:-UsePerfData", "-Djava.io.tmpdir=.")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        command.command().addAll(jvm);
        command.command().addAll(List.of(program));
        command.command().add(jobFile.toString());
        command.environment().putIfAbsent("MALLOC_ARENA_MAX", "2");
        child = Child.start(command);
    }

    static void requireBuilt(Contender contender) {
        String jar =
                switch (contender) {
                    case BRIDGE -> SERVICE;
                    case PEER_REACTOR, PEER_TRANSACTIONAL -> PEER;
                    case KAFKA_LOOP -> CEILING;
                };
        if (!Files.exists(Home.folder().resolve(jar))) {
            throw new HarnessException("The contender " + contender + " is not built. In " + Home.folder()
                    + ", run: mvn package -DskipTests");
        }
    }

    static Rival peer(String mode, Trial trial, List<String> jvm) {
        String job = String.join(
                "\n",
                "bootstrap=" + trial.bootstrapServers(),
                "group=" + trial.group,
                "requests=" + trial.names.requests(),
                "replies=" + trial.names.replies(),
                "endpoint=" + Ports.LOOPBACK + ":" + trial.smp.port(),
                "user=demo",
                "password=demo",
                "connections=" + Trial.CONNECTIONS,
                "sessions=" + Trial.SESSIONS,
                "transactions=" + Trial.TRANSACTIONS);
        return new Rival(trial.folder("peer"), jvm, job, "-jar", built(PEER), mode);
    }

    static Rival kafkaLoop(Trial trial, List<String> jvm) {
        trial.makeLedger();
        return new Rival(
                trial.folder("loop"), jvm, trial.wide().yaml(), "-cp", ceiling(), "io.smoibridge.ceiling.KafkaLoop");
    }

    /**
     * Makes the trial's ledger topic, and returns once it or the cache of the bridge in that folder has so many writes.
     *
     * @param what "ledger" or "cache"
     */
    static void fill(String what, int writes, Trial trial, Path folder) {
        trial.makeLedger();
        List<String> jvm = List.of("-Xmx1g", "-XX:+UseParallelGC", "-XX:MaxDirectMemorySize=16g");
        String[] program = {"-cp", ceiling(), "io.smoibridge.ceiling.WindowFiller", what, Integer.toString(writes)};
        try (Rival filler = new Rival(
                folder, jvm, trial.defaults().set("state-dir", "state").yaml(), program)) {
            Waits.within(FILLING, () -> !filler.isAlive());
            if (filler.child.awaitExit() != 0) {
                throw new HarnessException("Cannot fill the " + what + ". The log ends:\n" + filler.logTail());
            }
        }
    }

    private static String ceiling() {
        return built(CEILING) + ":" + built(SERVICE);
    }

    private static String built(String jar) {
        return Home.folder().resolve(jar).toString();
    }

    @Override
    public long pid() {
        return child.pid();
    }

    @Override
    public boolean isAlive() {
        return child.isAlive();
    }

    @Override
    public void stop() {
        child.signal("TERM");
        child.awaitExit();
    }

    @Override
    public String logTail() {
        return TextFiles.tail(log);
    }

    @Override
    public void close() {
        child.close();
    }
}
