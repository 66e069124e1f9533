package io.smoibridge.service.consumer;

import io.smoibridge.service.config.LedgerConfig;
import io.smoibridge.service.time.Time;
import java.util.concurrent.TimeUnit;
import reactor.core.publisher.Mono;

/**
 * Tells whether every instance of the group can read ledger format 2. One that can says so in its
 * {@code group.instance.id}, which all members can see. Owned by the pipeline thread.
 */
public final class FleetVersion {

    private static final String READS_FORMAT_2 = ".f2";

    /** An older instance that has left may only be restarting. */
    private static final long RESTART_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final GroupSource group;
    private final Time time;
    private long olderSeenAt;
    private int membersThen;

    public FleetVersion(GroupSource group, Time time) {
        this.group = group;
        this.time = time;
    }

    /** The name under which an instance joins the group. */
    public static String memberName(String instance, LedgerConfig ledger) {
        return ledger.holdsFormat1() ? instance : instance + READS_FORMAT_2;
    }

    public Mono<Boolean> readsFormat2() {
        return group.members().map(members -> {
            if (!members.stream().allMatch(name -> name.endsWith(READS_FORMAT_2))) {
                olderSeenAt = time.nanoTime();
                membersThen = members.size();
                return false;
            }
            return !members.isEmpty()
                    && (members.size() >= membersThen || time.nanoTime() - olderSeenAt > RESTART_NANOS);
        });
    }
}
