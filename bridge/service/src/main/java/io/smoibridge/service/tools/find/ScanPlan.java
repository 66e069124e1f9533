package io.smoibridge.service.tools.find;

import io.smoibridge.schemas.Source;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.tools.scan.RequestLog;
import io.smoibridge.service.tools.scan.Stretch;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** Decides which stretches of a request topic can hold what is looked for. */
final class ScanPlan {
    /** Reading through a gap of this many offsets costs no more than another fetch. */
    private static final int SHORT_GAP = 10_000;

    private ScanPlan() {}

    /**
     * An id can be anywhere. A key's requests are at its home, themselves or as copies, once the bridge has taken them. So of
     * the other partitions only the unanswered end is read.
     *
     * @param inTime of each partition, by its number
     */
    static List<Stretch> forQuery(Query query, RequestLog log, List<Stretch> inTime) {
        Set<Integer> homes = homes(query, log);
        boolean everywhere = homes.isEmpty() || query.allPartitions();
        return log.partitions().stream()
                .map(each -> {
                    int number = each.id().partition();
                    boolean whole = everywhere || homes.contains(number) || each.homes() == null;
                    return (whole ? each.readable() : each.unanswered())
                            .notBelow(inTime.get(number).from());
                })
                .filter(stretch -> stretch.length() > 0)
                .toList();
    }

    /** Those that hold these places, as far as Kafka still has them. */
    static List<Stretch> around(List<Source> places, RequestLog log) {
        List<Stretch> stretches = new ArrayList<>();
        for (RequestLog.Partition partition : log.partitions()) {
            long[] offsets = places.stream()
                    .filter(place -> new TopicPartition(place.getTopic(), place.getPartition()).equals(partition.id()))
                    .mapToLong(Source::getOffset)
                    .filter(offset -> offset >= partition.first())
                    .sorted()
                    .toArray();
            for (int first = 0, last = 0; last < offsets.length; last++) {
                if (last + 1 == offsets.length || offsets[last + 1] - offsets[last] > SHORT_GAP) {
                    stretches.add(new Stretch(
                            partition.id(), offsets[first], Math.min(offsets[last] + 1, partition.stable())));
                    first = last + 1;
                }
            }
        }
        return stretches;
    }

    /** With the key's old homes, if the topic has grown in the time that is asked for. */
    private static Set<Integer> homes(Query query, RequestLog log) {
        Set<Integer> counts = new HashSet<>(Set.of(log.partitions().size()));
        for (RequestLog.Partition partition : log.partitions()) {
            Homes known = partition.homes();
            if (known != null) {
                counts.add(known.latest());
                if (!known.isSettled() || known.since() >= query.since().toEpochMilli()) {
                    counts.add(known.base());
                    counts.addAll(known.counts());
                }
            }
        }
        Set<Integer> homes = new HashSet<>();
        query.spellings().forEach(key -> counts.forEach(count -> homes.add(RecordKeys.hash(key) % count)));
        return homes;
    }
}
