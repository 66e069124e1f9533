package io.smoibridge.tests.simulation;

import io.smoibridge.harness.audit.Promise;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.forwarding.ForwardedCopies;
import io.smoibridge.simulator.JournalEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * What must hold whatever has happened to Kafka: no write has run twice, no reply that a caller could have read is untrue, and no write is
 * UNKNOWN without a doubt. Replies are matched to requests by their number, since offsets do not outlast a disaster.
 */
final class SafetyAudit {

    private record Heard(int number, Reply reply, long at) {}

    private final Site site;
    private final List<Request> sent;
    private final Set<Heard> heard = new LinkedHashSet<>();

    /** The ledger has forgotten earlier writes, so their doubts are lost if their topic is. */
    private long doubtsKeptSince;

    SafetyAudit(Site site, List<Request> sent) {
        this.site = site;
        this.sent = sent;
    }

    /** Before that Kafka is given up. */
    void leave(SimulatedKafka kafka) {
        doubtsKeptSince = site.world.millis() - site.setup.window().toMillis();
        keepReplies(kafka);
    }

    private void keepReplies(SimulatedKafka kafka) {
        kafka.readCommitted(Setup.NAMES.replies())
                .forEach(record -> heard.add(new Heard(
                        SimulatedCallers.numberOf(record), Wire.REPLY.read(record.value()), record.timestamp())));
    }

    /** The numbers of the callers' records in the present Kafka that have no reply there. */
    Set<Integer> unanswered() {
        Set<Integer> numbers = site.setup.requestTopics().stream()
                .flatMap(topic -> site.kafka.readCommitted(topic).stream())
                .filter(record -> ForwardedCopies.originalOfAny(record) == null)
                .map(SimulatedCallers::numberOf)
                .collect(Collectors.toCollection(TreeSet::new));
        site.kafka
                .readCommitted(Setup.NAMES.replies())
                .forEach(reply -> numbers.remove(SimulatedCallers.numberOf(reply)));
        return numbers;
    }

    List<String> breaches() {
        keepReplies(site.kafka);
        List<String> breaches = new ArrayList<>();
        Map<String, JournalEntry> ran = new HashMap<>();
        for (JournalEntry entry : site.smp.journal()) {
            if (entry.changed() && ran.putIfAbsent(entry.comment(), entry) != null) {
                breaches.add(Promise.NEVER_TWICE.title() + ": " + entry.comment() + " ran twice");
            }
        }
        for (Heard each : heard) {
            Request request = sent.get(each.number());
            if (request.getCommand().equals(Requests.TOP_UP)
                    && !isTrue(each, request, ran.get(request.getRequestId()))) {
                breaches.add(Promise.TRUE_ANSWER.title() + ": " + each + ", though the SMP ran "
                        + ran.get(request.getRequestId()));
            }
        }
        return breaches;
    }

    private boolean isTrue(Heard each, Request request, JournalEntry entry) {
        boolean ran =
                entry != null && entry.amount() == ((Number) request.getParams().get("INCRMENT")).longValue();
        Reply reply = each.reply();
        return switch (reply.getStatus()) {
            case SUCCEEDED ->
                ran && String.valueOf(entry.balance()).equals(reply.getParams().get("LASTBALANCE"));
            case REJECTED ->
                !ran
                        || site.smp.executedAt(entry) >= each.at()
                        || reply.getError().getCode().equals("TOO_OLD");
            case UNKNOWN -> true;
            default -> !ran;
        };
    }

    /** For a site that has healed. */
    List<String> undoubted() {
        Set<String> doubts = site.kafka.readCommitted(Setup.NAMES.doubts()).stream()
                .map(record -> Wire.DOUBT.read(record.value()).getRequestId())
                .collect(Collectors.toSet());
        Set<String> certain = new HashSet<>();
        Set<String> unknown = new TreeSet<>();
        for (ConsumerRecord<byte[], byte[]> record : site.kafka.readCommitted(Setup.NAMES.replies())) {
            Reply reply = Wire.REPLY.read(record.value());
            if (Requests.TOP_UP.equals(reply.getCommand())
                    && reply.getStatus() != Status.REJECTED
                    && record.timestamp() >= doubtsKeptSince) {
                (reply.getStatus() == Status.UNKNOWN ? unknown : certain).add(reply.getRequestId());
            }
        }
        Set<String> arrived = site.setup.requestTopics().stream()
                .flatMap(topic -> site.kafka.readCommitted(topic).stream())
                .map(record -> sent.get(SimulatedCallers.numberOf(record)).getRequestId())
                .collect(Collectors.toSet());
        return unknown.stream()
                .filter(id -> arrived.contains(id) && !doubts.contains(id) && !certain.contains(id))
                .map(id -> Promise.TRUE_ANSWER.title() + ": " + id + " ended UNKNOWN, and has no doubt")
                .toList();
    }
}
