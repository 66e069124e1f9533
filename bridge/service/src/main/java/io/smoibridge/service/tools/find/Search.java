package io.smoibridge.service.tools.find;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.smoibridge.schemas.Source;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.tools.doubts.DoubtDesk;
import io.smoibridge.service.tools.scan.RequestLog;
import io.smoibridge.service.tools.scan.Stretch;
import io.smoibridge.service.tools.scan.ToolAdmin;
import io.smoibridge.service.tools.scan.TopicScan;
import io.smoibridge.service.tools.terminal.Terminal;
import io.smoibridge.service.tools.terminal.ToolException;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Predicate;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One search of Kafka, which writes nothing. Requests, the key's replies and doubts are read side by side. Then it fetches
 * the requests that only a reply or a doubt has pointed to, and last the replies that are still missing.
 */
final class Search {
    /** @param gaps what could not be searched, in sentences */
    record Findings(List<Trace> traces, List<String> gaps) {}

    private final ClusterConfig config;
    private final Query query;
    private final RecordFormats formats;
    private final Terminal terminal;
    private final Progress progress;
    private final Traces traces = new Traces();
    private final Set<String> gaps = new ConcurrentSkipListSet<>();

    Search(ClusterConfig config, Query query, RecordFormats formats, Terminal terminal) {
        this.config = config;
        this.query = query;
        this.formats = formats;
        this.terminal = terminal;
        progress = new Progress(terminal, System::nanoTime);
    }

    Findings run() throws InterruptedException {
        ReplyScan replies = new ReplyScan(config, query, formats, traces, progress, gaps::add);
        List<RequestScan> routes;
        try (Scanners scanners = new Scanners()) {
            scanners.start(this::readDoubts);
            if (query.key() != null) {
                query.routes().stream()
                        .map(Route::replies)
                        .distinct()
                        .forEach(topic -> scanners.start(
                                () -> replies.byKey(topic, query.spellings().get(0))));
            }
            routes = ToolAdmin.with(config.kafka(), admin -> query.routes().stream()
                    .map(route -> RequestLog.read(admin, config.kafka().groupId(), route))
                    .map(log -> new RequestScan(query, log, formats, traces, progress))
                    .toList());
            routes.forEach(route -> startOn(route, scanners));
            scanners.awaitAll();
        }
        for (RequestScan route : routes) {
            read(route, IsolationLevel.READ_UNCOMMITTED, heldBack(route.log()));
            read(route, IsolationLevel.READ_COMMITTED, pointedTo(route.log()));
            replies.followUp(route.log().route());
        }
        List<Trace> found = traces.all().stream()
                .filter(trace -> query.admitsTime(trace.time()))
                .toList();
        if (found.isEmpty()) {
            routes.forEach(this::noteLimits);
        }
        return new Findings(found, List.copyOf(gaps));
    }

    private void startOn(RequestScan route, Scanners scanners) {
        List<Stretch> stretches = TopicScan.withReader(
                config, reader -> route.plan(reader, config.window().clockSkew()));
        progress.expect(stretches);
        stretches.forEach(
                stretch -> scanners.start(() -> TopicScan.using(config, reader -> route.read(reader, stretch))));
    }

    private void read(RequestScan route, IsolationLevel isolation, List<Stretch> stretches) {
        if (stretches.stream().anyMatch(stretch -> stretch.length() > 0)) {
            progress.expect(stretches);
            TopicScan.withReader(config, isolation, reader -> {
                stretches.forEach(stretch -> route.read(reader, stretch));
                return reader;
            });
        }
    }

    private static List<Stretch> heldBack(RequestLog log) {
        return log.partitions().stream().map(RequestLog.Partition::heldBack).toList();
    }

    private List<Stretch> pointedTo(RequestLog log) {
        List<Source> unseen = traces.all().stream()
                .filter(trace -> trace.arrival == null)
                .map(trace -> trace.source)
                .toList();
        return ScanPlan.around(unseen, log);
    }

    private void readDoubts() {
        Predicate<byte @Nullable []> keys = query.keyFilter();
        Instant earliest = query.since().minus(config.window().clockSkew());
        try {
            DoubtDesk.find(
                            config,
                            terminal,
                            doubt -> query.admitsId(doubt.getRequestId())
                                    && keys.test(requireNonNullElse(doubt.getKey(), "")
                                            .getBytes(UTF_8))
                                    && query.admitsRoute(doubt.getSource().getTopic())
                                    && !doubt.getSentAt().isBefore(earliest))
                    .forEach(traces::addDoubt);
        } catch (ToolException e) {
            gaps.add("Doubts are left out. " + e.getMessage());
        }
    }

    /** Why a request may have arrived although none was found. */
    private void noteLimits(RequestScan route) {
        String topic = route.log().route().requests();
        if (route.nameless() > 0) {
            gaps.add("Records in " + topic + " that give no id which can be read: " + route.nameless()
                    + ". 'find --key' shows such records too.");
        }
        List<TopicPartition> cut = route.log().partitions().stream()
                .filter(partition -> partition.first() > 0)
                .map(RequestLog.Partition::id)
                .toList();
        if (!cut.isEmpty()) {
            Instant whole = TopicScan.withReader(config, reader -> TopicScan.wholeSince(reader, cut));
            if (whole.isAfter(query.since())) {
                gaps.add("Kafka has deleted old requests from " + topic + ". It is complete since " + whole + ".");
            }
        }
    }
}
