package io.smoibridge.peer;

import static java.util.Objects.requireNonNull;

import io.confluent.parallelconsumer.ParallelConsumer;
import io.confluent.parallelconsumer.ParallelConsumerOptions;
import io.confluent.parallelconsumer.ParallelConsumerOptions.CommitMode;
import io.confluent.parallelconsumer.ParallelConsumerOptions.ParallelConsumerOptionsBuilder;
import io.confluent.parallelconsumer.ParallelConsumerOptions.ProcessingOrder;
import io.confluent.parallelconsumer.ParallelStreamProcessor;
import io.confluent.parallelconsumer.PollContext;
import io.confluent.parallelconsumer.reactor.ReactorProcessor;
import io.smoibridge.client.SmoiClient;
import io.smoibridge.client.SmoiSettings;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * The bridge's work on Confluent's Parallel Consumer, in key order. {@code smoi-loadtest bench} starts it with a mode
 * and a properties file, and ends it with SIGTERM. Either mode can run a write twice after a crash.
 */
public final class Peer {

    private static final int MOST_QUEUED = 65_536;

    private final Properties job;
    private final SmoiSettings smp;
    private final Work work;

    private Peer(Properties job) {
        this.job = job;
        this.smp = SmoiSettings.builder()
                .endpoints(text("endpoint"))
                .user(text("user"))
                .password(text("password"))
                .connections(Integer.parseInt(text("connections")))
                .sessionsPerConnection(Integer.parseInt(text("sessions")))
                .transactionsPerSession(Integer.parseInt(text("transactions")))
                .maxQueued(MOST_QUEUED)
                .build();
        this.work = new Work(SmoiClient.start(smp), smp.catalogue(), text("replies"));
    }

    public static void main(String[] args) throws IOException {
        if (args.length != 2 || !Set.of("reactor", "transactional").contains(args[0])) {
            System.err.println("Usage: Peer reactor|transactional FILE. `smoi-loadtest bench` writes the file.");
            System.exit(2);
        }
        Properties job = new Properties();
        try (Reader file = Files.newBufferedReader(Path.of(args[1]))) {
            job.load(file);
        }
        Peer peer = new Peer(job);
        ParallelConsumer<?, ?> running = args[0].equals("reactor") ? peer.reactor() : peer.transactional();
        Runtime.getRuntime().addShutdownHook(new Thread(running::closeDontDrainFirst));
    }

    private ParallelConsumer<?, ?> reactor() {
        Tuning tuning = Tuning.reactor(smp.inFlightLimit());
        Producer<byte[], byte[]> producer = tuning.producer(text("bootstrap"), null);
        // Nothing here blocks, so the default scheduler would only add two changes of thread.
        ReactorProcessor<byte[], byte[]> processor = new ReactorProcessor<>(
                options(tuning)
                        .commitMode(CommitMode.PERIODIC_CONSUMER_ASYNCHRONOUS)
                        .build(),
                Schedulers::immediate);
        processor.subscribe(List.of(text("requests")));
        // At least once: a batch is done when Kafka has all its replies.
        processor.react(batch -> answers(batch)
                .flatMap(reply -> write(producer, reply), Integer.MAX_VALUE)
                .then(Mono.just(batch)));
        return processor;
    }

    private ParallelConsumer<?, ?> transactional() {
        Tuning tuning = Tuning.transactional(smp.inFlightLimit());
        ParallelStreamProcessor<byte[], byte[]> processor =
                ParallelStreamProcessor.createEosStreamProcessor(options(tuning)
                        .commitMode(CommitMode.PERIODIC_TRANSACTIONAL_PRODUCER)
                        .allowEagerProcessingDuringTransactionCommit(tuning.eager())
                        .producer(tuning.producer(text("bootstrap"), text("group")))
                        .build());
        processor.subscribe(List.of(text("requests")));
        processor.pollAndProduceMany(batch -> answers(batch).collectList().block());
        return processor;
    }

    private ParallelConsumerOptionsBuilder<byte[], byte[]> options(Tuning tuning) {
        System.out.println(tuning);
        return ParallelConsumerOptions.<byte[], byte[]>builder()
                .consumer(tuning.consumer(text("bootstrap"), text("group")))
                .ordering(ProcessingOrder.KEY)
                .batchSize(tuning.batch())
                .maxConcurrency(tuning.concurrency())
                .messageBufferSize(tuning.buffer())
                .initialLoadFactor(tuning.loadFactor())
                .maximumLoadFactor(tuning.loadFactor())
                .commitInterval(tuning.commitInterval());
    }

    private Flux<ProducerRecord<byte[], byte[]>> answers(PollContext<byte[], byte[]> batch) {
        return Flux.fromIterable(batch.getConsumerRecordsFlattened()).flatMap(work::answer, Integer.MAX_VALUE);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback hears the same.
    private static Mono<Void> write(Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> reply) {
        return Mono.create(sink -> producer.send(reply, (written, error) -> {
            if (error == null) {
                sink.success();
            } else {
                sink.error(error);
            }
        }));
    }

    private String text(String name) {
        return requireNonNull(job.getProperty(name), name);
    }
}
