package io.smoibridge.service.commit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.CoreRig;
import io.smoibridge.service.kafka.Encoding;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;

class NotificationPublisherTest {

    private static final String TOPIC = "smoi.notifications";

    private final CoreRig rig = new CoreRig();
    private final NotificationPublisher publisher = new NotificationPublisher(
            CoreRig.topic(TOPIC), Encoding.JSON, 2, rig.commits, rig.context.metrics(), rig.time);

    @Test
    void whileKafkaIsAwayTheOldestWaitUpToTheLimitAndAFlushWaitsForThem() {
        rig.producer.hold();
        publish("MSISDN=1");
        publish("MSISDN=2");
        publish("MSISDN=3");
        CompletableFuture<Void> flushed = publisher.flush();
        assertThat(flushed).isNotDone();

        rig.run(rig.producer::release);
        publish("MSISDN=4");

        assertThat(flushed).isCompleted();
        assertThat(keys()).containsExactly("1", "2", "4");
    }

    @Test
    void thoseOfAFailedTransactionAreSentAgainUnlessTheirOwnTopicRefusedThem() {
        publishWhileRefused("MSISDN=1", "smoi.replies");
        publishWhileRefused("MSISDN=2", TOPIC);

        assertThat(keys()).containsExactly("1");
        assertThat(publisher.flush()).isCompleted();
    }

    @Test
    void oneWithoutAPlausibleMsisdnHasNoKey() {
        publish("OTHER=1");
        publish("MSISDN=" + "1".repeat(100));

        assertThat(rig.committed(TOPIC)).hasSize(2).allMatch(record -> record.key() == null);
    }

    @Test
    void oneThatIsTooLargeForItsTopicKeepsTheBeginningOfItsText() {
        publish("MSISDN=1");
        publish("MSISDN=1,NOTE=" + "x".repeat(10_000));

        List<ProducerRecord<byte[], byte[]>> records = rig.committed(TOPIC);
        assertThat(Wire.NOTIFICATION.read(records.get(0).value()).getParams()).containsEntry("MSISDN", "1");
        assertThat(records.get(1).value())
                .hasSizeLessThan(CoreRig.topic(TOPIC).maxRecordBytes())
                .asString(UTF_8)
                .contains("NOTE=xxx");
    }

    private void publish(String params) {
        rig.run(() -> publisher.add(MmlParser.parseMessage("NOTIFY:PPS EVENT:" + params)));
    }

    private void publishWhileRefused(String params, String refusing) {
        rig.producer.commitFailures.add(new RefusedRecordException(Set.of(refusing), new KafkaException()));
        publish(params);
        rig.time.advance(Duration.ofSeconds(5));
    }

    private List<String> keys() {
        return rig.committed(TOPIC).stream()
                .map(record -> new String(record.key(), UTF_8))
                .toList();
    }
}
