package io.smoibridge.service.tools.status;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import io.smoibridge.service.ledger.InstanceState;
import io.smoibridge.service.tools.terminal.Terminal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;

/** A fleet on one screen. */
final class StatusText {
    private static final int PARTITIONS_SHOWN = 6;

    private final Fleet fleet;
    private final Terminal terminal;

    StatusText(Fleet fleet, Terminal terminal) {
        this.fleet = fleet;
        this.terminal = terminal;
    }

    void print(List<Problem> problems) {
        table(List.of("INSTANCE", "HOST", "SERVES"), fleet.instances().stream().map(StatusText::instance));
        table(
                List.of("ROUTE", "PARTITIONS", "BACKLOG", "OLDEST"),
                fleet.routes().entrySet().stream().map(route -> route(route.getKey(), route.getValue())));
        table(
                List.of("FURTHEST BEHIND", "BACKLOG", "OLDEST"),
                fleet.partitions().stream()
                        .filter(partition -> partition.backlog() > 0)
                        .sorted(Comparator.comparing((Fleet.Partition each) -> fleet.age(each.oldest()))
                                .reversed())
                        .limit(PARTITIONS_SHOWN)
                        .map(this::partition));
        fleet.contents().forEach((route, contents) -> {
            terminal.line("What waits in " + route + ", of " + StatusFormat.number(contents.count())
                    + " requests that were read:");
            terminal.table(contents.table());
            terminal.line("");
        });
        Map<String, Long> rejected = fleet.state().rejected();
        if (!rejected.isEmpty()) {
            terminal.line(rejected.entrySet().stream()
                    .map(count -> StatusFormat.number(count.getValue()) + " " + count.getKey())
                    .collect(joining(
                            ", ", "Rejected in the last " + InstanceState.RECENT.toMinutes() + " minutes: ", "")));
        }
        Fleet.Doubts doubts = fleet.doubts();
        if (doubts != null) {
            terminal.line("Open doubts: " + StatusFormat.number(doubts.open())
                    + (doubts.open() == 0
                            ? ""
                            : ", the oldest " + StatusFormat.duration(fleet.age(doubts.oldest())) + " old"));
            terminal.line("");
        }
        problems.forEach(problem -> terminal.line(problem.level() + "  " + problem.text()));
        if (problems.isEmpty()) {
            terminal.line("Kafka shows nothing wrong.");
        }
    }

    private static List<String> instance(Fleet.Instance instance) {
        String serves = instance.partitions().stream()
                .collect(groupingBy(TopicPartition::topic, TreeMap::new, mapping(TopicPartition::partition, toList())))
                .entrySet()
                .stream()
                .map(route -> StatusFormat.partitions(route.getKey(), route.getValue()))
                .collect(joining("  "));
        return List.of(instance.name(), instance.host(), serves.isEmpty() ? "nothing: it stands by" : serves);
    }

    private List<String> route(String topic, List<Fleet.Partition> partitions) {
        long served = partitions.stream()
                .filter(each -> fleet.ownerOf(each).isPresent())
                .count();
        return List.of(
                topic,
                served + " of " + partitions.size() + " served",
                StatusFormat.number(Fleet.backlog(partitions)),
                oldest(partitions));
    }

    private List<String> partition(Fleet.Partition partition) {
        return List.of(
                StatusFormat.partitions(
                        partition.id().topic(), List.of(partition.id().partition())),
                StatusFormat.number(partition.backlog()),
                oldest(List.of(partition)));
    }

    private String oldest(List<Fleet.Partition> among) {
        return among.stream().anyMatch(each -> each.oldest() != null)
                ? StatusFormat.duration(fleet.longestWait(among))
                : "-";
    }

    private void table(List<String> headings, Stream<List<String>> rows) {
        List<List<String>> table = Stream.concat(Stream.of(headings), rows).toList();
        if (table.size() > 1) {
            terminal.table(table);
            terminal.line("");
        }
    }
}
