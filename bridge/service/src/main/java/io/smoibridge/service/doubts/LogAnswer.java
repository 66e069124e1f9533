package io.smoibridge.service.doubts;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.catalogue.SettleRule;
import io.smoibridge.codec.catalogue.SettleRule.Reading;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.text.Printable;
import io.smoibridge.schemas.DoubtState;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One answer from the SMP's log, as evidence about the write that was asked about. */
final class LogAnswer implements Evidence {
    /** Of a doubt that only has to wait. */
    static final String NOT_YET = "The log may not be complete yet.";

    /** Of a doubt that waits for the questions about the writes around it. */
    static final String UNWITNESSED = "The log has not shown the writes around it.";

    private static final Pattern COUNT = Pattern.compile("\\w*(NUM|NUMOF|TOTAL|COUNT|CNT|ROWS)\\w*");
    private static final Pattern ATTR = Pattern.compile("(?i)\\bATTR\\s*=\\s*(\"[^\"]*\"|[^,;]*)");
    private static final Pattern RESULT = Pattern.compile("(?i)\\bRESULT\\s*=");

    private final Inquiry inquiry;
    private final Instant askedAt;
    private final List<Message> parts;
    private final boolean witnessed;
    private final Map<Reading, List<Map<String, String>>> rows = new EnumMap<>(Reading.class);
    private int rowCount;

    /**
     * Takes an answer that has no {@link #failure}.
     *
     * @param askedAt no later than the question was sent
     * @param witnessed whether the log has just shown the writes around this one
     */
    LogAnswer(Inquiry inquiry, Instant askedAt, List<Message> parts, boolean witnessed) {
        this.inquiry = inquiry;
        this.askedAt = askedAt;
        this.parts = withColumns(parts);
        this.witnessed = witnessed;
        for (Message part : this.parts) {
            for (Map<String, String> row : part.rows()) {
                Reading reading = inquiry.rule().read(row, inquiry.sent(), inquiry.token());
                rows.computeIfAbsent(reading, first -> new ArrayList<>()).add(row);
                rowCount++;
            }
        }
    }

    /** Why the parts are no answer at all. */
    static Optional<String> failure(SettleRule rule, List<Message> parts) {
        if (parts.isEmpty()) {
            return Optional.of("its answer did not come whole, or was over 1 MB");
        }
        for (Message part : withColumns(parts)) {
            if (part.retn() == null || !part.understood()) {
                return Optional.of("its answer could not be read");
            }
            if (part.retn() != 0 && !(parts.size() == 1 && rule.meansNoRows(part.retn()))) {
                return Optional.of("the SMP answered RETN=" + part.retn()
                        + " (if that means an empty log, give the rule empty-retn)");
            }
        }
        return Optional.empty();
    }

    /** An SMP may name the columns in the first part alone. */
    private static List<Message> withColumns(List<Message> parts) {
        Matcher columns = ATTR.matcher(parts.get(0).text());
        if (!columns.find()) {
            return parts;
        }
        return parts.stream()
                .map(part -> ATTR.matcher(part.text()).find()
                        ? part
                        : MmlParser.parseMessage(RESULT.matcher(part.text())
                                .replaceFirst(Matcher.quoteReplacement(columns.group() + ", RESULT="))))
                .toList();
    }

    boolean showsApplied() {
        return rows.containsKey(Reading.APPLIED);
    }

    @Override
    public List<Row> rows() {
        List<Row> own = new ArrayList<>();
        all(Reading.UNREADABLE)
                .forEach(row -> own.add(new Row(
                        DoubtState.OPEN,
                        "A row lacks one of the columns " + inquiry.rule().columns() + ".")));
        all(Reading.UNEXPECTED)
                .forEach(row -> own.add(new Row(DoubtState.OPEN, "The rule does not explain the row " + show(row))));
        all(Reading.APPLIED).forEach(row -> own.add(new Row(DoubtState.APPLIED, "It has the row " + show(row))));
        all(Reading.REFUSED)
                .forEach(row -> own.add(new Row(DoubtState.NOT_APPLIED, "It has only the refusal " + show(row))));
        return own;
    }

