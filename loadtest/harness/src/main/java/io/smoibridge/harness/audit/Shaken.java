package io.smoibridge.harness.audit;

import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Status;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The tries, replies and doubts of one request that an abort or a fail-over caught. A lost record may leave its replies
 * at odds with each other, as an UNKNOWN after a SUCCEEDED is. So each is held against the journal alone.
 */
final class Shaken {
    private static final String UNRECORDED = "UNRECORDED";

    /** What the second site was given of a write. */
    enum Copied {
        /** Also for a write that the first site never saw. */
        NO_FAIL_OVER,
        CLAIM,
        REQUEST_ONLY,
        NOTHING
    }

    record Try(Asked record, Due first, Due second) {}

    private record Said(Asked record, Site site, Answer answer) {}

    private final Write name;
    private final Trace trace;
    private final Copied copied;
    private final List<Try> tries = new ArrayList<>();
    private final List<Said> replies = new ArrayList<>();
    private final Map<Site, Doubt> doubts = new EnumMap<>(Site.class);
    private final List<Site> runs = new ArrayList<>();
    private final Map<Site, Long> credited = new EnumMap<>(Site.class);

    Shaken(Write name, Trace trace, Copied copied) {
        this.name = name;
        this.trace = trace;
        this.copied = copied;
    }

    void add(Try each) {
        tries.add(each);
    }

    void reply(Asked record, Site site, Answer answer) {
        replies.add(new Said(record, site, answer));
    }

    void doubt(Site site, Doubt doubt) {
        doubts.put(site, doubt);
    }

    /** @param amount null if the run changed nothing */
    void ran(Site site, @Nullable Long amount) {
        runs.add(site);
        if (amount != null) {
            credited.put(site, amount);
        }
    }

    void judge(Breaches breaches, Losses losses) {
        tries.forEach(each -> checkCounts(each, breaches, losses));
        replies.forEach(reply -> checkTruth(reply, breaches));
        if (trace.write) {
            checkRuns(breaches, losses);
            checkDoubts(breaches, losses);
        }
    }

    private void checkCounts(Try each, Breaches breaches, Losses losses) {
        for (Site site : Site.values()) {
            Due due = site == Site.FIRST ? each.first() : each.second();
            long count = count(reply -> reply.record().equals(each.record()) && reply.site() == site);
            if (!due.allows(count)) {
                breaches.add(
                        Promise.ALWAYS_AN_ANSWER,
                        each.record() + " has " + count + " final replies at " + site + ", and is due " + due);
            } else if (due == Due.AT_MOST_TWO) {
                losses.aborted(count);
            }
        }
    }

    private void checkTruth(Said reply, Breaches breaches) {
        Answer answer = reply.answer();
        String said = name + " got " + answer + " at " + reply.site();
        if (answer.isCertain() && trace.find(reply.record(), answer, -1) == null) {
            breaches.add(Promise.TRUE_ANSWER, said + ", which matches no execution of " + trace);
        } else if (answer.status() == Status.REJECTED
                && creditsKnownAt(reply.site()).contains(reply.record().amount)) {
            breaches.add(Promise.TRUE_ANSWER, said + ", yet the SMP ran " + trace);
        } else if (UNRECORDED.equals(answer.code()) && copied != Copied.REQUEST_ONLY && reply.site() == Site.SECOND) {
            breaches.add(Promise.TRUE_ANSWER, said + ", yet the copy had " + copied + " of it");
        }
    }

    private void checkRuns(Breaches breaches, Losses losses) {
        boolean oncePerSite = runs.equals(List.of(Site.FIRST, Site.SECOND));
        if (copied == Copied.NOTHING && runs.contains(Site.FIRST)) {
            losses.unprotected(tries.stream().anyMatch(each -> each.second() == Due.ONE), oncePerSite);
        }
        if (runs.size() > 1 && !(copied == Copied.NOTHING && oncePerSite)) {
            breaches.add(Promise.NEVER_TWICE, runs.size() + " runs, from " + runs + ", of " + trace);
        }
        long originals = replies.stream()
                .filter(reply -> reply.answer().isCertain() && !reply.answer().replayed())
                .map(Said::record)
                .distinct()
                .count();
        if (originals > Math.max(1, runs.size())) {
            breaches.add(Promise.TRUE_ANSWER, originals + " tries have a reply that is no replay, for " + trace);
        }
    }

    private void checkDoubts(Breaches breaches, Losses losses) {
        for (Site site : Site.values()) {
            Doubt doubt = doubts.get(site);
            if (doubt != null) {
                DoubtState truth = creditsKnownAt(site).isEmpty() ? DoubtState.NOT_APPLIED : DoubtState.APPLIED;
                if (doubt.getState() != DoubtState.OPEN && doubt.getState() != truth) {
                    breaches.add(
                            Promise.TRUE_ANSWER, "the doubt at " + site + " says " + doubt.getState() + " of " + trace);
                }
            } else if (count(reply -> reply.site() == site && reply.answer().status() == Status.UNKNOWN) > 0) {
                if (tries.stream().anyMatch(each -> each.first() == Due.AT_MOST_TWO)) {
                    losses.doubtLost();
                } else {
                    breaches.add(Promise.TRUE_ANSWER, name + " ended UNKNOWN at " + site + ", and has no doubt there");
                }
            } else if (site == Site.SECOND && copied == Copied.REQUEST_ONLY && runs.contains(Site.FIRST)) {
                breaches.add(Promise.TRUE_ANSWER, name + " ran, and the copy has neither its claim nor a doubt");
            }
        }
    }

    /** Where nothing reached the copy, each site can speak only of its own run. */
    private List<Long> creditsKnownAt(Site site) {
        if (copied != Copied.NOTHING) {
            return List.copyOf(credited.values());
        }
        return credited.containsKey(site) ? List.of(requireNonNull(credited.get(site))) : List.of();
    }

    private long count(Predicate<Said> condition) {
        return replies.stream().filter(condition).count();
    }
}
