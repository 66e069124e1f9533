package io.smoibridge.service.tools.books;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.catalogue.WriteTag;
import io.smoibridge.codec.text.DelimitedText;
import io.smoibridge.codec.text.Printable;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.config.ExportFormat;
import io.smoibridge.service.kafka.Texts;
import io.smoibridge.service.tools.doubts.sheet.Cells;
import io.smoibridge.service.tools.doubts.sheet.SheetFile;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of one command in an export: how they are read, and how they compare with writes. For one thread. */
final class LogLayout {
    static final String SUBSCRIBER = "MSISDN";

    /** The end of a number, which a country code leaves alone. */
    private static final int SUBSCRIBER_TAIL = 7;

    private static final int LONGEST_CELL = 1_000;
    private static final Pattern NO_VALUE = Pattern.compile("(?i)|#.*|n/?a|null|nan|-");

    private final ExportFormat format;
    private final ExportFormat.Rows rows;
    private final List<String> fields;
    private final LogTimes times;

    LogLayout(ExportFormat format, ExportFormat.Rows rows) {
        this.format = format;
        this.rows = rows;
        this.fields = List.copyOf(rows.match().keySet());
        this.times = new LogTimes(format.timeFormat(), format.zone());
    }

    String command() {
        return rows.command();
    }

    List<String> fields() {
        return fields;
    }

    /** The field in which no two writes agree, whoever sent them. */
    @Nullable
    String unique() {
        return rows.unique();
    }

    boolean isOnlyBridge() {
        return rows.onlyBridge();
    }

    List<String> headings() {
        return Stream.of(
                        rows.match().values().stream(),
                        rows.where().keySet().stream(),
                        format.time().stream(),
                        Stream.ofNullable(format.resultColumn()))
                .flatMap(Function.identity())
                .distinct()
                .toList();
    }

    boolean passesWhere(SheetFile.Row row) {
        for (Map.Entry<String, String> where : rows.where().entrySet()) {
            if (!isAmong(cell(row, where.getKey()), List.of(where.getValue()))) {
                return false;
            }
        }
        return true;
    }

    /** Throws {@link IllegalArgumentException} if it is wrong. */
    LogRow read(SheetFile.Row row, String file) {
        List<String> cells = new ArrayList<>(fields.size());
        for (String column : rows.match().values()) {
            cells.add(cell(row, column));
            if (Cells.isScientific(cells.get(cells.size() - 1))) {
                throw new IllegalArgumentException(
                        column + " is in scientific notation, which drops digits. Use the file as the SMP wrote it");
            }
        }
        try {
            String time = format.time().size() == 1
                    ? cell(row, format.time().get(0))
                    : cell(row, format.time().get(0)) + " "
                            + cell(row, format.time().get(1));
            return new LogRow(
                    file,
                    row.line(),
                    times.read(time, row.isInWorkbook()),
                    cells,
                    format.resultColumn() == null ? "" : cell(row, format.resultColumn()));
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("in " + String.join(" and ", format.time()) + ", " + e.getMessage(), e);
        }
    }

    /** {@code OPEN} for a result that is in neither list. */
    DoubtState meaning(LogRow row) {
        if (format.resultColumn() == null || isAmong(row.result(), format.succeeded())) {
            return DoubtState.APPLIED;
        }
        return isAmong(row.result(), format.failed()) ? DoubtState.NOT_APPLIED : DoubtState.OPEN;
    }

    String describeResult(LogRow row) {
        return format.resultColumn() == null
                ? "in a log of successes"
                : "with " + format.resultColumn() + "=" + Printable.excerpt(row.result());
    }

    /** A write and its row have the same: the token, or else the unique value, or else the end of the number. */
    String groupOf(Write write) {
        String token = tokenOf(write);
        return token != null ? token : group(field -> write.toldSmp(field) ? requireNonNull(write.value(field)) : "");
    }

    String groupOf(LogRow row) {
        String token = tokenOf(row);
        return token != null ? token : group(field -> cell(row, field));
    }

    /** Of a write whose unique value is this. */
    String groupOfUnique(String value) {
        return WriteTag.startsWithToken(value) ? token(value) : "=" + Cells.blurred(value);
    }

    /** Whether the group is that of a token or a unique value, and so needs no time to tie a row to a write. */
    static boolean isIdentity(String group) {
        return !group.startsWith("~");
    }

    static boolean isToken(String group) {
        return group.startsWith("SB");
    }

    /** The fields in which the row does not say what the write sent. A token stands for all of its own text, which an export may cut or garble. */
    List<String> differences(LogRow row, Write write) {
        List<String> differing = List.of();
        for (int i = 0; i < fields.size(); i++) {
            if (!says(fields.get(i), row.cells().get(i), write)) {
                differing = Stream.concat(differing.stream(), Stream.of(fields.get(i)))
                        .toList();
            }
        }
        return differing;
    }

