package io.smoibridge.codec.text;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds what a misspelt name was meant to be. */
public final class Spelling {
    private static final int MOST_EDITS = 3;

    private Spelling() {}

    /** The candidate that is the fewest typing slips away, case aside, if any is close. The first wins a tie. */
    public static Optional<String> nearest(String name, Collection<String> candidates) {
        String typed = name.toLowerCase(Locale.ROOT);
        int limit = Math.min(MOST_EDITS, Math.max(1, (typed.length() + 1) / 3));
        String best = null;
        for (String candidate : candidates) {
            if (Math.abs(candidate.length() - typed.length()) <= limit) {
                int edits = edits(typed, candidate.toLowerCase(Locale.ROOT));
                if (edits <= limit) {
                    best = candidate;
                    limit = edits - 1;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** Counts insertions, deletions, replacements and swaps of neighbours. */
    private static int edits(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
