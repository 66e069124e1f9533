package io.smoibridge.service.smp;

import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.service.time.Time;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The SMP as the pipeline uses it. Every call and every signal is on the pipeline thread. */
public interface SmpTransport {

    /** A command that is encoded and known to fit a frame. */
    interface PreparedCommand {
        /**
         * Writes the command to a socket at most once, and never within this call.
         *
         * @param sendBy the {@link Time#nanoTime} after which it is not written
         */
        void send(long sendBy, AckListener listener);
    }

    /** Hears of one send: any number of parts, and then one of the three ends. */
    interface AckListener {
        void part(Message part);

        void complete();

        /** No byte of the command was written, nor will be. */
        void notSent();

        /**
         * The command may have run.
         *
         * @param timedOut false if its link or session ended
         * @param linkSuspect whether the link is being replaced, so that another try may fare better
         */
        void unanswered(boolean timedOut, boolean linkSuspect);

        /** The rest of a write's ACK, after its time-out. */
        void late(List<Message> parts);
    }

    /**
     * Encodes a command.
     *
     * @param terminal null for the connection's own
     * @throws MmlException if a value cannot be written safely
     * @throws CommandTooLargeException if the command does not fit a frame
     */
    PreparedCommand prepare(CommandSpec spec, Command command, @Nullable String terminal);

    /** The slots of the live sessions, busy or not. */
    int capacity();

    /** The {@link #capacity} follows it. */
    void limitTransactionsPerSession(int most);

    /** Moves to the next endpoint, if there is another. */
    void failOver();

    /** See {@link SmoiClient#checkQuietSessionsWith}. */
    void checkQuietSessionsWith(Supplier<@Nullable PreparedCommand> read);

    /** Ends every send that has not been written yet as {@link AckListener#notSent}. */
    void recallWaiting();
}