    /** Whether a country code, another unit, a cut or an illegible cell could have made the row of the write. */
    boolean resembles(LogRow row, Write write) {
        return fields.stream().allMatch(field -> {
            String value = write.value(field);
            String cell = cell(row, field);
            if (value == null || field.equals(unique()) || !Cells.isNumeric(value) || !Cells.isNumeric(cell)) {
                return true;
            }
            return field.equals(SUBSCRIBER)
                    ? tail(cell).equals(tail(value))
                    : significant(cell).equals(significant(value));
        });
    }

    /** Null if the subscriber is not matched, or cannot be read. */
    @Nullable
    String subscriberOf(LogRow row) {
        return fields.contains(SUBSCRIBER) && Cells.isNumeric(cell(row, SUBSCRIBER))
                ? tail(cell(row, SUBSCRIBER))
                : null;
    }

    static String tail(String number) {
        String digits = national(number, "");
        return digits.substring(Math.max(0, digits.length() - SUBSCRIBER_TAIL));
    }

    /** In the write's unit. Null if no amount is matched, or it cannot be read. */
    @Nullable
    BigDecimal amountOf(LogRow row) {
        return Write.AMOUNTS.stream()
                .filter(fields::contains)
                .findFirst()
                .map(field -> scaled(field, cell(row, field)))
                .orElse(null);
    }

    String cell(LogRow row, String field) {
        return row.cells().get(fields.indexOf(field));
    }

    private boolean says(String field, String cell, Write write) {
        String value = write.toldSmp(field) ? write.value(field) : null;
        if (WriteTag.startsWithToken(cell) && token(cell).equals(tokenOf(write))) {
            return true;
        }
        if (value == null) {
            // The log of a voucher has its amount, though the write had none.
            return !field.equals(unique()) || NO_VALUE.matcher(cell).matches();
        }
        if (field.equals(SUBSCRIBER)) {
            return cell.equals(value)
                    || (Cells.isNumeric(cell)
                            && national(cell, format.countryCode()).equals(national(value, format.countryCode())));
        }
        if (!rows.scale().containsKey(field) && Cells.says(cell, value)) {
            return true;
        }
        BigDecimal number = field.equals(unique()) ? null : scaled(field, cell);
        return number != null && number.toPlainString().equals(value);
    }

    private @Nullable BigDecimal scaled(String field, String cell) {
        BigDecimal number = Cells.number(cell);
        return number == null
                ? null
                : number.multiply(BigDecimal.valueOf(rows.scale().getOrDefault(field, 1)))
                        .stripTrailingZeros();
    }

    private String group(UnaryOperator<String> values) {
        String unique = unique();
        if (unique != null && !NO_VALUE.matcher(values.apply(unique)).matches()) {
            return groupOfUnique(values.apply(unique));
        }
        return fields.contains(SUBSCRIBER)
                ? "~" + tail(values.apply(SUBSCRIBER))
                : fields.stream()
                        .filter(field -> !field.equals(unique))
                        .map(field -> significant(values.apply(field)))
                        .collect(Collectors.joining("\n", "~", ""));
    }

    private @Nullable String tokenOf(Write write) {
        for (String field : fields) {
            for (String value : write.toldSmp(field)
                    ? List.of(requireNonNull(write.value(field)))
                    : field.equals(Write.REQUEST_ID) ? write.params().values() : List.<String>of()) {
                if (value.startsWith("SB") && WriteTag.startsWithToken(value)) {
                    return token(value);
                }
            }
        }
        return null;
    }

    private static @Nullable String tokenOf(LogRow row) {
        for (String cell : row.cells()) {
            if (cell.regionMatches(true, 0, "SB", 0, 2) && WriteTag.startsWithToken(cell)) {
                return token(cell);
            }
        }
        return null;
    }

    private static String token(String text) {
        return text.substring(0, WriteTag.TOKEN_LENGTH).toUpperCase(Locale.ROOT);
    }

    /** The digits, without leading zeros and the country code. */
    private static String national(String number, String countryCode) {
        StringBuilder digits = new StringBuilder(number.length());
        int end = number.endsWith(".0") || number.endsWith(",0")
                ? number.length() - 2
                : number.endsWith(".00") || number.endsWith(",00") ? number.length() - 3 : number.length();
        for (int i = 0; i < end; i++) {
            char c = number.charAt(i);
            if (c >= (digits.isEmpty() ? '1' : '0') && c <= '9') {
                digits.append(c);
            }
        }
        boolean prefixed =
                digits.length() >= countryCode.length() + SUBSCRIBER_TAIL && digits.indexOf(countryCode) == 0;
        return digits.substring(prefixed ? countryCode.length() : 0);
    }

    /** The same in any unit that is a power of ten, and with either sign. */
    private static String significant(String text) {
        return Cells.isNumeric(text) ? text.replaceAll("\\D", "").replaceAll("^0+|0+$", "") : "";
    }

    private static String cell(SheetFile.Row row, String column) {
        return Texts.beginning(Cells.unmarked(row.cell(column)), LONGEST_CELL);
    }

    private static boolean isAmong(String cell, List<String> values) {
        for (String value : values) {
            if (cell.equalsIgnoreCase(value) || Cells.says(cell, DelimitedText.tidy(value))) {
                return true;
            }
        }
        return false;
    }
}
