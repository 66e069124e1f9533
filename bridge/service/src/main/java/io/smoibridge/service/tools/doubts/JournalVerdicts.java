package io.smoibridge.service.tools.doubts;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.JournalEntry;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.doubts.UnrecordedDoubts;
import io.smoibridge.service.journal.Basis;
import io.smoibridge.service.journal.JournalRecords;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.Partitions;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.tools.scan.TopicScan;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** The journal's entries for the verdicts that a tool records. */
final class JournalVerdicts {
    private JournalVerdicts() {}

    /** None if there is no journal. */
    static List<ProducerRecord<byte[], byte[]>> of(
            ClusterConfig config, Catalogue catalogue, RecordFormats formats, List<Doubt> settled, Basis basis) {
        JournalRecords journal = JournalRecords.of(config, formats, KafkaClients.MAX_RECORD_BYTES, () -> catalogue);
        if (journal == null) {
            return List.of();
        }
        Map<List<String>, JournalEntry> earlier = earlierEntries(
                config,
                formats,
                journal.topic(),
                settled.stream().filter(UnrecordedDoubts::includes).toList());
        return settled.stream()
                .map(doubt -> {
                    JournalEntry entry = UnrecordedDoubts.includes(doubt)
                            ? earlier.get(name(doubt.getSource(), doubt.getKey(), doubt.getRequestId()))
                            : null;
                    return journal.verdict(
                            entry == null
                                    ? doubt
                                    : Doubt.newBuilder(doubt)
                                            .setSource(entry.getSource())
                                            .build(),
                            basis);
                })
                .toList();
    }

    /** The journal may have a write that the ledger has lost, under its offset in another cluster. A second key would book it twice. */
    private static Map<List<String>, JournalEntry> earlierEntries(
            ClusterConfig config, RecordFormats formats, String topic, List<Doubt> unrecorded) {
        Map<List<String>, JournalEntry> found = new HashMap<>();
        if (unrecorded.isEmpty()) {
            return found;
        }
        Set<List<String>> wanted = unrecorded.stream()
                .map(doubt -> name(doubt.getSource(), doubt.getKey(), doubt.getRequestId()))
                .collect(Collectors.toSet());
        Instant since = unrecorded.stream()
                .map(Doubt::getSentAt)
                .min(Comparator.naturalOrder())
                .orElseThrow()
                .minus(config.window().length());
        TopicScan.using(
                config,
                reader -> TopicScan.read(
                        reader,
                        TopicScan.since(reader, Partitions.of(reader, topic), since),
                        record -> {
                            JournalEntry entry = formats.readNow(Wire.JOURNAL_ENTRY, record);
                            List<String> name = name(entry.getSource(), entry.getKey(), entry.getRequestId());
                            if (wanted.contains(name)) {
                                found.put(name, entry);
                            }
                        },
                        passed -> true));
        return found;
    }

    private static List<String> name(Source source, @Nullable String key, String requestId) {
        return List.of(source.getTopic(), requireNonNullElse(key, "").replace("\"", ""), requestId);
    }
}
