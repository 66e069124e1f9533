package io.smoibridge.service.request.admission;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.service.config.RefuseRule;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.doubts.KeysInDoubt;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.Refusal;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What an operator has set up to stop a mistake on one partition's route: its refuse rules, its caps, and the refusal of keys in doubt. Owned by the pipeline thread. */
public record Guards(Route route, int partition, CapTracker caps, KeysInDoubt keysInDoubt) {
    /** Throws a {@link Refusal}, or returns what a write adds to the caps, if anything. */
    CapTracker.@Nullable Charge check(
            ConsumerRecord<byte[], byte[]> record, String requestId, Command command, boolean write) {

        for (RefuseRule rule : route.refuse()) {
            if (rule.matches(RecordKeys.text(record.key()), requestId, command.name(), record.timestamp())) {
                throw new Refusal(
                        ErrorCode.REFUSED,
                        "An operator's rule refuses this request"
                                + (rule.reason() == null ? "." : ": " + rule.reason()));
            }
        }
        if (!write) {
            return null;
        }
        checkDoubts(record);
        return caps.check(route, partition, record.key(), command);
    }

    void checkDoubts(ConsumerRecord<byte[], byte[]> write) {
        if (route.refusesKeysInDoubt() && keysInDoubt.contains(route.requests(), write.key())) {
            throw new Refusal(
                    ErrorCode.KEY_IN_DOUBT,
                    "An earlier write with this key may have run. Once its doubt is settled, send this one again under the same id, if it is still wanted.");
        }
    }
}
