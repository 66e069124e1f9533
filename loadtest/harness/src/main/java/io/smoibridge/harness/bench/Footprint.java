package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.Node;

/** The bytes that each top-up has left in the ledger topic, with Kafka's own framing and markers, and in {@code state-dir}. */
record Footprint(double ledger, double stateDir) {

    /** For a bridge that has stopped. */
    static Footprint of(Stage stage, Trial trial, long writes) {
        List<Integer> brokers = Waits.result(
                        "the brokers", stage.admin.describeCluster().nodes())
                .stream()
                .map(Node::id)
                .toList();
        long ledger =
                Waits.result(
                                "the logs' sizes",
                                stage.admin.describeLogDirs(brokers).allDescriptions())
                        .values()
                        .stream()
                        .flatMap(folders -> folders.values().stream())
                        .flatMap(folder -> folder.replicaInfos().entrySet().stream())
                        .filter(replica -> replica.getKey().topic().equals(trial.names.ledger()))
                        .mapToLong(replica -> replica.getValue().size())
                        .sum();
        try (Stream<Path> files = Files.walk(trial.folder(Trial.BRIDGE).resolve("state"))) {
            long state = files.mapToLong(file -> file.toFile().length()).sum();
            return new Footprint((double) ledger / writes, (double) state / writes);
        } catch (IOException e) {
            throw new HarnessException("Cannot measure the state-dir: " + e, e);
        }
    }
}
