package io.smoibridge.ceiling;

import static java.util.Objects.requireNonNull;

import io.smoibridge.ceiling.TopUps.TopUp;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PageFormat;
import io.smoibridge.service.ledger.PartitionCache;
import io.smoibridge.service.ledger.Progress;
import io.smoibridge.service.ledger.cache.LedgerCache;
import io.smoibridge.service.logging.Logging;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/** Fills a bridge's ledger topic, or its cache, with made-up writes. That takes seconds where serving them would take an hour. */
public final class WindowFiller {

    /** About what a partition has in a transaction at full load. */
    private static final int WRITES_IN_A_PAGE = 200;

    private static final int REPEATABLE = 300_000;

    private final Configuration config;
    private final KafkaClients clients;
    private final Route route;
    private final TopicDescription requests;
    private final TopicDescription ledger;
    private final int partitions;
    private final long writes;

    private WindowFiller(Configuration config, long writes) {
        this.config = config;
        this.clients = new KafkaClients(config.cluster().kafka());
        this.route = config.cluster().routes().get(0);
        this.writes = writes;
        try (Admin admin = clients.admin()) {
            Map<String, TopicDescription> topics =
                    Futures.await(admin.describeTopics(List.of(route.requests(), route.ledger()))
                            .allTopicNames());
            this.requests = requireNonNull(topics.get(route.requests()));
            this.ledger = requireNonNull(topics.get(route.ledger()));
        }
        this.partitions = ledger.partitions().size();
    }

    /** For the cache, it lists some of the writes in the file "repeatable": an id and an MSISDN on each line. */
    public static void main(String[] args) throws IOException {
        if (args.length != 3 || !Set.of("ledger", "cache").contains(args[0])) {
            System.err.println(
                    "Usage: WindowFiller ledger|cache WRITES BRIDGE_CONFIG. `smoi-loadtest bench` starts it.");
            System.exit(2);
        }
        Configuration config = Configuration.load(Path.of(args[2]), System.getenv());
        Logging.start(config.log(), System.out);
        WindowFiller filler = new WindowFiller(config, Long.parseLong(args[1]));
        if (args[0].equals("ledger")) {
            filler.fillLedger();
        } else {
            Files.write(Path.of("repeatable"), filler.fillCache());
        }
    }

    private void fillLedger() {
        try (Producer<byte[], byte[]> producer = clients.plainProducer()) {
            IntStream.range(0, partitions).parallel().forEach(partition -> fillLedger(partition, producer));
        }
    }

    /** As in the bridge's own ledgers, a write's outcome is on a later page than its claim. */
    private void fillLedger(int partition, Producer<byte[], byte[]> producer) {
        TopUps topUps = new TopUps(route.requests(), partition, partitions);
        Progress progress = new Progress(requests.topicId(), 0, AnsweredOffsets.below(0));
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        List<TopUp> open = List.of();
        for (long left = writes / partitions; left > 0 || !open.isEmpty(); left -= open.size()) {
            List<Entry> entries =
                    new ArrayList<>(open.stream().map(TopUp::conclusion).toList());
            open = Stream.generate(() -> topUps.next(false))
                    .limit(Math.min(left, WRITES_IN_A_PAGE))
                    .toList();
            open.forEach(topUp -> entries.add(topUp.claim()));
            for (byte[] page :
                    PageFormat.write(config.cluster().kafka().groupId(), sent.size() + 1L, entries, progress)) {
                sent.add(producer.send(new ProducerRecord<>(route.ledger(), partition, null, page)));
            }
        }
        sent.forEach(Futures::await);
    }

    private List<String> fillCache() throws IOException {
        Files.createDirectories(config.instance().stateDir());
        try (LedgerCache cache =
                new LedgerCache(config.instance().stateDir(), config.cluster().window())) {
            return IntStream.range(0, partitions)
                    .parallel()
                    .mapToObj(partition -> fillCache(partition, cache.open(ledger.topicId(), partition)))
                    .flatMap(List::stream)
                    .toList();
        }
    }

    private List<String> fillCache(int partition, PartitionCache cache) {
        TopUps topUps = new TopUps(route.requests(), partition, partitions);
        List<String> repeatable = new ArrayList<>();
        List<Entry.Outcome> page = new ArrayList<>();
        long step = Math.max(1, writes / REPEATABLE);
        for (long left = writes / partitions; left > 0; left--) {
            TopUp topUp = topUps.next(left % step == 0);
            if (left % step == 0) {
                repeatable.add(topUp.id() + " " + topUp.msisdn());
            }
            page.add(topUp.outcome());
            if (page.size() == WRITES_IN_A_PAGE || left == 1) {
                cache.store(page, PartitionCache.Position.EMPTY);
                page.clear();
            }
        }
        return repeatable;
    }
}
