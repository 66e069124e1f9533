package io.smoibridge.simulator.prepaid;

/** The life cycle of an account. A recharge ends the idle state; after that the dates decide. */
public enum AccountState {
    IDLE(1),
    ACTIVE(2),
    SUSPENDED(3),
    DISABLED(4),
    POOL(5);

    private final int code;

    AccountState(int code) {
        this.code = code;
    }

    /** What the {@code ACCOUNTSTATE} column shows. */
    public int code() {
        return code;
    }
}
