package io.smoibridge.service.ledger;

import io.smoibridge.service.config.DedupWindow;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * The text beside each committed offset. It names the ledger, so that a ledger that was made anew is noticed. With
 * format 2 it also names the transaction's last page, so that a lost one is noticed, and shows the partition's homes to
 * the other instances.
 *
 * @param page 0 with format 1
 * @param writtenAt in epoch milliseconds; 0 with format 1
 * @param windowMillis the {@code dedup-window} at that time; 0 before 1.2.0
 * @param passed lies past the committed offset while the partition holds callers' records back: all others below it are answered.
 *     Otherwise it is 0.
 */
public record CommitMetadata(
        String ledgerId,
        long page,
        long writtenAt,
        @Nullable Homes homes,
        long windowMillis,
        long passed) {

    private static final String VERSION_1 = "smoi-bridge/1 ledger=";
    private static final String VERSION_2 = "smoi-bridge/2 ledger=";

    /** Later versions keep these fields and may add more. */
    private static final Pattern FIELDS = Pattern.compile("smoi-bridge/\\d+ ledger=(\\S+)"
            + "(?: page=(\\d{1,18}) at=(\\d{1,18})(?: base=(\\d{1,9}) counts=([\\d,]+) since=(\\d{1,18}))?"
            + "(?: window=(\\d{1,18}))?(?: passed=(\\d{1,18}))?)?");

    /** Kafka allows 4,096 characters. */
    private static final int MOST_COUNTS = 100;

    /** The text of format 1. */
    public static String of(Uuid ledgerId) {
        return VERSION_1 + ledgerId;
    }

    /** Empty for another program's text, and for none. */
    public static Optional<CommitMetadata> parse(String text) {
        Matcher fields = FIELDS.matcher(text);
        if (!fields.lookingAt()) {
            return Optional.empty();
        }
        if (fields.group(2) == null) {
            return Optional.of(new CommitMetadata(fields.group(1), Page.UNNUMBERED, 0, null, 0, 0));
        }
        Homes homes = fields.group(4) == null
                ? null
                : new Homes(
                        Integer.parseInt(fields.group(4)),
                        Stream.of(fields.group(5).split(",", -1))
                                .map(Integer::valueOf)
                                .toList(),
                        Long.parseLong(fields.group(6)));
        return Optional.of(new CommitMetadata(
                fields.group(1), number(fields, 2), number(fields, 3), homes, number(fields, 7), number(fields, 8)));
    }

    private static long number(Matcher fields, int group) {
        return fields.group(group) == null ? 0 : Long.parseLong(fields.group(group));
    }

    public static Optional<CommitMetadata> parse(@Nullable OffsetAndMetadata commit) {
        return commit == null ? Optional.empty() : parse(commit.metadata());
    }

    public static boolean namesAnotherLedger(String text, Uuid ledgerId) {
        return parse(text)
                .filter(own -> !own.ledgerId().equals(ledgerId.toString()))
                .isPresent();
    }

    /** Empty metadata is not foreign: an offset reset leaves it in place of the bridge's own. */
    public static boolean isForeign(String text) {
        return !text.isEmpty() && !text.startsWith("smoi-bridge/");
    }

    public boolean isFormat2() {
        return page != Page.UNNUMBERED;
    }

    /** The latest date that a repeat can have, of a write on the page that it names. */
    long lastRepeat(DedupWindow window) {
        return new Page.Predecessor(
                        writtenAt,
                        windowMillis > 0 ? windowMillis : window.length().toMillis())
                .lastRepeat(window);
    }

    public String text() {
        if (!isFormat2()) {
            return VERSION_1 + ledgerId;
        }
        return VERSION_2 + ledgerId + " page=" + page + " at=" + writtenAt + (homes == null ? "" : text(homes))
                + (windowMillis > 0 ? " window=" + windowMillis : "") + (passed > 0 ? " passed=" + passed : "");
    }

    private static String text(Homes homes) {
        String counts = homes.counts().stream()
                .skip(Math.max(0, homes.counts().size() - MOST_COUNTS))
                .map(String::valueOf)
                .collect(Collectors.joining(","));
        return " base=" + homes.base() + " counts=" + counts + " since=" + homes.since();
    }
}
