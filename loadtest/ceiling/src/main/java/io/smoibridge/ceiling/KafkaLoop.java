package io.smoibridge.ceiling;

import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.logging.Logging;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/**
 * Makes the bridge's Kafka writes in back-to-back transactions, with no SMP and no decoding. It runs on the bridge's
 * class path and takes the bridge's own clients, so their settings cannot drift apart. The main thread owns all.
 */
public final class KafkaLoop {

    /** No fewer than the bridge commits at once, with 2,048 commands in flight. */
    private static final int REQUESTS_IN_A_TRANSACTION = Integer.getInteger("loop.batch", 2_000);

    private static final Duration POLL = Duration.ofMillis(100);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Producer<byte[], byte[]> producer;
    private final Route route;
    private final Samples samples;
    private final String metadata = CommitMetadata.of(Uuid.randomUuid());
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private volatile boolean stopping;

    private KafkaLoop(Configuration config) {
        KafkaClients clients = new KafkaClients(config.cluster().kafka());
        String group = config.cluster().kafka().groupId();
        this.consumer = clients.member(group);
        this.producer = clients.transactionalProducer(group);
        this.route = config.cluster().routes().get(0);
        this.samples = new Samples(group, route.requests());
    }

    /** Runs until SIGTERM. */
    public static void main(String[] args) {
        if (args.length != 1) {
            System.err.println("Usage: KafkaLoop BRIDGE_CONFIG. `smoi-loadtest bench` starts it.");
            System.exit(2);
        }
        Configuration config = Configuration.load(Path.of(args[0]), System.getenv());
        Logging.start(config.log(), System.out);
        KafkaLoop loop = new KafkaLoop(config);
        Runtime.getRuntime().addShutdownHook(new Thread(loop::stop));
        loop.run();
    }

    private void run() {
        try {
            producer.initTransactions();
            consumer.subscribe(List.of(route.requests()), new ConsumerRebalanceListener() {
                @Override
                public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
                    consumer.seekToBeginning(partitions);
                }

                @Override
                public void onPartitionsRevoked(Collection<TopicPartition> partitions) {}
            });
            while (!stopping) {
                List<ConsumerRecord<byte[], byte[]>> requests = take();
                if (!requests.isEmpty()) {
                    commit(requests);
                }
            }
        } finally {
            ended.complete(null);
        }
    }

    /** A transaction left open would hold up the audit. */
    private void stop() {
        stopping = true;
        ended.join();
    }

    private List<ConsumerRecord<byte[], byte[]>> take() {
        List<ConsumerRecord<byte[], byte[]>> requests = new ArrayList<>(2 * REQUESTS_IN_A_TRANSACTION);
        ConsumerRecords<byte[], byte[]> polled;
        do {
            polled = consumer.poll(POLL);
            polled.forEach(requests::add);
        } while (!polled.isEmpty() && requests.size() < REQUESTS_IN_A_TRANSACTION);
        return requests;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    private void commit(List<ConsumerRecord<byte[], byte[]>> requests) {
        producer.beginTransaction();
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        int inPartition = 0;
        for (int i = 0; i < requests.size(); i++) {
            ConsumerRecord<byte[], byte[]> request = requests.get(i);
            producer.send(new ProducerRecord<>(route.replies(), request.key(), samples.reply(i)));
            inPartition++;
            if (i + 1 == requests.size() || requests.get(i + 1).partition() != request.partition()) {
                for (byte[] page : samples.pages(inPartition)) {
                    producer.send(new ProducerRecord<>(route.ledger(), request.partition(), null, page));
                }
                offsets.put(
                        new TopicPartition(request.topic(), request.partition()),
                        new OffsetAndMetadata(request.offset() + 1, metadata));
                inPartition = 0;
            }
        }
        producer.sendOffsetsToTransaction(offsets, consumer.groupMetadata());
        producer.commitTransaction();
    }
}
