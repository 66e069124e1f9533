package io.smoibridge.service.smp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.client.CommandTooLargeException;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.catalogue.InvalidCommandException;
import io.smoibridge.codec.catalogue.RetnMeaning;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.service.time.Time;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Asks for the account of the subscriber whose command was sent last. That needs no setting, and looks at nothing
 * that a caller has not just touched. Owned by the pipeline thread.
 */
final class SubscriberProbe implements Probe {

    private static final String QUERY = "DISP PPS ACNTINFO";
    private static final long SEND_WITHIN_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final SmpTransport smp;
    private final Time time;
    private Catalogue catalogue;
    private @Nullable Permit aim;

    SubscriberProbe(SmpTransport smp, Catalogue catalogue, Time time) {
        this.smp = smp;
        this.catalogue = catalogue;
        this.time = time;
    }

    void use(Catalogue next) {
        catalogue = next;
    }

    @Override
    public void aimAt(Permit permit) {
        aim = permit;
    }

    @Override
    public void run(Consumer<Result> done) {
        CommandSpec spec = catalogue.find(QUERY);
        SmpTransport.PreparedCommand query = prepare();
        if (spec == null || query == null) {
            done.accept(Result.GO_AHEAD);
        } else {
            query.send(time.nanoTime() + SEND_WITHIN_NANOS, new Answer(spec, done));
        }
    }

    /** Null if the key is no subscriber's number. */
    SmpTransport.@Nullable PreparedCommand prepare() {
        CommandSpec spec = catalogue.find(QUERY);
        byte[] key = aim == null ? null : aim.key();
        try {
            return key == null || spec == null || !spec.readOnly()
                    ? null
                    : smp.prepare(spec, spec.bind(Map.of("MSISDN", Value.text(new String(key, UTF_8)))), null);
        } catch (InvalidCommandException | MmlException | CommandTooLargeException e) {
            return null;
        }
    }

    private final class Answer implements SmpTransport.AckListener {
        private final CommandSpec spec;
        private final Consumer<Result> done;
        private Result result = Result.SICK;

        Answer(CommandSpec spec, Consumer<Result> done) {
            this.spec = spec;
            this.done = done;
        }

        @Override
        public void part(Message part) {
            Integer retn = part.retn();
            if (retn == null) {
                result = Result.SICK;
            } else if (retn == 0) {
                result = Result.GO_AHEAD;
            } else if (!catalogue.lists(spec.service(), retn)) {
                result = Result.UNCLEAR;
            } else {
                RetnMeaning meaning = catalogue.meaning(spec.service(), retn);
                boolean refused = meaning.effect() == RetnMeaning.Effect.REFUSED && !meaning.endsSession();
                result = refused ? Result.GO_AHEAD : Result.SICK;
            }
        }

        @Override
        public void complete() {
            done.accept(result);
        }

        @Override
        public void notSent() {
            done.accept(Result.NOT_SENT);
        }

        @Override
        public void unanswered(boolean timedOut, boolean linkSuspect) {
            done.accept(Result.SICK);
        }

        @Override
        public void late(List<Message> parts) {}
    }
}
