package io.smoibridge.harness.audit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.JournalEntry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The audit of a chaos run in which Kafka lost records: through the abort of a hanging transaction, or a fail-over to a
 * copy. The requests that such a loss caught are judged as {@link Shaken}, and all others as {@link Audit} would. Run it
 * once, when the callers have their replies.
 */
public final class RecoveryAudit {
    private static final String FORWARDED = "smoi-forwarded";

    private final String firstSite;
    private final Names names;
    private final Evidence evidence = new Evidence();
    private final ShakenEvidence shaken = new ShakenEvidence();
    private final Set<Write> caught = new HashSet<>();
    private final Losses losses = new Losses();
    private final List<Predicate<ConsumerRecord<?, ?>>> aborted = new ArrayList<>();
    private final List<Predicate<ConsumerRecord<?, ?>>> recovered = new ArrayList<>();
    private @Nullable Copy copy;
    private long firstOfSecondSite = Long.MAX_VALUE;

    public RecoveryAudit(String firstSite, Names names) {
        this.firstSite = firstSite;
        this.names = names;
    }

    /** These request records were in flight when a transaction hung, and may have no reply or two. */
    public void abortedByHand(Predicate<ConsumerRecord<?, ?>> records) {
        aborted.add(records);
    }

    /** The same where {@code recover} mended it, so each is due its one reply. */
    public void recovered(Predicate<ConsumerRecord<?, ?>> records) {
        recovered.add(records);
    }

    /** The SMP had run so many commands for the first site. */
    public void failedOver(Copy second, long journalSize) {
        copy = second;
        firstOfSecondSite = journalSize;
    }

    public RecoveryAudit memory(String what, long peakBytes, long limitBytes) {
        evidence.memory(what, peakBytes, limitBytes);
        return this;
    }

    public Findings run(Iterable<JournalEntry> journal) {
        findCaught();
        readRequests(firstSite, this::firstSiteRequest);
        read(firstSite, names.replies(), record -> reply(Site.FIRST, record, Wire.REPLY.read(record.value())));
        read(firstSite, names.doubts(), record -> doubt(Site.FIRST, record));
        if (copy != null) {
            readSecondSite(copy);
        }
        Findings others = evidence.judge(() -> StreamSupport.stream(journal.spliterator(), false)
                .filter(entry ->
                        !shaken.executed(entry.sequence() < firstOfSecondSite ? Site.FIRST : Site.SECOND, entry))
                .iterator());
        return shaken.judge(others, losses);
    }

    /** After {@link #run}, a sentence for each kind of loss that was allowed. */
    public List<String> losses() {
        List<String> lines = new ArrayList<>();
        if (!aborted.isEmpty()) {
            lines.add(losses.ofAborts());
        }
        if (copy != null) {
            lines.add(losses.ofFailOver());
        }
        return lines;
    }

    private void findCaught() {
        readRequests(firstSite, record -> {
            if (isAmong(aborted, record) || isAmong(recovered, record) || isCopiedInPart(record)) {
                caught.add(Write.of(Wire.REQUEST.read(record.value())));
            }
        });
        Copy second = copy;
        if (second != null) {
            read(firstSite, names.doubts(), record -> catchDoubt(record, second.has(record)));
            read(second.bootstrapServers, names.doubts(), record -> catchDoubt(record, second.isCopied(record)));
        }
    }

    private boolean isCopiedInPart(ConsumerRecord<byte[], byte[]> record) {
        if (copy == null) {
            return false;
        }
        Request request = Wire.REQUEST.read(record.value());
        boolean lacksClaim = request.getCommand().equals(Requests.TOP_UP)
                && request.getDeadline() == null
                && !copy.hasClaim(Write.of(request));
        return lacksClaim || !copy.has(record) || !copy.hasReplyTo(placeOf(record));
    }

    private void catchDoubt(ConsumerRecord<byte[], byte[]> record, boolean atBothSites) {
        if (!atBothSites) {
            caught.add(Write.of(Wire.DOUBT.read(record.value())));
        }
    }

    private void firstSiteRequest(ConsumerRecord<byte[], byte[]> record) {
        Due first = isAmong(aborted, record) ? Due.AT_MOST_TWO : copy == null ? Due.ONE : Due.AT_MOST_ONE;
        boolean leftToSecond = copy != null && copy.has(record) && !copy.hasReplyTo(placeOf(record));
        request(placeOf(record), record, first, leftToSecond ? Due.ONE : Due.NONE);
    }

    private void readSecondSite(Copy second) {
        readRequests(second.bootstrapServers, record -> {
            if (!second.isCopied(record)) {
                request(second.locate(placeOf(record)), record, Due.NONE, Due.ONE);
            }
        });
        read(second.bootstrapServers, names.replies(), record -> {
            if (!second.isCopied(record)) {
                Reply reply = Wire.REPLY.read(record.value());
                reply.setSource(second.locate(reply.getSource()));
                reply(Site.SECOND, record, reply);
            }
        });
        read(second.bootstrapServers, names.doubts(), record -> doubt(Site.SECOND, record));
    }

    private void request(Source place, ConsumerRecord<byte[], byte[]> record, Due first, Due second) {
        Request request = Wire.REQUEST.read(record.value());
        Write name = Write.of(request);
        if (caught.contains(name)) {
            Shaken.Copied copied = first == Due.NONE ? Shaken.Copied.NO_FAIL_OVER : copiedOf(name);
            shaken.request(place, keyOf(record), request, copied, first, second);
        } else {
            evidence.request(place, keyOf(record), request);
        }
    }

    private Shaken.Copied copiedOf(Write write) {
        if (copy == null) {
            return Shaken.Copied.NO_FAIL_OVER;
        } else if (copy.hasClaim(write)) {
            return Shaken.Copied.CLAIM;
        }
        return copy.hasRequest(write) ? Shaken.Copied.REQUEST_ONLY : Shaken.Copied.NOTHING;
    }

    private void reply(Site site, ConsumerRecord<byte[], byte[]> record, Reply reply) {
        if (!shaken.reply(site, keyOf(record), reply)) {
            evidence.reply(keyOf(record), reply);
        }
    }

    private void doubt(Site site, ConsumerRecord<byte[], byte[]> record) {
        Doubt doubt = Wire.DOUBT.read(record.value());
        if (!shaken.doubt(site, doubt)) {
            evidence.doubt(new String(record.key(), UTF_8), doubt);
        }
    }

    private void readRequests(String bootstrapServers, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        read(bootstrapServers, names.requests(), record -> {
            if (record.headers().lastHeader(FORWARDED) == null) {
                each.accept(record);
            }
        });
    }

    private static void read(String bootstrapServers, String topic, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        try (TopicReader reader = new TopicReader(bootstrapServers, topic)) {
            reader.readToEnd(each);
        }
    }

    private static boolean isAmong(List<Predicate<ConsumerRecord<?, ?>>> groups, ConsumerRecord<?, ?> record) {
        return groups.stream().anyMatch(group -> group.test(record));
    }

    private static Source placeOf(ConsumerRecord<?, ?> record) {
        return new Source(record.topic(), record.partition(), record.offset());
    }

    private static String keyOf(ConsumerRecord<byte[], byte[]> record) {
        return new String(record.key(), ISO_8859_1);
    }
}
