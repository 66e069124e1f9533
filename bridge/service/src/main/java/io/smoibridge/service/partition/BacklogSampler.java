package io.smoibridge.service.partition;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.metrics.TopCounts;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Says how old each route's backlog is, and what fills one that is not fresh. It sees the part that is buffered, which is the oldest. Runs on the pipeline thread. */
public final class BacklogSampler {
    public static final Duration PAUSE = Duration.ofSeconds(2);

    private static final Duration FRESH = Duration.ofSeconds(3);
    private static final int SAMPLE = 300;
    private static final int NAMED = 3;
    private static final int KEY_END = 4;

    private final Map<String, Double> ages = new ConcurrentHashMap<>();
    private final Map<String, String> contents = new ConcurrentHashMap<>();
    private final List<String> routes;
    private final PartitionManager partitions;
    private final RecordFormats formats;
    private final PipelineContext context;

    public BacklogSampler(
            List<String> routes, PartitionManager partitions, RecordFormats formats, PipelineContext context) {
        this.routes = routes;
        this.partitions = partitions;
        this.formats = formats;
        this.context = context;
        routes.forEach(route -> context.metrics().watchBacklogAge(route, () -> ages.getOrDefault(route, 0.0)));
    }

    /** For any thread: the commonest keys and commands of each route that has a backlog. It shows only the end of a key. */
    public Map<String, String> contents() {
        return Map.copyOf(contents);
    }

    public Mono<?> look() {
        return Flux.fromIterable(routes).concatMap(this::look).then();
    }

    private Mono<?> look(String route) {
        List<ConsumerRecord<byte[], byte[]>> waiting = partitions.running().entrySet().stream()
                .filter(task -> task.getKey().topic().equals(route))
                .flatMap(task -> task.getValue().buffered())
                .toList();
        long now = context.time().millis();
        long age = now
                - waiting.stream()
                        .mapToLong(ConsumerRecord::timestamp)
                        .filter(date -> date >= 0)
                        .reduce(now, Math::min);
        ages.put(route, age / 1e3);
        if (age < FRESH.toMillis()) {
            contents.remove(route);
            return Mono.empty();
        }
        TopCounts keys = new TopCounts();
        TopCounts commands = new TopCounts();
        int step = 1 + waiting.size() / SAMPLE;
        return Flux.range(0, (waiting.size() + step - 1) / step)
                .map(i -> waiting.get(i * step))
                .doOnNext(record -> keys.add(RecordKeys.text(record.key())))
                .concatMap(record -> formats.read(Wire.REQUEST, record)
                        .map(Request::getCommand)
                        .onErrorReturn(BadRecordException.class, "unreadable"))
                .doOnNext(commands::add)
                // The schema registry may be away.
                .take(PAUSE, context.thread().scheduler())
                .doOnComplete(() -> contents.put(
                        route,
                        "Keys: "
                                + keys.describe(
                                        NAMED, key -> "\u2026" + key.substring(Math.max(0, key.length() - KEY_END)))
                                + ". Commands: " + commands.describe(NAMED, name -> name) + "."))
                .then();
    }
}
