package io.smoibridge.service.partition;

import static io.smoibridge.service.CoreRig.PARTITION;

import io.smoibridge.schemas.Request;
import io.smoibridge.service.CoreRig;
import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.consumer.PolledRecords;
import io.smoibridge.service.forwarding.ForwardingAgreement;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.ReadMark;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import reactor.core.publisher.FluxSink;

/** The partition of a {@link CoreRig} under a {@link PartitionManager}, with a consumer that a test drives. */
public final class ServedPartition {

    public final CoreRig rig;
    final PartitionRestorer restorer;
    public final PartitionManager manager;
    List<Ownership> ownership;

    public ServedPartition(String... settings) {
        rig = new CoreRig(settings);
        ForwardingAgreement agreement = new ForwardingAgreement(
                rig, rig.fleet, rig.config.cluster().window(), rig.thread.scheduler(), rig.time);
        restorer = new PartitionRestorer(rig.kafka, agreement, Duration.ofSeconds(20), rig.thread, rig.time);
        manager = new PartitionManager(
                partition -> rig.newTracker(1), restorer, rig.tasks(), rig.kafka.records(), rig.thread);
    }

    public void assign() {
        ownership = List.of(new Ownership(PARTITION));
        rig.run(() -> manager.assigned(ownership));
    }

    void lose() {
        rig.run(() -> manager.ended(ownership));
    }

    PartitionTask task() {
        return manager.running().get(PARTITION);
    }

    FluxSink<PolledRecords> feed() {
        return rig.feeds.get(rig.feeds.size() - 1);
    }

    void poll(Request... requests) {
        poll(Stream.of(requests).map(rig::record).toList());
    }

    void poll(List<ConsumerRecord<byte[], byte[]>> records) {
        poll(new PolledRecords(records, records.get(records.size() - 1).offset() + 1, ReadMark.NO_EPOCH, false));
    }

    void poll(PolledRecords polled) {
        rig.run(() -> feed().next(polled));
    }

    /** Answers the command that was sent last. */
    void answer() {
        rig.run(() -> rig.transport.last().answer("RETN=0"));
    }

    CommitMetadata committed() {
        return CommitMetadata.parse(rig.producer.offset).orElseThrow();
    }
}
