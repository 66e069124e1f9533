package io.smoibridge.service.pipeline;

import io.smoibridge.service.claims.Claims;
import io.smoibridge.service.intake.Ownership;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/**
 * An owned partition. Owned by the pipeline thread.
 *
 * <pre>
 * loading ──→ serving ──→ draining ──→ closed
 *    ▲───────────┴───────────┘  a transaction failed, or the topics changed
 * </pre>
 *
 * Every way into service is a takeover, so recovery has no path of its own that could go untried.
 */
final class Holding {

    private final Services services;
    private final Ownership ownership;
    private final Claims claims;
    private Disposable loading = Disposables.disposed();
    private @Nullable Shard shard;
    private @Nullable CompletableFuture<Void> handOver;

    Holding(Services services, Ownership ownership, Claims claims) {
        this.services = services;
        this.ownership = ownership;
        this.claims = claims;
    }

    /** Drops what is in memory, and starts again from the ledger. */
    void load() {
        drop();
        // An ACK that is on its way would otherwise find its claim already turned into a doubt.
        loading = claims.quiet()
                .timeout(
                        services.config().drainTimeout(),
                        Mono.empty(),
                        services.thread().scheduler())
                .then(services.restorer()
                        .restore(
                                ownership.partition(),
                                services.policy(ownership.partition()).route()))
                .publishOn(services.thread().scheduler())
                .subscribe(this::loaded, services.thread()::fail);
    }

    private void loaded(Restorer.Result result) {
        Shard fresh = new Shard(services, ownership, claims, result.layout(), result.restored());
        shard = fresh;
        if (handOver == null) {
            fresh.serve(services.intake().records(ownership, fresh.offsets().position()));
        } else {
            drain(fresh, handOver);
        }
    }

    /** Completes once the next owner would find nothing in doubt. */
    CompletableFuture<Void> handOver() {
        if (handOver == null) {
            handOver = new CompletableFuture<>();
            if (shard != null) {
                drain(shard, handOver);
            } else if (claims.allRecorded()) {
                close();
            }
        }
        return handOver;
    }

    private static void drain(Shard shard, CompletableFuture<Void> done) {
        shard.drain(() -> done.complete(null));
    }

    void close() {
        drop();
        claims.reportUnrecorded();
        if (handOver != null) {
            handOver.complete(null);
        }
    }

    private void drop() {
        loading.dispose();
        if (shard != null) {
            shard.close();
            shard = null;
        }
    }

    @Nullable
    Shard shard() {
        return shard;
    }
}
