package io.smoibridge.service.smp;

import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlParser;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** An SMP that answers only when a test tells it to. */
public final class ScriptedSmp implements SmpTransport {

    public record Send(Command command, long sendBy, AckListener listener) {

        public void part(String result) {
            listener.part(message(result));
        }

        public void answer(String result) {
            part(result);
            listener.complete();
        }

        public Message message(String result) {
            return MmlParser.parseMessage("ACK:" + command.name() + ":" + result);
        }
    }

    public final List<Send> sends = new ArrayList<>();
    public int capacity = 4;
    public int recalls;

    public Send last() {
        return sends.get(sends.size() - 1);
    }

    @Override
    public PreparedCommand prepare(CommandSpec spec, Command command, String terminal) {
        return (sendBy, listener) -> sends.add(new Send(command, sendBy, listener));
    }

    @Override
    public int capacity() {
        return capacity;
    }

    @Override
    public void limitTransactionsPerSession(int most) {}

    @Override
    public void failOver() {}

    @Override
    public void checkQuietSessionsWith(Supplier<PreparedCommand> read) {}

    @Override
    public void recallWaiting() {
        recalls++;
    }
}
