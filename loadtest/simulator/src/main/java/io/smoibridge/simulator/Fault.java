package io.smoibridge.simulator;

import java.time.Duration;

/** What goes wrong with one command. A fault of the ACK strikes the last part of a batch. */
public final class Fault {
    enum Kind {
        NONE,
        DROP_ACK,
        CLOSE_LINK,
        LATE_ACK,
        DOUBLE_ACK,
        CORRUPT_FRAME,
        GARBLE_ACK,
        REFUSE,
        EXECUTE_AND_ANSWER,
        DELAY_EXECUTION
    }

    static final Fault NONE = of(Kind.NONE);

    private final Kind kind;
    private final long delayNanos;
    private final int retn;

    private Fault(Kind kind, Duration delay, int retn) {
        SimulatorSettings.requireSpan("a fault's delay", delay);
        this.kind = kind;
        this.delayNanos = delay.toNanos();
        this.retn = retn;
    }

    /** Executes, and never answers. */
    public static Fault dropAck() {
        return of(Kind.DROP_ACK);
    }

    /** Executes, and closes the connection when the ACK is due. */
    public static Fault closeLink() {
        return of(Kind.CLOSE_LINK);
    }

    /** Executes, and adds this to the latency. */
    public static Fault lateAck(Duration delay) {
        return new Fault(Kind.LATE_ACK, delay, 0);
    }

    public static Fault doubleAck() {
        return of(Kind.DOUBLE_ACK);
    }

    /** Executes, and answers with a wrong checksum. */
    public static Fault corruptFrame() {
        return of(Kind.CORRUPT_FRAME);
    }

    /** Executes, and answers with a sound frame whose text has no {@code RETN}. */
    public static Fault garbleAck() {
        return of(Kind.GARBLE_ACK);
    }

    /** Answers with this code and does not execute. 27 and 36 also end the session. */
    public static Fault refuse(int retn) {
        return new Fault(Kind.REFUSE, Duration.ZERO, retn);
    }

    /** Executes, and answers with this code whatever the result. 27 and 36 also end the session. */
    public static Fault executeAndAnswer(int retn) {
        return new Fault(Kind.EXECUTE_AND_ANSWER, Duration.ZERO, retn);
    }

    /** Waits before executing, so that a command sent too early for the same subscriber runs first. */
    public static Fault delayExecution(Duration delay) {
        return new Fault(Kind.DELAY_EXECUTION, delay, 0);
    }

    Kind kind() {
        return kind;
    }

    int retn() {
        return retn;
    }

    long delayOf(Kind wanted) {
        return kind == wanted ? delayNanos : 0;
    }

    private static Fault of(Kind kind) {
        return new Fault(kind, Duration.ZERO, 0);
    }
}
