package io.smoibridge.harness.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.harness.audit.Evidence;
import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Audits a trial whose contender has stopped, perhaps in the midst of its backlog. A request must have a reply if it
 * lies below the group's offset, or before an answered request of its key. For one use.
 */
final class TrialAudit {
    private final Trial trial;
    private final Map<Integer, Long> committed = new HashMap<>();
    private final Map<Integer, BitSet> answered = new HashMap<>();
    private final Set<String> audited = new HashSet<>();
    private final Set<String> keysLeftWaiting = new HashSet<>();
    private final Evidence evidence = new Evidence();
    private Set<String> leftOut = Set.of();

    TrialAudit(Stage stage, Trial trial) {
        this.trial = trial;
        Waits.result(
                        "the group's offsets",
                        stage.admin.listConsumerGroupOffsets(trial.group).partitionsToOffsetAndMetadata())
                .forEach((partition, offset) -> committed.put(partition.partition(), offset.offset()));
    }

    /** For retries of writes that no request of this trial made. */
    TrialAudit leavingOut(Set<String> requestIds) {
        leftOut = requestIds;
        return this;
    }

    /** For a run without faults, in which every write must have succeeded. */
    void requireSuccess(Contender contender) {
        if (contender == Contender.KAFKA_LOOP) {
            requireOneReplyEach();
            return;
        }
        Findings findings = judge(contender);
        if (findings.count(Status.SUCCEEDED) != findings.requests()) {
            throw failed(contender, findings.statusText());
        }
    }

    /** For the bridge under faults, which may end a write UNKNOWN. */
    void requirePromises() {
        judge(Contender.BRIDGE);
    }

    /** The loop runs no command, so there is only its count to check. */
    private void requireOneReplyEach() {
        AtomicLong replies = new AtomicLong();
        read(trial.names.replies(), reply -> replies.incrementAndGet());
        long taken = committed.values().stream().mapToLong(offset -> offset).sum();
        if (replies.get() != taken) {
            throw failed(Contender.KAFKA_LOOP, replies + " replies to " + taken + " requests");
        }
    }

    private Findings judge(Contender contender) {
        read(trial.names.replies(), reply -> {
            Source source = Wire.REPLY.read(reply.value()).getSource();
            answeredIn(source.getPartition()).set(Math.toIntExact(source.getOffset()));
        });
        readRequests(contender);
        read(trial.names.replies(), record -> {
            Reply reply = Wire.REPLY.read(record.value());
            if (!leftOut.contains(String.valueOf(reply.getRequestId()))) {
                evidence.reply(keyOf(record), reply);
            }
        });
        read(trial.names.doubts(), doubt -> evidence.doubt(Wire.DOUBT.read(doubt.value())));
        // The bridge answers all that it has sent before it stops. A peer does not promise to.
        Findings findings = evidence.judge(() -> trial.smp.journal().stream()
                .filter(entry -> contender == Contender.BRIDGE || audited.contains(entry.comment()))
                .iterator());
        if (!findings.breaches().isEmpty()) {
            throw failed(contender, findings.breachCounts() + ", such as " + findings.breaches());
        }
        return findings;
    }

    /** Stops once it is past all that counts, which for a slow contender is a small part of the backlog. */
    private void readRequests(Contender contender) {
        Map<Integer, Long> ends = new HashMap<>(committed);
        answered.forEach((partition, offsets) -> ends.merge(partition, (long) offsets.length(), Math::max));
        ends.values().removeIf(end -> end == 0);
        try (TopicReader reader = new TopicReader(trial.bootstrapServers(), trial.names.requests())) {
            while (!ends.isEmpty()) {
                reader.poll(record -> {
                    if (ends.containsKey(record.partition())) {
                        take(record, contender);
                        ends.remove(record.partition(), record.offset() + 1);
                    }
                });
            }
        }
    }

    private void take(ConsumerRecord<byte[], byte[]> record, Contender contender) {
        String key = keyOf(record);
        if (record.offset() >= committed.getOrDefault(record.partition(), 0L)
                && !answeredIn(record.partition()).get(Math.toIntExact(record.offset()))) {
            keysLeftWaiting.add(key);
            return;
        }
        Request request = Wire.REQUEST.read(record.value());
        if (leftOut.contains(request.getRequestId())) {
            return;
        }
        if (keysLeftWaiting.contains(key)) {
            throw failed(contender, request.getRequestId() + " overtook an unanswered request for " + key);
        }
        if (contender != Contender.BRIDGE) {
            audited.add(request.getRequestId());
        }
        evidence.request(new Source(record.topic(), record.partition(), record.offset()), key, request);
    }

    private BitSet answeredIn(int partition) {
        return answered.computeIfAbsent(partition, first -> new BitSet());
    }

    private void read(String topic, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        try (TopicReader reader = new TopicReader(trial.bootstrapServers(), topic)) {
            reader.readToEnd(each);
        }
    }

    private static String keyOf(ConsumerRecord<byte[], byte[]> record) {
        return new String(record.key(), UTF_8);
    }

    private static HarnessException failed(Contender contender, String why) {
        return new HarnessException("The audit of " + contender + " failed, so its figures are void: " + why + ".");
    }
}
