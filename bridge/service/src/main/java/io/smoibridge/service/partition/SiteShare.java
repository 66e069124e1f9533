package io.smoibridge.service.partition;

import io.smoibridge.service.config.Cap;
import io.smoibridge.service.config.CommandRules;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.doubts.KeysInDoubt;
import io.smoibridge.service.request.admission.CapTracker;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.topics.TopicSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives this instance its part of the limits that are set for the whole site, and holds a route that has used its part up. The part is that of the partitions which it owns.
 * No two instances own one partition, so they need no word with each other to stay within a limit. Owned by the pipeline thread.
 */
public final class SiteShare {
    private static final Logger LOG = LoggerFactory.getLogger(SiteShare.class);

    private final Supplier<CommandRules> rules;
    private final Supplier<TopicSnapshot> topics;
    private final PartitionManager partitions;
    private final Smp smp;
    private final CapTracker caps;
    private final KeysInDoubt keysInDoubt;
    private volatile List<String> capped = List.of();
    private volatile boolean awaitsDoubts;

    public SiteShare(
            Supplier<CommandRules> rules,
            Supplier<TopicSnapshot> topics,
            PartitionManager partitions,
            Smp smp,
            CapTracker caps,
            KeysInDoubt keysInDoubt) {
        this.rules = rules;
        this.topics = topics;
        this.partitions = partitions;
        this.smp = smp;
        this.caps = caps;
        this.keysInDoubt = keysInDoubt;
        partitions.onChanged(this::update);
        caps.onPassed(this::update);
    }

    /** Call it at each tick too, since a sum falls with time. */
    public void update() {
        List<String> passed = new ArrayList<>();
        boolean blind = false;
        int owned = 0;
        int all = 0;
        for (Route route : rules.get().routes()) {
            Set<Integer> own = partitions.ownedOf(route.requests());
            // The group can learn of added partitions first.
            int count = Math.max(
                    topics.get().get(route.requests()).partitions(),
                    own.stream().mapToInt(number -> number + 1).max().orElse(1));
            owned += own.size();
            all += count;
            caps.setShare(route, new CapTracker.Share(own, count));
            Optional<Cap> cap = caps.passed(route);
            cap.ifPresent(first -> passed.add(route.requests()));
            report(route, cap);
            boolean lacksDoubts = route.refusesKeysInDoubt() && !keysInDoubt.isKnown();
            blind |= lacksDoubts;
            smp.hold(route.requests(), cap.isPresent() || lacksDoubts);
        }
        capped = passed;
        awaitsDoubts = blind;
        smp.setShare((double) owned / all);
    }

    /** For any thread: the routes that are held for their {@code route-sum}. */
    public List<String> capped() {
        return capped;
    }

    /** For any thread. */
    public Optional<String> problem() {
        return awaitsDoubts
                ? Optional.of("reading the open doubts, which refuse-keys-in-doubt needs")
                : Optional.empty();
    }

    private void report(Route route, Optional<Cap> passed) {
        if (passed.isPresent() && !capped.contains(route.requests())) {
            LOG.warn(
                    "{} is held, since {} has passed this instance's share of its route-sum of {}. Its requests wait until the sum falls or the cap is raised.",
                    route.requests(),
                    passed.get().command(),
                    passed.get().routeSum());
        } else if (passed.isEmpty() && capped.contains(route.requests())) {
            LOG.info("{} is no longer held", route.requests());
        }
    }
}
