package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.TextFiles;
import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;

/** The bridge with 100 million ids in its cache: retries of those ids, and its throughput beside that with none. */
final class FullWindow {

    private static final int IDS = 100_000_000;

    /**
     * @param none the runs before and after the one with the full window
     * @param secondsToServe from the start of the process, with the cache to load
     */
    record Result(
            int ids,
            double ratio,
            Run full,
            List<Run> none,
            double secondsToServe,
            double indexMb,
            double residentMb) {}

    record Retries(double perSecond, int retries) {}

    private final Stage stage;
    private final Backlog backlog;
    private final Trial trial;
    private final Replies replies;
    private final Path folder;

    private FullWindow(Stage stage, Backlog backlog, Trial trial, Replies replies) {
        this.stage = stage;
        this.backlog = backlog;
        this.trial = trial;
        this.replies = replies;
        this.folder = trial.folder(Trial.BRIDGE);
    }

    static void measure(Stage stage, Throughput throughput) {
        try (Backlog backlog = new Backlog(stage, Backlog.PARTITIONS, Backlog.KEYS);
                Trial trial = new Trial(stage, backlog, Trial.SMP_LATENCY);
                Replies replies = new Replies(trial)) {
            new FullWindow(stage, backlog, trial, replies).measure(throughput);
        }
    }

    private void measure(Throughput throughput) {
        int ids = stage.setup.scaled(IDS);
        Rival.fill("cache", ids, trial, folder);
        List<Request> old = repeatableWrites();
        long began = System.nanoTime();
        BridgeProcess first = trial.startBridge();
        Probe.awaitServing(first, backlog.partitions);
        double secondsToServe = Probe.secondsSince(began);
        stage.results.put("retries", retry(old, Server.of(first)));

        // The other runs have topics of their own, since this trial has the replies and the ledger of this one.
        try (Backlog other = throughput.prefilled(Backlog.PARTITIONS)) {
            backlog.add(other.size());
            throughput.warmBroker(other);
            Run before = throughput.run(Contender.BRIDGE, other);
            BridgeProcess bridge = trial.startBridge();
            Run full = Run.measure(Server.of(bridge), replies, throughput.window(backlog));
            double indexMb = Probe.metric(bridge, "smoi_ledger_index_bytes") / (1 << 20);
            double residentMb = Probe.residentMb(bridge.pid());
            Server.of(bridge).stop();
            new TrialAudit(stage, trial)
                    .leavingOut(old.stream().map(Request::getRequestId).collect(Collectors.toSet()))
                    .requireSuccess(Contender.BRIDGE);
            List<Run> none = List.of(before, throughput.run(Contender.BRIDGE, other));
            double ratio = full.perSecond() / Run.spread(none).median();
            stage.results.put("fullWindow", new Result(ids, ratio, full, none, secondsToServe, indexMb, residentMb));
        }
    }

    /** In random order. */
    private List<Request> repeatableWrites() {
        List<Request> writes = TextFiles.read(folder.resolve("repeatable"))
                .lines()
                .map(line -> line.split(" ", 2))
                .map(fields -> Requests.topUp(fields[0], fields[1], 1))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(writes, new Random(1));
        return writes;
    }

    /** The first half warms up. Each write is retried once, so no block is read more often than chance has it. */
    private Retries retry(List<Request> writes, Server bridge) {
        int half = writes.size() / 2;
        backlog.addAtOnce(half, Partitioner.JAVA, writes::get);
        replies.untilCount(bridge, half);
        backlog.addAtOnce(writes.size() - half, Partitioner.JAVA, i -> writes.get(half + i));
        long began = System.nanoTime();
        replies.untilCount(bridge, writes.size());
        double seconds = Probe.secondsSince(began);
        bridge.stop();
        try (TopicReader reader = new TopicReader(trial.bootstrapServers(), trial.names.replies())) {
            reader.readToEnd(record -> {
                Reply reply = Wire.REPLY.read(record.value());
                if (!reply.getReplayed() || reply.getStatus() != Status.SUCCEEDED) {
                    throw new HarnessException("A retry was not answered from the cache: " + reply);
                }
            });
        }
        return new Retries((writes.size() - half) / seconds, writes.size() - half);
    }
}
