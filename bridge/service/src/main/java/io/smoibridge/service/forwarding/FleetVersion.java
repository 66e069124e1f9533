package io.smoibridge.service.forwarding;

import io.smoibridge.service.config.LedgerConfig;
import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.time.Time;
import java.util.concurrent.TimeUnit;
import reactor.core.publisher.Mono;

/**
 * Tells what the other instances of the group can do. Each says so in its
 * {@code group.instance.id}, which all members can see. Owned by the pipeline thread.
 */
public final class FleetVersion {

    private static final String READS_FORMAT_2 = ".f2";

    /** It stands before the other mark, which 1.1.0 looks for at the end. */
    private static final String HOME_BY_KEY_ALONE = ".k" + READS_FORMAT_2;

    /** An older instance that has left may only be restarting. */
    private static final long RESTART_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final GroupSource group;
    private final Time time;
    private long olderSeenAt;
    private int membersThen;
    private boolean olderHomes;

    public FleetVersion(GroupSource group, Time time) {
        this.group = group;
        this.time = time;
    }

    /** The name under which an instance joins the group. */
    public static String memberName(String instance, LedgerConfig ledger) {
        return ledger.holdsFormat1() ? instance : instance + HOME_BY_KEY_ALONE;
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

    /** Whether the last look found a member whose choice of a home depends on the request as well as on its key. */
    public boolean hasOlderHomes() {
        return olderHomes;
    }

    public Mono<Void> look() {
        return group.members()
                .doOnNext(members -> olderHomes = !members.stream().allMatch(name -> name.endsWith(HOME_BY_KEY_ALONE)))
                .then();
    }
}
