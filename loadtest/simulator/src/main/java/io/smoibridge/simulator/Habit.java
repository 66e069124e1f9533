package io.smoibridge.simulator;

import java.util.Locale;

/** An oddity that a site's SMP may have for good. All are invented, and so are their return codes. Several can be combined. */
public enum Habit {
    /** Refuses a second open transaction in a session with {@link Retn#SESSION_BUSY}. */
    ONE_TRANSACTION,
    /** Ignores a second open transaction in a session. */
    IGNORES_OVERLAP,
    /** Refuses a fifth open transaction in a session. */
    FOUR_TRANSACTIONS,
    /** Closes a second connection at once. */
    ONE_CONNECTION,
    TWO_CONNECTIONS,
    /** Refuses a fourth login, over all connections. */
    THREE_SESSIONS,
    /** Forgets an account's other sessions at each login. */
    LAST_LOGIN_WINS,
    /** Forgets a session that has had no command for a minute. */
    FORGETS_IDLE,
    /** Refuses every login after three that it has refused in a row. */
    LOCKS_ACCOUNT,
    WRONG_CHECKSUM,
    /** Answers in Chinese, in GBK. */
    GBK_TEXT,
    VERSION_101,
    /** Cannot parse a quoted value. */
    BARE_VALUES,
    ASSIGNS_SESSION_IDS,
    NO_ECHO,
    /** Marks the last part of each ACK {@code TXBEG}. */
    ACKS_TXBEG,
    /** The port that was last connected to takes logins, and refuses each command with {@link Retn#STANDBY}. */
    STANDBY,
    /** The same port takes logins, and ignores commands. */
    DEAF_STANDBY,
    /** Executes every second write without an ACK that tells so: it answers {@link Retn#INNER_TIMEOUT}. */
    FAILS_SOME_WRITES,
    /** Wants the login under the service {@code PPC}, with {@code NAME} and {@code PWD}. */
    OWN_LOGIN,
    /** Knows {@code MODI PPS BALANCE} only as {@code MOD PPS BAL}, with {@code AMOUNT} for {@code INCRMENT}. */
    OWN_SPELLING;

    /** As it is typed on a command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
