package io.smoibridge.service.topics;

import io.smoibridge.service.time.Time;
import io.smoibridge.service.time.Worker;
import java.util.concurrent.CompletableFuture;
import reactor.core.publisher.Mono;

/** The bridge's own topics, checked again on request. Its worker does the checking. Safe for any thread. */
public final class FreshTopics {

    private final Mono<TopicSnapshot> check;
    private final Worker worker;
    private final Time time;
    private volatile TopicSnapshot latest;
    private long checkedAt;

    /** @param check checks the topics each time that it is subscribed to, and may block */
    public FreshTopics(TopicSnapshot first, Mono<TopicSnapshot> check, Worker worker, Time time) {
        this.check = check;
        this.worker = worker;
        this.time = time;
        this.latest = first;
        this.checkedAt = time.nanoTime();
    }

    public TopicSnapshot latest() {
        return latest;
    }

    /** The topics as they were at some moment after that {@link Time#nanoTime}. Those who ask together share one check. */
    public CompletableFuture<TopicSnapshot> since(long askedAt) {
        return worker.submit(Mono.defer(() -> {
            if (checkedAt - askedAt > 0) {
                return Mono.just(latest);
            }
            long now = time.nanoTime();
            return check.doOnNext(fresh -> {
                latest = fresh;
                checkedAt = now;
            });
        }));
    }
}
