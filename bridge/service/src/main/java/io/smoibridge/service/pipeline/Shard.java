package io.smoibridge.service.pipeline;

import io.smoibridge.client.SmoiClient;
import io.smoibridge.service.admission.Admission;
import io.smoibridge.service.admission.Policy;
import io.smoibridge.service.admission.Timeliness;
import io.smoibridge.service.claims.Claims;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.intake.Ownership;
import io.smoibridge.service.intake.Polled;
import io.smoibridge.service.ledger.Progress;
import io.smoibridge.service.ledger.Restored;
import io.smoibridge.service.order.Gate;
import io.smoibridge.service.order.OffsetTracker;
import io.smoibridge.service.topics.Layout;
import io.smoibridge.service.topics.TopicFacts;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * A request partition in service, from the moment that its ledger has been read. It is thrown away whole when the
 * partition goes or a transaction fails, so nothing that completes late can touch its successor. Owned by the pipeline
 * thread.
 */
final class Shard {

    private final Route route;
    private final Policy policy;
    private final TopicFacts replyTopic;
    private final TopicFacts deadLetterTopic;
    private final Claims claims;
    private final OffsetTracker offsets;
    private final Timeliness timeliness;
    private final Outbox outbox;
    private final Admission admission;
    private final Backlog backlog;
    private final Gate.Line line;
    private final SmoiClient client;
    private @Nullable Runnable onDrained;
    private int slots;
    private boolean closed;

    Shard(Services services, Ownership ownership, Claims claims, Layout layout, Restored restored) {
        this.policy = services.policy(ownership.partition());
        this.route = policy.route();
        this.replyTopic = layout.get(route.replies());
        this.deadLetterTopic = layout.get(services.config().topics().deadLetters());
        this.claims = claims;
        this.client = services.client();

        Uuid topicId = layout.get(route.requests()).id();
        OffsetTracker tracker = new OffsetTracker(restored.answered(topicId));
        Timeliness rules = new Timeliness(services.clock(), services.window(), restored.floor());
        this.offsets = tracker;
        this.timeliness = rules;
        this.outbox = new Outbox(
                services.commits(),
                ownership,
                layout.get(route.ledger()),
                restored.ledger(),
                () -> new Progress(topicId, rules.floor(), tracker.snapshot()));
        this.admission = new Admission(policy, timeliness, outbox::find);
        this.backlog = new Backlog(this, services.pipeline(), services.budget(), services.thread());

        this.line = services.gate().line(route.requests(), backlog::resume);
        claims.takeOver(outbox, restored.openClaims());
        outbox.touch();
    }

    void serve(Flux<Polled> records) {
        records.subscribe(backlog);
    }

    /** Markers and aborted records get no answer, yet the committed offset must pass them for the lag to reach 0. */
    void passed(long nextOffset) {
        offsets.advanceTo(nextOffset);
        if (offsets.size() == 0) {
            outbox.touch();
        }
    }

    /** Starts nothing more, and calls back once the commands that run are answered and all is committed. */
    void drain(Runnable drained) {
        onDrained = drained;
        backlog.dispose();
        // Writes that were claimed ahead are released. Those of other partitions are claimed again.
        client.recallWaiting();
        checkDrained();
    }

    boolean draining() {
        return onDrained != null;
    }

    boolean closed() {
        return closed;
    }

    void slotTaken() {
        slots++;
        backlog.askForMore();
    }

    void slotFreed(boolean promptlyAnswered) {
        slots--;
        line.leave(promptlyAnswered);
        checkDrained();
    }

    private void checkDrained() {
        Runnable drained = onDrained;
        if (drained != null && slots == 0) {
            outbox.afterCommit(ownedAt -> drained.run());
        }
    }

    void resume() {
        backlog.resume();
    }

    void close() {
        onDrained = () -> {};
        closed = true;
        outbox.close();
        claims.detach();
        backlog.close();
        client.recallWaiting();
    }

    /** The records that wait here or in Kafka. */
    long lag(long endOffset) {
        return offsets.size() + Math.max(0, endOffset - offsets.position());
    }

    int slots() {
        return slots;
    }

    Gate.Line line() {
        return line;
    }

    Route route() {
        return route;
    }

    Policy policy() {
        return policy;
    }

    TopicFacts replyTopic() {
        return replyTopic;
    }

    TopicFacts deadLetterTopic() {
        return deadLetterTopic;
    }

    Claims claims() {
        return claims;
    }

    OffsetTracker offsets() {
        return offsets;
    }

    Timeliness timeliness() {
        return timeliness;
    }

    Outbox outbox() {
        return outbox;
    }

    Admission admission() {
        return admission;
    }
}
