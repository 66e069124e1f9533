package io.smoibridge.simulator;

import io.smoibridge.codec.frame.Version;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** The habits that the simulator has at present, and what follows from them and from its settings. The event loop owns it. */
final class Habits {
    private static final Charset GBK = Charset.forName("GBK");
    private static final Duration IDLE_LIMIT = Duration.ofMinutes(1);

    /** Transactions overlap only if they take some time. */
    private static final long LATENCY_TO_OVERLAP = Duration.ofMillis(2).toNanos();

    private final SimulatorSettings settings;
    private final Set<Habit> present = EnumSet.noneOf(Habit.class);
    private boolean secondPortStandsBy;
    private long writes;

    Habits(SimulatorSettings settings) {
        this.settings = settings;
    }

    void adopt(Habit habit, boolean secondPortInUse) {
        present.add(habit);
        if (habit == Habit.STANDBY || habit == Habit.DEAF_STANDBY) {
            secondPortStandsBy = secondPortInUse;
        }
    }

    void dropAll() {
        present.clear();
    }

    boolean has(Habit habit) {
        return present.contains(habit);
    }

    Version version() {
        return has(Habit.VERSION_101) ? Version.V1_01 : settings.dialect().version();
    }

    Charset charset() {
        return has(Habit.GBK_TEXT) ? GBK : settings.dialect().charset();
    }

    boolean assignsSessionIds() {
        return has(Habit.ASSIGNS_SESSION_IDS) || settings.dialect().assignsSessionIds();
    }

    int mostConnections() {
        return has(Habit.ONE_CONNECTION) ? 1 : has(Habit.TWO_CONNECTIONS) ? 2 : Integer.MAX_VALUE;
    }

    int mostSessions() {
        return has(Habit.THREE_SESSIONS) ? 3 : settings.maxSessions();
    }

    int mostTransactions() {
        return has(Habit.ONE_TRANSACTION) || has(Habit.IGNORES_OVERLAP)
                ? 1
                : has(Habit.FOUR_TRANSACTIONS) ? 4 : Integer.MAX_VALUE;
    }

    long leastLatency() {
        return mostTransactions() == Integer.MAX_VALUE ? 0 : LATENCY_TO_OVERLAP;
    }

    /** 0 for none. */
    long idleNanos() {
        return (has(Habit.FORGETS_IDLE) ? IDLE_LIMIT : settings.sessionIdleTimeout()).toNanos();
    }

    boolean standsBy(Link link) {
        return (has(Habit.STANDBY) || has(Habit.DEAF_STANDBY)) && link.isOnSecondPort() == secondPortStandsBy;
    }

    boolean fails(Received command) {
        return has(Habit.FAILS_SOME_WRITES) && command.isWrite() && ++writes % 2 == 0;
    }

    String loginService() {
        return has(Habit.OWN_LOGIN) ? "PPC" : "SRVM";
    }

    /** Under the names that the rest of the simulator knows. The usual names become ones that it does not. */
    Command translate(Command command) {
        String name = command.name();
        if (has(Habit.OWN_LOGIN) && (name.equals("LOGIN") || name.equals("LOGOUT"))) {
            return renamed(name, command, Map.of("NAME", "USER", "USER", "NAME", "PWD", "PSWD", "PSWD", "PWD"));
        }
        if (has(Habit.OWN_SPELLING) && (name.equals("MOD PPS BAL") || name.equals("MODI PPS BALANCE"))) {
            return renamed(
                    name.equals("MOD PPS BAL") ? "MODI PPS BALANCE" : "MOD PPS BAL",
                    command,
                    Map.of("AMOUNT", "INCRMENT", "INCRMENT", "AMOUNT"));
        }
        return command;
    }

    private static Command renamed(String name, Command command, Map<String, String> names) {
        Map<String, Value> params = new LinkedHashMap<>();
        command.params().forEach((param, value) -> params.put(names.getOrDefault(param, param), value));
        return new Command(name, params);
    }
}
