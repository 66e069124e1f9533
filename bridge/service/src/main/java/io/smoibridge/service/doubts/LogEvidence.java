package io.smoibridge.service.doubts;

import io.smoibridge.codec.catalogue.SettleRule.Reading;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.text.Printable;
import io.smoibridge.schemas.DoubtState;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Weighs one answer from the SMP's log. One row can prove that a write ran. That it did not is shown only by the whole of
 * a complete log, and a mistake there pays twice, so anything odd in the answer leaves the doubt open.
 */
final class LogEvidence {

    private final Inquiry inquiry;
    private final List<Message> parts;
    private final Map<Reading, List<Map<String, String>>> rows = new EnumMap<>(Reading.class);
    private int rowCount;

    private LogEvidence(Inquiry inquiry, List<Message> parts) {
        this.inquiry = inquiry;
        this.parts = parts;
        for (Message part : parts) {
            for (Map<String, String> row : part.rows()) {
                Reading reading = inquiry.rule().read(row, inquiry.sent(), inquiry.token());
                rows.computeIfAbsent(reading, first -> new ArrayList<>()).add(row);
                rowCount++;
            }
        }
    }

    /** @param askedAt no later than the question was sent */
    static Finding weigh(Inquiry inquiry, Instant askedAt, List<Message> parts) {
        if (parts.isEmpty()) {
            return new Finding.NoAnswer("its answer did not come whole, or was over 1 MB");
        }
        for (Message part : parts) {
            if (part.retn() == null || !part.understood()) {
                return new Finding.NoAnswer("its answer could not be read");
            }
            if (part.retn() != 0) {
                return new Finding.NoAnswer("the SMP answered RETN=" + part.retn());
            }
        }
        return new LogEvidence(inquiry, parts).weigh(askedAt);
    }

    private Finding weigh(Instant askedAt) {
        if (rows.containsKey(Reading.UNREADABLE)) {
            return new Finding.Unclear(
                    "a row lacks one of the columns " + inquiry.rule().columns());
        }
        if (rows.containsKey(Reading.UNEXPECTED)) {
            return new Finding.Unclear("the rule does not explain the row " + show(Reading.UNEXPECTED));
        }
        if (count(Reading.APPLIED) > 1) {
            return new Finding.Unclear("several rows show it as applied");
        }
        if (count(Reading.APPLIED) == 1) {
            return new Finding.Verdict(DoubtState.APPLIED, "has the row " + show(Reading.APPLIED));
        }
        // A refusal waits too, since it may be that of an earlier send of the same request.
        Instant completeAt = inquiry.completeAt();
        if (completeAt == null || askedAt.isBefore(completeAt)) {
            return new Finding.NotYet();
        }
        String gap = gap();
        if (gap != null) {
            return new Finding.Unclear(gap);
        }
        String found = rows.containsKey(Reading.REFUSED)
                ? "has only the refusal " + show(Reading.REFUSED)
                : "has " + inquiry.token() + " in none of its " + rowCount + " rows";
        return new Finding.Verdict(
                DoubtState.NOT_APPLIED,
                found + ", and the log was complete by " + completeAt.truncatedTo(ChronoUnit.SECONDS));
    }

    /** Why the write might have run although no row says so, or null. */
    private @Nullable String gap() {
        if (!isWhole()) {
            return "the answer may not hold all rows";
        }
        if (rows.containsKey(Reading.LOOKALIKE)) {
            return "a row without any token could be this write: " + show(Reading.LOOKALIKE);
        }
        Pattern token = Pattern.compile(inquiry.token(), Pattern.CASE_INSENSITIVE);
        long mentions = parts.stream()
                .flatMap(part -> token.matcher(part.text()).results())
                .count();
        return mentions > count(Reading.REFUSED) ? "the answer has its token where the rule does not look" : null;
    }

    /** ROWNUM may count the rows of its part or of all parts. With no row, something must show that a table was meant. */
    private boolean isWhole() {
        Message last = parts.get(parts.size() - 1);
        boolean finished = number(last, "FINISHED", 1) == 1;
        boolean counted = number(last, "ROWNUM", rowCount) == rowCount
                || parts.stream()
                        .allMatch(part ->
                                number(part, "ROWNUM", -1) == part.rows().size());
        boolean firstCountMet = number(parts.get(0), "ROWNUM", 0) <= rowCount;
        boolean table = rowCount > 0
                || last.params().containsKey("ROWNUM")
                || last.text().toUpperCase(Locale.ROOT).matches("(?s).*\\bATTR\\s*=.*");
        return finished
                && counted
                && firstCountMet
                && table
                && rowCount < inquiry.rule().rowLimit();
    }

    /** What is no count reads as one that nothing can meet. */
    private static long number(Message part, String name, long absent) {
        String text = part.params().get(name);
        if (text == null) {
            return absent;
        }
        return text.matches("[0-9]{1,18}") ? Long.parseLong(text) : Long.MAX_VALUE;
    }

    private int count(Reading reading) {
        return rows.getOrDefault(reading, List.of()).size();
    }

    /** The rule's columns alone, since any other could hold a secret. */
    private String show(Reading reading) {
        Map<String, String> row = Objects.requireNonNull(rows.get(reading)).get(0);
        return inquiry.rule().columns().stream()
                .map(column -> column + "=" + Printable.excerpt(row.getOrDefault(column, "")))
                .collect(Collectors.joining(", "));
    }
}
