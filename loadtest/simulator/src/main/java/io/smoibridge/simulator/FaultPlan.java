package io.smoibridge.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Which commands are to meet which fault, and the ACKs being held. The event loop owns it. */
final class FaultPlan {
    private final SplittableRandom random;
    private final Counters counters;
    private final List<Rule> rules = new ArrayList<>();
    private final List<Runnable> held = new ArrayList<>();
    private @Nullable Predicate<Received> holding;
    private @Nullable Sickness sickness;

    private static final class Rule {
        private final Predicate<Received> condition;
        private final Fault fault;
        private long left;

        Rule(long count, Predicate<Received> condition, Fault fault) {
            this.left = count;
            this.condition = condition;
            this.fault = fault;
        }
    }

    FaultPlan(SplittableRandom random, Counters counters) {
        this.random = random;
        this.counters = counters;
    }

    void add(long count, Predicate<Received> condition, Fault fault) {
        rules.add(new Rule(count, condition, fault));
    }

    Predicate<Received> chance(double probability) {
        return command -> random.nextDouble() < probability;
    }

    void clearRules() {
        rules.clear();
    }

    void setSickness(@Nullable Sickness value) {
        sickness = value;
    }

    boolean suffersFrom(Sickness wanted) {
        return sickness == wanted;
    }

    Fault faultFor(Received command) {
        Fault symptom = sickness == null ? Fault.NONE : sickness.faultFor(command);
        if (symptom.kind() != Fault.Kind.NONE) {
            counters.faultsInjected++;
            return symptom;
        }
        for (int i = 0; i < rules.size(); i++) {
            Rule rule = rules.get(i);
            if (rule.condition.test(command)) {
                if (--rule.left == 0) {
                    rules.remove(i);
                }
                counters.faultsInjected++;
                return rule.fault;
            }
        }
        return Fault.NONE;
    }

    void startHolding(Predicate<Received> condition) {
        holding = condition;
    }

    boolean holds(Received command) {
        return holding != null && holding.test(command);
    }

    void hold(Runnable ack) {
        held.add(ack);
    }

    int held() {
        return held.size();
    }

    void release() {
        holding = null;
        held.forEach(Runnable::run);
        held.clear();
    }
}
