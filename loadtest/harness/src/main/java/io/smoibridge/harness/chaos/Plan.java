package io.smoibridge.harness.chaos;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.GroupProtocol;

/**
 * What a chaos run is to do. The seed fixes the requests, the faults and their victims, but not their timing.
 *
 * @param requests the least that are sent; the load goes on until the last fault has healed
 * @param rate requests a second
 */
public record Plan(
        long seed, int instances, int faults, Set<FaultKind> kinds, int requests, int rate, GroupProtocol protocol) {

    /** Every kind comes once before any comes again. */
    List<FaultKind> schedule() {
        Random random = new Random(seed);
        List<FaultKind> round = new ArrayList<>(new TreeSet<>(kinds));
        List<FaultKind> schedule = new ArrayList<>();
        while (schedule.size() < faults) {
            Collections.shuffle(round, random);
            schedule.addAll(round);
        }
        return schedule.subList(0, faults);
    }
}
