package io.smoibridge.tests.simulation;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.service.time.Time;
import io.smoibridge.simulator.JournalEntry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;

/** The SMP: balances, a journal of what ran, and what is to go wrong with the next commands. */
final class SimulatedSmp {

    enum Mishap {
        ACK_LOST,
        ACK_LATE,
        LINK_LOST_BEFORE_IT_RAN,
        LINK_LOST_AFTER_IT_RAN,
        SESSION_CLOSED,
        BUSY
    }

    private final Map<String, Long> balances = new HashMap<>();
    private final List<JournalEntry> journal = new ArrayList<>();
    private final Queue<Mishap> mishaps = new ArrayDeque<>();
    private final List<Long> executedAt = new ArrayList<>();
    private final Time time;

    SimulatedSmp(Time time) {
        this.time = time;
    }

    long executedAt(JournalEntry entry) {
        return executedAt.get((int) entry.sequence());
    }

    Message execute(Command command) {
        String msisdn = text(command, "MSISDN");
        boolean write = command.name().equals(Requests.TOP_UP);
        long amount = write ? Long.parseLong(text(command, "INCRMENT")) : 0;
        long balance = balances.merge(msisdn, amount, Long::sum);
        executedAt.add(time.millis());
        journal.add(new JournalEntry(
                journal.size(), command.name(), msisdn, text(command, "COMMENT"), amount, 0, balance, write, 1, 1, ""));
        return answer(command, "RETN=0," + (write ? "LASTBALANCE=" : "BALANCE=") + balance);
    }

    static Message answer(Command command, String result) {
        return MmlParser.parseMessage("ACK:" + command.name() + ":" + result);
    }

    static String describe(Command command) {
        return Objects.requireNonNullElse(text(command, "COMMENT"), "a query") + " for " + text(command, "MSISDN");
    }

    Queue<Mishap> mishaps() {
        return mishaps;
    }

    List<JournalEntry> journal() {
        return journal;
    }

    private static String text(Command command, String name) {
        Value value = command.params().get(name);
        return value instanceof Value.Bare bare ? bare.text() : value instanceof Value.Text text ? text.text() : null;
    }
}
