package io.smoibridge.simulator.prepaid;

import java.time.Clock;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The latest top-ups and recharges, refused ones too, and the query that lists them. It is unconfirmed: the query's name
 * and most of its columns are our own. Times are in the zone of the simulator's clock. The event loop owns it.
 */
final class OperationLog {
    private static final List<String> COLUMNS =
            List.of("TRADETIME", "OPERATION", "AMOUNT", "ERRORTYPE", "COMMENT", "OPERATOR", "BATCHNO", "SERIALNO");
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("yyyyMMddHHmmss", Locale.ROOT);
    private static final int CELL_LENGTH = 40;
    private static final int ROWS_IN_A_PART = 50;

    /** The cells are those after TRADETIME. */
    private record Line(
            LocalDateTime at,
            @Nullable String msisdn,
            @Nullable String type,
            List<String> cells) {}

    private final ArrayDeque<Line> lines = new ArrayDeque<>();
    private final int capacity;
    private final Clock clock;
    private LocalDateTime lostUntil = LocalDateTime.MIN;

    OperationLog(int capacity, Clock clock) {
        this.capacity = capacity;
        this.clock = clock;
    }

    /** The action, with each of its outcomes written to the log. */
    Function<Params, Outcome> logged(String operation, String amountParam, Function<Params, Outcome> action) {
        if (capacity == 0) {
            return action;
        }
        return params -> {
            Outcome outcome;
            try {
                outcome = action.apply(params);
            } catch (Refusal refusal) {
                outcome = refusal.outcome();
            }
            String amount = params.has(amountParam) ? cell(params, amountParam) : Long.toString(outcome.amount());
            add(params, operation, amount, outcome.retn());
            return outcome;
        };
    }

    private void add(Params params, String operation, String amount, int retn) {
        if (lines.size() == capacity) {
            lostUntil = lines.remove().at();
        }
        List<String> cells = List.of(
                operation,
                amount,
                Integer.toString(retn),
                cell(params, "COMMENT"),
                cell(params, "OPERATOR"),
                cell(params, "BATCHNO"),
                cell(params, "SERIALNO"));
        lines.add(
                new Line(LocalDateTime.now(clock).withNano(0), params.peek("MSISDN"), params.peek("CHRGTYPE"), cells));
    }

    /** Ends with {@code FINISHED=0} if the log no longer reaches back to STARTTIME. */
    Outcome list(Params params) {
        String msisdn = params.msisdn();
        LocalDateTime from = time(params, "STARTTIME");
        LocalDateTime to = time(params, "ENDTIME");
        String type = params.peek("TYPE");
        List<String> columns = params.has("ATTR") ? columns(params) : COLUMNS;
        List<List<String>> rows = new ArrayList<>();
        for (Iterator<Line> latestFirst = lines.descendingIterator(); latestFirst.hasNext(); ) {
            Line line = latestFirst.next();
            if (line.at().isBefore(from)) {
                break;
            }
            if (msisdn.equals(line.msisdn()) && !line.at().isAfter(to) && (type == null || type.equals(line.type()))) {
                rows.add(columns.stream().map(column -> cellOf(line, column)).toList());
            }
        }
        Collections.reverse(rows);
        return part(columns, rows, 0, from.isAfter(lostUntil));
    }

    private static Outcome part(List<String> columns, List<List<String>> rows, int first, boolean whole) {
        int end = Math.min(rows.size(), first + ROWS_IN_A_PART);
        boolean last = end == rows.size();
        return Outcome.success()
                .field("ROWNUM", rows.size())
                .field("FINISHED", last && whole ? 1 : 0)
                .table(columns, rows.subList(first, end))
                .nextPart(last ? null : () -> part(columns, rows, end, whole));
    }

    private static String cellOf(Line line, String column) {
        int index = COLUMNS.indexOf(column);
        return index == 0 ? TIME.format(line.at()) : line.cells().get(index - 1);
    }

    /** Like a database column, it keeps only the beginning. Signs that would break the table become blanks. */
    private static String cell(Params params, String name) {
        String text = Objects.requireNonNullElse(params.peek(name), "");
        return text.substring(0, Math.min(CELL_LENGTH, text.length())).replaceAll("[|&\"\\\\,;]", " ");
    }

    private static List<String> columns(Params params) {
        List<String> names = params.items("ATTR").stream()
                .map(item -> Params.single("ATTR", item).toUpperCase(Locale.ROOT))
                .distinct()
                .toList();
        if (!COLUMNS.containsAll(names)) {
            throw Params.wrong("ATTR", "names a column that the log lacks");
        }
        return names;
    }

    private static LocalDateTime time(Params params, String name) {
        try {
            return LocalDateTime.parse(params.text(name), TIME);
        } catch (DateTimeParseException e) {
            throw Params.wrong(name, "must be a time as yyyyMMddHHmmss");
        }
    }
}
