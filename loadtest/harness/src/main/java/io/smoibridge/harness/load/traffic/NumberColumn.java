package io.smoibridge.harness.load.traffic;

import io.smoibridge.codec.text.DelimitedText;
import io.smoibridge.codec.text.Printable;
import io.smoibridge.harness.load.traffic.Sheet.Row;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a sheet has its numbers. Balances and account ids are digits too, so it never goes by the look of the values.
 *
 * @param index from 0
 * @param headingLine 0 if no heading was recognised
 */
record NumberColumn(int index, long headingLine) {
    private static final List<Pattern> HEADINGS = List.of(
            Pattern.compile("msisdns?"), Pattern.compile("(subscriber|mobile|phone|telephone)(number|no)?s?|numbers?"));
    private static final Pattern LONG_NUMBER = Pattern.compile("\\+?\\d{7,}");
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

    /** Throws {@link IllegalArgumentException} unless one column is named, has a known heading, or stands alone. */
    static NumberColumn find(List<Row> head, @Nullable String named) {
        if (named != null && named.matches("[1-9]\\d{0,3}")) {
            return new NumberColumn(Integer.parseInt(named) - 1, 0);
        }
        if (named != null) {
            return headed(head, plain(DelimitedText.tidy(named))::equals)
                    .orElseThrow(() -> new IllegalArgumentException("no column is headed " + Printable.excerpt(named)
                            + ". Give --column a heading, or a position such as 2"));
        }
        int[] filled = head.stream()
                .flatMapToInt(row -> columns(row, cell -> !cell.isEmpty()))
                .distinct()
                .toArray();
        if (filled.length == 1) {
            return new NumberColumn(filled[0], 0);
        }
        return HEADINGS.stream()
                .flatMap(heading -> headed(head, heading.asMatchPredicate()).stream())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("it has several columns, and none is headed MSISDN."
                        + " Give --column a heading, or a position such as 2"));
    }

    private static Optional<NumberColumn> headed(List<Row> head, Predicate<String> heading) {
        boolean wide = head.stream().anyMatch(NumberColumn::isWide);
        for (Row row : head) {
            if (wide && !isWide(row)) {
                continue;
            }
            // Beside a number, a word such as "mobile" is data.
            if (row.cells().stream().anyMatch(LONG_NUMBER.asMatchPredicate())) {
                break;
            }
            int[] found = columns(row, cell -> heading.test(plain(cell))).toArray();
            if (found.length > 1) {
                throw new IllegalArgumentException("columns " + (found[0] + 1) + " and " + (found[1] + 1)
                        + " could both hold the numbers. Give --column one of these positions");
            }
            if (found.length == 1) {
                return Optional.of(new NumberColumn(found[0], row.line()));
            }
        }
        return Optional.empty();
    }

    /** A title, such as "Subscribers", stands alone in its row. */
    private static boolean isWide(Row row) {
        return columns(row, cell -> !cell.isEmpty()).count() > 1;
    }

    private static IntStream columns(Row row, Predicate<String> test) {
        return IntStream.range(0, row.cells().size()).filter(column -> test.test(row.cell(column)));
    }

    private static String plain(String heading) {
        return PUNCTUATION.matcher(heading.toLowerCase(Locale.ROOT)).replaceAll("");
    }
}
