package io.smoibridge.service.commit;

import static io.smoibridge.service.CoreRig.PARTITION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class KafkaTransactionalProducerTest {

    private static final MetricName CLOSED = new MetricName("connection-close-total", "producer-metrics", "", Map.of());

    private double closedConnections;
    private Runnable duringCommit = () -> {};

    private final MockProducer<byte[], byte[]> kafka =
            new MockProducer<>(false, null, new ByteArraySerializer(), new ByteArraySerializer()) {
                @Override
                public void commitTransaction() {
                    duringCommit.run();
                    super.commitTransaction();
                }
            };
    private KafkaTransactionalProducer producer;

    @BeforeEach
    void begin() {
        kafka.setMockMetrics(CLOSED, new Metric() {
            @Override
            public MetricName metricName() {
                return CLOSED;
            }

            @Override
            public Object metricValue() {
                return closedConnections;
            }
        });
        producer = new KafkaTransactionalProducer(kafka);
        producer.init().block();
        producer.begin();
    }

    /** The guard rests on this metric, so a client that renamed it must not pass. */
    @Test
    void kafkasProducerCountsTheConnectionsThatItCloses() {
        try (Producer<byte[], byte[]> real = new KafkaProducer<>(
                Map.of("bootstrap.servers", "127.0.0.1:1"), new ByteArraySerializer(), new ByteArraySerializer())) {
            assertThat(real.metrics().keySet()).extracting(MetricName::name).contains(CLOSED.name());
        }
    }

    @Test
    void anUneventfulCommitKeepsItsProducer() {
        closedConnections++;
        producer.commit().block();

        assertThat(producer.mayHaveStrayRequest()).isFalse();
    }

    @Test
    void aCommitDuringWhichAConnectionClosedMayHaveBeenSentTwice() {
        duringCommit = () -> closedConnections++;
        producer.commit().block();

        assertThat(producer.mayHaveStrayRequest()).isTrue();
    }

    @Test
    void soMayOneThatTimedOutAndThenSucceeded() {
        kafka.commitTransactionException = new org.apache.kafka.common.errors.TimeoutException();
        assertThatThrownBy(producer.commit()::block).isSameAs(kafka.commitTransactionException);
        kafka.commitTransactionException = null;
        producer.commit().block();

        assertThat(producer.mayHaveStrayRequest()).isTrue();
    }

    @Test
    void aForbiddenTopicIsBlamedThoughItFailsAnotherTopicsRecordFirst() {
        producer.send(new ProducerRecord<>("innocent", new byte[0]));
        kafka.errorNext(new TopicAuthorizationException(Set.of("forbidden")));

        assertThatThrownBy(producer.commit()::block)
                .isInstanceOfSatisfying(RefusedRecordException.class, refused -> assertThat(refused.topics())
                        .containsExactly("forbidden"));
    }

    @Test
    @SuppressWarnings("removal") // Kafka offers no other way to make the group's metadata.
    void theOffsetsThatFenceATransactionReachKafkaAndAnAbortEndsIt() {
        producer.sendOffsets(Map.of(PARTITION, new OffsetAndMetadata(7)), new ConsumerGroupMetadata("group"))
                .block();
        assertThat(kafka.sentOffsets()).isTrue();

        producer.abort().block();
        producer.close();

        assertThat(kafka.transactionAborted()).isTrue();
        assertThat(kafka.closed()).isTrue();
    }
}
