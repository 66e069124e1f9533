package io.smoibridge.simulator.prepaid;

/** The simulator's return codes. 0, 5, 27, 36, 90, 1001 and 1026 are known from real servers; we chose the others. */
public enum Retn {
    SUCCESS(0, "Operation succeeded."),
    SESSION_EXISTS(5, "Session created."),
    BAD_HEADER(10, "The message header is wrong."),
    BAD_SYNTAX(11, "The command cannot be parsed."),
    UNKNOWN_COMMAND(12, "The command does not exist."),
    BAD_PARAMETER(13, "A parameter is wrong."),
    SESSION_BUSY(17, "The session has a transaction in progress."),
    STANDBY(18, "This node is on standby."),
    LOCKED(19, "The operator is locked."),
    BAD_LOGIN(20, "The user name or password is wrong."),
    BAD_TERMINAL(21, "The operator may not use this terminal."),
    NO_RIGHT(22, "The operator has no right to this command."),
    BUSY(23, "The system is busy."),
    NO_SESSION(27, "The session does not exist."),
    SESSION_ENDED(36, "The session has been closed."),
    STRANGE_SESSION(41, "The dialog is not known."),
    INNER_TIMEOUT(42, "The service control point did not answer in time."),
    NO_SERVICE_AREA(90, "The number has no service area."),
    NO_SUBSCRIBER(1001, "The subscriber does not exist."),
    WRONG_STATE(1002, "The subscriber's state does not allow this."),
    LOW_BALANCE(1003, "The balance is too low."),
    OVER_LIMIT(1004, "The result would pass the account's limit."),
    NOT_OVERDUE(1005, "The subscriber is not overdue."),
    BLACKLISTED(1006, "The subscriber is on the blacklist."),
    NOT_BLACKLISTED(1007, "The subscriber is not on the blacklist."),
    HAS_SERVICE(1008, "The subscriber already has this service."),
    LACKS_SERVICE(1009, "The subscriber does not have this service."),
    NO_VOUCHER(1025, "The voucher does not exist."),
    VOUCHER_USED(1026, "The voucher has been used.");

    private final int code;
    private final String text;

    Retn(int code, String text) {
        this.code = code;
        this.text = text;
    }

    public int code() {
        return code;
    }

    public String text() {
        return text;
    }
}
