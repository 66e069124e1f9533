package io.smoibridge.service.recovery;

import io.smoibridge.schemas.registry.RegistryUnavailableException;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.forwarding.ForwardedCopies;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Flaw;
import io.smoibridge.service.ledger.StoredPage;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.TopicFacts;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;

/**
 * Judges a route whose ledger the group's offsets do not name. Such a ledger must end in pages of its own, or be that of a first start. A
 * first start is the one case with no history, so any sign of an earlier life makes it none.
 */
public final class LedgerOrigin {
    /** How much of a partition is searched for a sign, at each of two places. */
    private static final int SAMPLE = 10_000;

    private final Cluster cluster;
    private final Route route;
    private final RecordFormats formats;
    private final long recentFrom;
    private final Consumer<String> warnings;

    /** @param warnings hears of what could not be looked at */
    public LedgerOrigin(
            Cluster cluster,
            Route route,
            RecordFormats formats,
            DedupWindow window,
            Time time,
            Consumer<String> warnings) {
        this.cluster = cluster;
        this.route = route;
        this.formats = formats;
        this.recentFrom = time.millis() - window.retention().toMillis();
        this.warnings = warnings;
    }

    /** Takes any sign of an earlier life that Kafka does not show for this route. */
    public Optional<Flaw> flaw(@Nullable String otherSign) {
        TopicFacts ledger = cluster.topics().get(route.ledger());
        TopicFacts requests = cluster.topics().get(route.requests());
        if (ledger != null && isNamedByCommits(ledger)) {
            return Optional.empty();
        }
        List<StoredPage> last = lastPages();
        if (ledger != null && !last.isEmpty()) {
            return last.stream()
                    .flatMap(page ->
                            page.flawAsLast(ledger.id(), requests == null ? Uuid.ZERO_UUID : requests.id()).stream())
                    .findFirst();
        }
        // Another instance may have made its first start meanwhile, and left those signs.
        return signOfEarlierLife()
                .or(() -> Optional.ofNullable(otherSign))
                .filter(sign -> lastPages().isEmpty())
                .map(sign -> Flaw.of("has no pages, though " + sign));
    }

    private boolean isNamedByCommits(TopicFacts ledger) {
        return cluster.commits().entrySet().stream()
                .filter(commit -> commit.getKey().topic().equals(route.requests()))
                .flatMap(commit -> CommitMetadata.parse(commit.getValue()).stream())
                .anyMatch(commit -> commit.ledgerId().equals(ledger.id().toString()));
    }

    private List<StoredPage> lastPages() {
        return cluster.partitions(route.ledger()).stream()
                .flatMap(partition -> lastPage(partition).stream())
                .toList();
    }

    /** Owners' marks may follow it. */
    private Optional<StoredPage> lastPage(TopicPartition partition) {
        long start = cluster.start(partition);
        long end = cluster.end(partition, IsolationLevel.READ_UNCOMMITTED);
        for (long step = 8; end > start; end -= step, step = Math.min(4 * step, 512)) {
            List<StoredPage> pages =
                    StoredPage.pagesAmong(cluster.readUncommitted(partition, Math.max(start, end - step), end));
            if (!pages.isEmpty()) {
                return Optional.of(pages.get(pages.size() - 1));
            }
        }
        return Optional.empty();
    }

    private Optional<String> signOfEarlierLife() {
        if (hasRecent(route.requests(), recentFrom, record -> ForwardedCopies.originalOfAny(record) != null)) {
            return Optional.of("a bridge has forwarded requests in " + route.requests());
        }
        OptionalLong waitingSince = cluster.partitions(route.requests()).stream()
                .flatMapToLong(partition -> cluster.oldest(partition).stream())
                .min();
        try {
            if (hasRecent(route.replies(), Math.max(recentFrom, waitingSince.orElse(0)), this::answersRoute)) {
                return Optional.of(route.replies() + " has replies to requests of " + route.requests());
            }
        } catch (AuthorizationException | RegistryUnavailableException e) {
            if (waitingSince.isPresent()) {
                warnings.accept(route.requests() + " has requests and a new ledger, and " + route.replies()
                        + " cannot be read to see" + " whether they have run elsewhere: " + KafkaErrors.describe(e)
                        + ". They count as new.");
            }
        }
        return Optional.empty();
    }

    private boolean answersRoute(ConsumerRecord<byte[], byte[]> record) {
        try {
            return formats.readNow(Wire.REPLY, record).getSource().getTopic().equals(route.requests());
        } catch (BadRecordException e) {
            return false;
        }
    }

    /** Looks at each partition from that time on, and at its end. */
    private boolean hasRecent(String topic, long from, Predicate<ConsumerRecord<byte[], byte[]>> wanted) {
        AtomicBoolean found = new AtomicBoolean();
        Consumer<ConsumerRecord<byte[], byte[]>> examine = record -> {
            if (!found.get() && record.timestamp() >= recentFrom && wanted.test(record)) {
                found.set(true);
            }
        };
        for (TopicPartition partition : cluster.partitions(topic)) {
            long end = found.get() ? 0 : cluster.end(partition, IsolationLevel.READ_COMMITTED);
            if (end > 0) {
                long first = cluster.offsetAt(partition, from);
                cluster.read(partition, first, Math.min(first + SAMPLE, end - SAMPLE), examine);
                cluster.read(partition, Math.max(cluster.start(partition), end - SAMPLE), end, examine);
            }
        }
        return found.get();
    }
}
