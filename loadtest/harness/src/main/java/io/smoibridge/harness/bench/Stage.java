package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.kafka.Broker;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;

/** What the scenarios share: the setup, one broker, and the results. For one thread. */
final class Stage {
    final Setup setup;
    final Results results;
    final Workspace workspace;
    final Broker broker;
    final Admin admin;
    private int names;

    Stage(Setup setup, Results results, Workspace workspace) {
        this.setup = setup;
        this.results = results;
        this.workspace = workspace;
        this.broker = workspace.start(EmbeddedBroker.in(workspace.resolve("kafka"))::start);
        this.admin = workspace.start(broker::admin);
    }

    /** As short as the default names, since replies and ledger pages carry them. */
    String freshName() {
        return "b" + ++names;
    }

    /** Deletes those that exist, before the system spends a later run's time on writing them to disk. */
    void deleteTopics(String... topics) {
        Set<String> existing = Waits.result("the topics", admin.listTopics().names());
        List<String> doomed = Stream.of(topics).filter(existing::contains).toList();
        Waits.result("topics to be deleted", admin.deleteTopics(doomed).all());
    }
}
