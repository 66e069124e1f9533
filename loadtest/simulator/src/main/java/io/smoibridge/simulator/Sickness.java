package io.smoibridge.simulator;

import io.smoibridge.simulator.prepaid.Retn;
import java.util.Locale;

/** A bad day of the whole SMP. Logins and heartbeats work through each of them. */
public enum Sickness {
    /** Executes each command, and answers none. */
    MUTE(Fault.dropAck()),
    /** Answers each command with 27 and ends its session, without executing it. */
    SESSION_CLOSED(Fault.refuse(Retn.NO_SESSION.code())),
    /** Executes each command, and closes its connection in place of an answer. */
    LINK_CLOSED(Fault.closeLink()),
    /** Forgets the sessions that it has, and answers them with {@link Retn#STRANGE_SESSION}. New sessions work. */
    FORGETFUL(Fault.NONE),
    /** Answers each command with {@link Retn#BUSY}, without executing it. */
    BUSY(Fault.refuse(Retn.BUSY.code())),
    /** Executes each write, and answers it with {@link Retn#INNER_TIMEOUT}. Reads work. */
    UNLISTED_CODE(Fault.executeAndAnswer(Retn.INNER_TIMEOUT.code()));

    @SuppressWarnings("ImmutableEnumChecker") // A fault never changes.
    private final Fault fault;

    Sickness(Fault fault) {
        this.fault = fault;
    }

    /** As it is typed on a command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Fault faultFor(Received command) {
        return this == UNLISTED_CODE && !command.isWrite() ? Fault.NONE : fault;
    }
}
