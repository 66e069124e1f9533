package io.smoibridge.service.doubts;

import io.smoibridge.schemas.DoubtState;
import java.util.List;
import java.util.Optional;

/**
 * What one source of the SMP's log, an answer or an export, shows of one write. Each method that gives an optional reason is empty if the
 * source proves its point.
 */
public interface Evidence {
    /**
     * A row that belongs to the write, or may.
     *
     * @param says {@code OPEN} if it is unclear what the row means or whose it is
     */
    record Row(DoubtState says, String text) {}

    List<Row> rows();

    /** Whether a refusal cannot be that of an earlier send of the same request. */
    boolean refusalIsFinal();

    /** Why the source may not hold all that the SMP has logged in the time in which the write can have run. */
    Optional<String> gap();

    /** Something in the source that could be the write, and that nothing else accounts for. */
    Optional<String> unexplained();

    /** Why it is not shown that the source has the writes around this one that are known to have run. */
    Optional<String> blindness();

    /** Says that no row shows the write as applied, for a verdict's note. */
    String absence();
}
