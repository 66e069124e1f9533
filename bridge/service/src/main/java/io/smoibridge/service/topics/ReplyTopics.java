package io.smoibridge.service.topics;

import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.util.retry.Retry;

/**
 * What is known of the topics that headers name for replies. Look-ups run in the background and their results are
 * kept for a short time. Owned by the pipeline thread.
 */
public final class ReplyTopics {

    /** Either the topic, or why it takes no replies. */
    public record Lookup(@Nullable TopicFacts topic, String problem) {}

    private static final int MOST_KNOWN = 1_000;
    private static final Duration FOUND_FOR = Duration.ofSeconds(10);
    private static final Duration MISSING_FOR = Duration.ofMillis(250);
    private static final Duration SHUNNED_FOR = Duration.ofMinutes(1);

    private final class Known {
        private Mono<Lookup> lookup = Mono.empty();
        private boolean pending = true;
        private long goodUntil;

        void settle(Lookup result, Duration lasting) {
            lookup = Mono.just(result);
            pending = false;
            goodUntil = time.nanoTime() + lasting.toNanos();
        }
    }

    private final Map<String, Known> known = new LinkedHashMap<>();
    private final Function<String, CompletableFuture<TopicFacts>> describe;
    private final Scheduler loop;
    private final Time time;

    /** @param describe as {@link TopicFacts#describe} */
    public ReplyTopics(Function<String, CompletableFuture<TopicFacts>> describe, Scheduler loop, Time time) {
        this.describe = describe;
        this.loop = loop;
        this.time = time;
    }

    /** Waits for as long as Kafka is away. */
    public Mono<Lookup> find(String name) {
        Known entry = known.get(name);
        if (entry == null || (!entry.pending && time.nanoTime() - entry.goodUntil > 0)) {
            Known fresh = remember(name);
            fresh.lookup = Mono.fromFuture(() -> describe.apply(name), true)
                    .retryWhen(Retry.fixedDelay(Long.MAX_VALUE, Duration.ofMillis(250))
                            .scheduler(loop)
                            .filter(ReplyTopics::passes))
                    .map(ReplyTopics::judge)
                    .onErrorResume(
                            error -> Mono.just(new Lookup(null, "it does not exist, or the bridge may not see it")))
                    .publishOn(loop)
                    .doOnNext(result -> fresh.settle(result, result.topic() != null ? FOUND_FOR : MISSING_FOR))
                    .cache();
            return fresh.lookup;
        }
        return entry.lookup;
    }

    /** A reply that Kafka cannot take would hold up the transaction, and every other reply in it. */
    static Lookup judge(TopicFacts topic) {
        if (!topic.writable()) {
            return new Lookup(null, "the bridge may not write to it");
        }
        return topic.available()
                ? new Lookup(topic, "")
                : new Lookup(null, "a partition has no leader, or too few replicas in sync");
    }

    private static boolean passes(Throwable error) {
        return error instanceof RetriableException && !(error instanceof UnknownTopicOrPartitionException);
    }

    /** After a failed transaction, any of them may be the cause. */
    public void forget() {
        known.values().removeIf(entry -> entry.pending || entry.goodUntil - time.nanoTime() <= FOUND_FOR.toNanos());
    }

    /** The topic looked fine and still refused a record. Left in use, it would fail every transaction. */
    public void shun(String name, String reason) {
        remember(name).settle(new Lookup(null, "it refused a reply: " + reason), SHUNNED_FOR);
    }

    private Known remember(String name) {
        known.remove(name);
        if (known.size() == MOST_KNOWN) {
            known.remove(known.keySet().iterator().next());
        }
        Known entry = new Known();
        known.put(name, entry);
        return entry;
    }
}
