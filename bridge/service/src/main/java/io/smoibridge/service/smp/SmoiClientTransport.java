package io.smoibridge.service.smp;

import io.smoibridge.client.Call;
import io.smoibridge.client.NotSentException;
import io.smoibridge.client.SmoiClient;
import io.smoibridge.client.UnansweredException;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.service.time.PipelineThread;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;

/** The SMP behind a {@link SmoiClient} whose event loop is the pipeline thread. */
public final class SmoiClientTransport implements SmpTransport {

    private final SmoiClient client;
    private final PipelineThread thread;

    public SmoiClientTransport(SmoiClient client, PipelineThread thread) {
        this.client = client;
        this.thread = thread;
    }

    @Override
    public PreparedCommand prepare(CommandSpec spec, Command command, @Nullable String terminal) {
        return new PreparedCall(client.prepare(spec, command, terminal));
    }

    @Override
    public int capacity() {
        return client.capacity();
    }

    @Override
    public void recallWaiting() {
        client.recallWaiting();
    }

    @Override
    public void limitTransactionsPerSession(int most) {
        client.limitTransactionsPerSession(most);
    }

    @Override
    public void failOver() {
        client.failOver();
    }

    @Override
    public void checkQuietSessionsWith(Supplier<@Nullable PreparedCommand> read) {
        client.checkQuietSessionsWith(() -> read.get() instanceof PreparedCall prepared ? prepared.call : null);
    }

    private final class PreparedCall implements PreparedCommand {
        private final Call call;

        PreparedCall(Call call) {
            this.call = call;
        }

        @Override
        public void send(long sendBy, AckListener listener) {
            AckSubscriber subscriber = new AckSubscriber(listener);
            client.send(call, sendBy, call.spec().readOnly() ? null : subscriber)
                    .subscribe(subscriber);
        }
    }

    /** The client would drop a subscriber's error, so each signal is guarded. */
    private final class AckSubscriber implements CoreSubscriber<Message>, Consumer<List<Message>> {
        private final AckListener listener;

        AckSubscriber(AckListener listener) {
            this.listener = listener;
        }

        @Override
        public void onSubscribe(Subscription parts) {
            parts.request(Long.MAX_VALUE);
        }

        @Override
        public void onNext(Message part) {
            thread.guard(() -> listener.part(part));
        }

        @Override
        public void onComplete() {
            thread.guard(listener::complete);
        }

        @Override
        public void onError(Throwable error) {
            if (error instanceof NotSentException) {
                thread.guard(listener::notSent);
            } else if (error instanceof UnansweredException unanswered) {
                boolean timedOut = unanswered.reason() == UnansweredException.Reason.TIMEOUT;
                thread.guard(() -> listener.unanswered(timedOut, unanswered.linkSuspect()));
            } else {
                thread.fail(error);
            }
        }

        @Override
        public void accept(List<Message> lateParts) {
            thread.execute(() -> listener.late(lateParts));
        }
    }
}
