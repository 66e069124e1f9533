package io.smoibridge.client;

import static io.smoibridge.client.Rig.LONG;
import static io.smoibridge.client.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.mml.Message;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;

/** What one subscriber saw. */
final class Outcome {
    final List<Message> parts = new CopyOnWriteArrayList<>();
    final Disposable subscription;
    private final CompletableFuture<Optional<Throwable>> end = new CompletableFuture<>();

    Outcome(Flux<Message> ack) {
        subscription = ack.subscribe(
                parts::add, error -> end.complete(Optional.of(error)), () -> end.complete(Optional.empty()));
    }

    static Outcome ofTopUp(SmoiClient client) {
        return new Outcome(client.send(Rig.topUp(client, "top-up")));
    }

    static Outcome ofTopUp(SmoiClient client, Consumer<List<Message>> lateAck) {
        return new Outcome(client.send(Rig.topUp(client, "top-up"), System.nanoTime() + LONG.toNanos(), lateAck));
    }

    boolean isOver() {
        return end.isDone();
    }

    Message only() {
        assertThat(all()).hasSize(1);
        return parts.get(0);
    }

    List<Message> all() {
        assertThat(await()).isEmpty();
        return parts;
    }

    UnansweredException unanswered(UnansweredException.Reason reason) {
        UnansweredException error = failure(UnansweredException.class);
        assertThat(error.reason()).isEqualTo(reason);
        return error;
    }

    NotSentException notSent(NotSentException.Reason reason) {
        NotSentException error = failure(NotSentException.class);
        assertThat(error.reason()).isEqualTo(reason);
        return error;
    }

    <T extends Throwable> T failure(Class<T> type) {
        assertThat(await()).containsInstanceOf(type);
        return type.cast(await().orElseThrow());
    }

    private Optional<Throwable> await() {
        until(this::isOver);
        return end.join();
    }
}
