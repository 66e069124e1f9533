package io.smoibridge.harness.audit;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the audit keeps of a final reply.
 *
 * @param balance that the reply reports, or {@link #NO_BALANCE}
 * @param code of the error
 */
record Answer(
        Status status,
        boolean replayed,
        int retn,
        long balance,
        @Nullable String code) {
    static final long NO_BALANCE = -1;

    private static final int NO_RETN = Integer.MIN_VALUE;
    private static final List<String> BALANCES = List.of("LASTBALANCE", "NEWBALANCE", "BALANCE");

    static Answer of(Reply reply) {
        return new Answer(
                reply.getStatus(),
                reply.getReplayed(),
                Objects.requireNonNullElse(reply.getRetn(), NO_RETN),
                balanceIn(reply.getRows().size() == 1 ? reply.getRows().get(0) : reply.getParams()),
                reply.getError() == null ? null : reply.getError().getCode().intern());
    }

    private static long balanceIn(Map<String, String> fields) {
        for (String name : BALANCES) {
            String text = fields.get(name);
            if (text != null) {
                try {
                    return Long.parseLong(text);
                } catch (NumberFormatException e) {
                    // No account holds this much, so the reply will match nothing.
                    return Long.MAX_VALUE;
                }
            }
        }
        return NO_BALANCE;
    }

    /** Whether it says that the SMP ran or refused the command. */
    boolean isCertain() {
        return isApplied() || status == Status.FAILED;
    }

    boolean isApplied() {
        return status == Status.SUCCEEDED || status == Status.PARTIAL;
    }

    boolean sameOutcome(Answer other) {
        return status == other.status && retn == other.retn && balance == other.balance;
    }

    @Override
    public String toString() {
        return (replayed ? "replayed " : "")
                + status
                + (code == null ? "" : " " + code)
                + (retn == NO_RETN ? "" : " RETN=" + retn)
                + (balance == NO_BALANCE ? "" : " balance " + balance);
    }
}