    @Override
    public boolean refusalIsFinal() {
        return false;
    }

    @Override
    public Optional<String> gap() {
        Instant completeAt = inquiry.completeAt();
        if (completeAt == null || askedAt.isBefore(completeAt)) {
            return Optional.of(NOT_YET);
        }
        if (!inquiry.isInOneQuestion()) {
            return Optional.of("The question names one day, and the write may have run on another.");
        }
        return isWhole() ? Optional.empty() : Optional.of("The answer may not hold all rows.");
    }

    @Override
    public Optional<String> unexplained() {
        if (rows.containsKey(Reading.LOOKALIKE)) {
            return Optional.of("A row without any token could be this write: "
                    + show(all(Reading.LOOKALIKE).get(0)));
        }
        Pattern token = Pattern.compile(inquiry.token(), Pattern.CASE_INSENSITIVE);
        long mentions = parts.stream()
                .flatMap(part -> token.matcher(part.text()).results())
                .count();
        if (mentions > all(Reading.REFUSED).size()) {
            return Optional.of("The answer has its token where the rule does not look.");
        }
        return parts.stream()
                .flatMap(part -> part.params().entrySet().stream())
                .filter(param -> !isExplained(param.getKey(), param.getValue()))
                .findFirst()
                .map(param -> "The answer has " + Printable.excerpt(param.getKey())
                        + ", which may mean that more rows follow. If it does not, list it under ignore.");
    }

    @Override
    public Optional<String> blindness() {
        return witnessed ? Optional.empty() : Optional.of(UNWITNESSED);
    }

    @Override
    public String absence() {
        List<Row> refusals = rows();
        return (refusals.isEmpty()
                        ? "It has " + inquiry.token() + " in none of its " + rowCount + " rows."
                        : refusals.get(0).text())
                + " The log was complete by "
                + requireNonNull(inquiry.completeAt()).truncatedTo(ChronoUnit.SECONDS)
                + ", and shows the writes around this one.";
    }

    /** A count may be of its part's rows, of those so far, or of all. With no row, something must show that a table was meant. */
    private boolean isWhole() {
        Message last = parts.get(parts.size() - 1);
        boolean table = rowCount > 0
                || requireNonNull(last.retn()) != 0
                || ATTR.matcher(last.text()).find();
        int soFar = 0;
        for (Message part : parts) {
            soFar += part.rows().size();
            for (Map.Entry<String, String> param : part.params().entrySet()) {
                if (COUNT.matcher(param.getKey()).matches() && !inquiry.rule().ignores(param.getKey())) {
                    table = true;
                    if (!List.of(part.rows().size(), soFar, rowCount).contains(number(param.getValue()))) {
                        return false;
                    }
                }
            }
        }
        return table
                && number(last.params().getOrDefault("FINISHED", "1")) == 1
                && rowCount < inquiry.rule().rowLimit();
    }

    private boolean isExplained(String name, String value) {
        return inquiry.rule().ignores(name)
                || COUNT.matcher(name).matches()
                || name.equals("FINISHED")
                || (name.equals("START") && (parts.size() > 1 || number(value) == 0 || number(value) == 1))
                || name.equals("ATTR")
                || value.isEmpty();
    }

    /** What is no count reads as one that nothing can meet. */
    private static int number(String text) {
        return text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : -1;
    }

    private List<Map<String, String>> all(Reading reading) {
        return rows.getOrDefault(reading, List.of());
    }

    /** The rule's columns alone, since any other could hold a secret. */
    private String show(Map<String, String> row) {
        return inquiry.rule().columns().stream()
                .map(column -> column + "=" + Printable.excerpt(row.getOrDefault(column, "")))
                .collect(Collectors.joining(", ", "", "."));
    }
}
