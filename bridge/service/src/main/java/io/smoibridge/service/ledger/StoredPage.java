package io.smoibridge.service.ledger;

import io.smoibridge.service.config.DedupWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * A page as it was read from Kafka.
 *
 * @param appendedAt the record's timestamp, which a broker has set
 * @param header null if a release before 1.2.0 wrote the page
 */
public record StoredPage(
        Page page, PageRef ref, long appendedAt, @Nullable PageHeader header) {

    /** Null for a record that only says whose ledger this is. Throws {@link LedgerException} if it cannot be read. */
    public static @Nullable StoredPage of(ConsumerRecord<byte[], byte[]> record) {
        Page page = PageFormat.read(record.value());
        return page.isOwnersMark()
                ? null
                : new StoredPage(page, PageRef.of(record), record.timestamp(), PageHeader.of(record.headers()));
    }

    /**
     * For records that may have been aborted. One that cannot be read and has no page header is another program's, since every
     * release that writes no header writes a format that this one reads.
     */
    public static List<StoredPage> pagesAmong(List<ConsumerRecord<byte[], byte[]>> aborted) {
        List<StoredPage> pages = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : aborted) {
            try {
                Optional.ofNullable(of(record)).ifPresent(pages::add);
            } catch (LedgerException e) {
                if (PageHeader.of(record.headers()) != null) {
                    throw e;
                }
            }
        }
        return pages;
    }

    /** Why a ledger that ends in this page is not to be served from, if the page alone shows that. */
    public Optional<Flaw> flawAsLast(Uuid ledgerId, Uuid requestTopicId) {
        // All that an older page has is the id of its request topic, which a copy does not keep either.
        Progress progress = page.progress();
        boolean othersOffsets = progress != null && !progress.requestTopicId().equals(requestTopicId);
        return header == null && othersOffsets ? Optional.of(Flaw.COPY) : flaw(ledgerId);
    }

    Optional<Flaw> flaw(Uuid ledgerId) {
        if (header != null && !header.ledgerId().equals(ledgerId)) {
            return Optional.of(Flaw.COPY);
        }
        return is(PageHeader.Kind.RECOVERING) ? Optional.of(Flaw.HALF_RECOVERED) : Optional.empty();
    }

    public boolean isOfARecovery() {
        return header != null && header.kind() != PageHeader.Kind.SERVING;
    }

    boolean is(PageHeader.Kind kind) {
        return header != null && header.kind() == kind;
    }

    /** No write on this page or an earlier one was claimed later. A date that the broker's clock belies does not count. */
    long newestWrite(DedupWindow window) {
        long newest = Math.max(ref.writtenAt(), page.previous().writtenAt());
        return Math.min(newest, window.latestDate(appendedAt));
    }
}
