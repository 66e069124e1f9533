package io.smoibridge.service.admission;

import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.Stamp;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.Refusal;
import io.smoibridge.service.reply.Subject;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Decides what becomes of a decoded request. One for each partition, owned by the pipeline thread. */
public final class Admission {

    private final Policy policy;
    private final Timeliness timeliness;
    private final Function<String, Entry.@Nullable Outcome> ledger;

    /** The ids of writes that are admitted and have no outcome yet. */
    private final Set<String> running = new HashSet<>();

    public Admission(Policy policy, Timeliness timeliness, Function<String, Entry.@Nullable Outcome> ledger) {
        this.policy = policy;
        this.timeliness = timeliness;
        this.ledger = ledger;
    }

    /**
     * The ledger is asked first, so that the repeat of a write that ran is refused by no policy or deadline. An order
     * that is returned must come back through {@link #finished}.
     *
     * @param addressProblem why a reply could not be delivered as the headers ask
     * @throws Refusal if the request is not to be sent
     */
    public Decision admit(
            ConsumerRecord<byte[], byte[]> record, Subject subject, Request request, @Nullable Refusal addressProblem) {
        boolean write = policy.isWrite(request.getCommand());
        byte[] key = record.key();
        Digest content = write && key != null && key.length > 0 ? Digest.of(key, request) : null;
        if (content != null) {
            Entry.Outcome outcome = ledger.apply(request.getRequestId());
            if (outcome != null) {
                return stored(outcome, content, record, subject);
            }
        }
        if (addressProblem != null) {
            throw addressProblem;
        }

        CommandSpec spec = policy.allowed(request.getCommand());
        if (write && content == null) {
            throw new Refusal(
                    ErrorCode.MISSING_KEY,
                    "A write needs a record key, so that a retry reaches the same partition. Use the MSISDN.");
        }
        Command command = Policy.bind(spec, request.getParams());
        Order order = new Order(
                record,
                subject,
                policy.prepare(spec, command),
                request.getDeadline(),
                request.getStream(),
                content == null ? null : new Order.Write(request.getRequestId(), content, policy.describe(command)));
        timeliness.check(order);
        // A true repeat has the same key, and so waits its turn. This one's key differs, and with it the content.
        if (write && !running.add(request.getRequestId())) {
            throw reused();
        }
        return order;
    }

    public void finished(Order order) {
        Order.Write write = order.write();
        if (write != null) {
            running.remove(write.requestId());
        }
    }

    private static Decision stored(
            Entry.Outcome outcome, Digest content, ConsumerRecord<?, ?> record, Subject subject) {
        Stamp stamp = outcome.stamp();
        if (!stamp.content().equals(content)) {
            throw reused();
        }
        Reply reply = Wire.REPLY.read(outcome.reply());
        // After a takeover, the very record that ran is served from the ledger too, and that is no replay.
        reply.setReplayed(stamp.offset() != record.offset() || stamp.recordTime() != record.timestamp());
        reply.setSource(subject.source());
        return new Decision.Stored(reply);
    }

    private static Refusal reused() {
        return new Refusal(
                ErrorCode.ID_REUSED,
                "This requestId belongs to a write with another key, command or parameters. Give each write an id of its own.");
    }
}
