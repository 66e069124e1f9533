package io.smoibridge.service.tools.status;

import io.smoibridge.service.ledger.InstanceState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** Says what is wrong with a fleet. */
final class Diagnosis {
    private final Fleet fleet;
    private final Duration maxAge;
    private final List<Problem> problems;

    private Diagnosis(Fleet fleet, Duration maxAge) {
        this.fleet = fleet;
        this.maxAge = maxAge;
        problems = new ArrayList<>(fleet.topicProblems());
    }

    /**
     * The worst first.
     *
     * @param maxAge how long a request may wait
     */
    static List<Problem> of(Fleet fleet, Duration maxAge) {
        Diagnosis diagnosis = new Diagnosis(fleet, maxAge);
        diagnosis.judgeGroup();
        fleet.routes().forEach(diagnosis::judgeRoute);
        diagnosis.judgeInstances();
        diagnosis.judgeDoubts();
        return diagnosis.problems.stream()
                .sorted(Comparator.comparing(Problem::level).reversed())
                .toList();
    }

    private void judgeGroup() {
        if (fleet.instances().isEmpty()) {
            problems.add(0, Problem.fail("No instance is running in the group " + fleet.group() + "."));
        } else if (fleet.rebalancing()) {
            problems.add(Problem.warn("Partitions are moving between instances. That should end within a minute."));
        }
    }

    private void judgeRoute(String topic, List<Fleet.Partition> partitions) {
        if (!fleet.instances().isEmpty() && !fleet.rebalancing()) {
            report(
                    Problem::fail,
                    partitions,
                    each -> fleet.ownerOf(each).isEmpty(),
                    "served by no instance. If that lasts, check that every instance has this route.");
        }
        Duration wait = fleet.longestWait(partitions);
        if (wait.compareTo(maxAge) > 0) {
            problems.add(Problem.warn(topic + ": the oldest request has waited " + StatusFormat.duration(wait)
                    + ". `smoi-bridge waiting` lists what waits."));
        }
        report(
                Problem::warn,
                partitions,
                each -> fleet.age(each.heldBackSince()).compareTo(maxAge) > 0,
                "held up by an open transaction. `kafka-transactions describe-producers` names its producer.");
        report(
                Problem::warn,
                partitions,
                each -> each.log().committed() < each.log().first(),
                "Kafka has deleted requests that had no reply yet.");
        report(
                Problem::warn,
                partitions,
                each -> each.log().commit() != null && each.log().homes() == null,
                "not forwarding, so a retry through another partitioner could run twice. Finish the upgrade, or grant"
                        + " the rights that `check` names.");
    }

    private void judgeInstances() {
        for (Fleet.Instance instance : fleet.instances()) {
            InstanceState state = fleet.stateOf(instance);
            if (state.reloadFailed()) {
                problems.add(
                        Problem.warn(
                                instance.name()
                                        + " has refused its changed configuration, so no new pause or rule is in force there. Its log says why."));
            }
            if (state.pausedSince() != 0) {
                problems.add(
                        Problem.warn(instance.name() + " has been paused for " + since(state.pausedSince()) + "."));
            } else if (state.failingSince() != 0) {
                problems.add(Problem.fail(instance.name() + " has not been able to use the SMP for "
                        + since(state.failingSince()) + ". Its /health/ready says why."));
            }
        }
        long paused = fleet.instances().stream()
                .filter(instance -> fleet.stateOf(instance).pausedSince() != 0)
                .count();
        long serving = fleet.instances().stream()
                .filter(instance -> !instance.partitions().isEmpty())
                .count();
        if (paused > 0 && paused < serving) {
            problems.add(Problem.warn("Only " + paused + " of " + serving
                    + " instances with partitions are paused. The others still send."));
        }
        fleet.state().stopped().forEach(text -> problems.add(Problem.warn(text)));
    }

    private String since(long millis) {
        return StatusFormat.duration(fleet.age(Instant.ofEpochMilli(millis)));
    }

    private void judgeDoubts() {
        Fleet.Doubts doubts = fleet.doubts();
        if (doubts != null && doubts.open() > 0) {
            problems.add(Problem.warn(
                    (doubts.open() == 1 ? "1 write is" : StatusFormat.number(doubts.open()) + " writes are")
                            + " in doubt. `smoi-bridge doubts list` shows which."));
        }
    }

    private void report(
            Function<String, Problem> level,
            List<Fleet.Partition> among,
            Predicate<Fleet.Partition> wrong,
            String text) {
        List<Integer> numbers =
                among.stream().filter(wrong).map(each -> each.id().partition()).toList();
        if (!numbers.isEmpty()) {
            problems.add(level.apply(StatusFormat.partitions(among.get(0).id().topic(), numbers) + ": " + text));
        }
    }
}
