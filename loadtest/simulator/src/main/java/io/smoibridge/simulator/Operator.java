package io.smoibridge.simulator;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An account that can log in.
 *
 * @param rights command names, or their beginnings followed by {@code *}
 * @param terminal the only terminal that it may log in from; null for any
 */
public record Operator(
        String user,
        String password,
        List<String> rights,
        @Nullable String terminal) {
    public Operator {
        rights = rights.stream().map(right -> right.toUpperCase(Locale.ROOT)).toList();
    }

    /** With no rights named, it has them all. */
    public static Operator of(String user, String password, String... rights) {
        return new Operator(user, password, rights.length == 0 ? List.of("*") : List.of(rights), null);
    }

    boolean may(String command) {
        for (String right : rights) {
            if (right.endsWith("*") ? command.regionMatches(0, right, 0, right.length() - 1) : command.equals(right)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public String toString() {
        return "Operator[" + user + ", rights " + rights + "]";
    }
}
