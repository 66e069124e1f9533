package io.smoibridge.service.doubts;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds writes that are known to have run just before and after a doubt's, and that the SMP's log must therefore show. */
interface Witnesses {
    /**
     * None if those that there are could not prove that the log is that of the node which took the write.
     *
     * @param spare a write of the same shape that the log has shown, for a ledger that has no other
     */
    List<Inquiry> around(Inquiry doubt, @Nullable Inquiry spare);
}
