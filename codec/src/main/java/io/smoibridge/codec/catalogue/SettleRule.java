package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How to look a write up in the SMP's log: what to ask, and what the rows of the answer mean. */
public final class SettleRule {
    /** What a row says about one write. */
    public enum Reading {
        APPLIED,
        REFUSED,
        /** It has the write's token, but another column is not as the rule expects. */
        UNEXPECTED,
        /** It has no token at all, and would fit the write otherwise. */
        LOOKALIKE,
        OTHER_WRITE,
        /** It lacks a column that the rule needs. */
        UNREADABLE
    }

    /** A value in a rule. */
    sealed interface Term {
        record Constant(Value value) implements Term {}

        /** A parameter of the write. A prefix takes the place of its leading zeros, as a country code does. */
        record OfWrite(String prefix, String param) implements Term {
            public OfWrite(String param) {
                this("", param);
            }
        }

        enum Given implements Term {
            FROM,
            TO,
            TOKEN
        }
    }

    record Question(CommandSpec query, Map<String, Term> params, DateTimeFormatter timeFormat, boolean byDate) {}

    /**
     * What an answer may hold besides rows.
     *
     * @param emptyCodes each means that there is no row
     * @param harmless parameters that say nothing of how many rows there are
     */
    record Answers(long rowLimit, Set<Integer> emptyCodes, Set<String> harmless) {}

    /** @param appliedWhen empty where every row is a success */
    record Columns(
            String token,
            Map<String, Term> match,
            Map<String, List<String>> appliedWhen,
            Map<String, List<String>> refusedWhen,
            Set<String> all) {}

    private final WriteTag tag;
    private final Question question;
    private final Columns columns;
    private final Answers answers;

    SettleRule(WriteTag tag, Question question, Columns columns, Answers answers) {
        this.tag = tag;
        this.question = question;
        this.columns = columns;
        this.answers = answers;
    }

    public WriteTag tag() {
        return tag;
    }

    public CommandSpec query() {
        return question.query();
    }

    /** Whether the question names times, which must then be in the SMP's zone. */
    public boolean usesTimes() {
        return question.params().containsValue(Term.Given.FROM)
                || question.params().containsValue(Term.Given.TO);
    }

    /** The columns that a reading rests on. None is secret. */
    public Set<String> columns() {
        return columns.all();
    }

    /** An answer with this many rows may have been cut short. */
    public long rowLimit() {
        return answers.rowLimit();
    }

    /** Whether the SMP says with this RETN that it has no row. */
    public boolean meansNoRows(int retn) {
        return answers.emptyCodes().contains(retn);
    }

    /** Whether a parameter of the answer is known to say nothing of missing rows, as the echo of the question's own does. */
    public boolean ignores(String param) {
        return answers.harmless().contains(param) || question.params().containsKey(param);
    }

    /** Whether the question names a single day. */
    public boolean asksForOneDay() {
        return question.byDate()
                && usesTimes()
                && !(question.params().containsValue(Term.Given.FROM)
                        && question.params().containsValue(Term.Given.TO));
    }

    /** Throws {@link InvalidCommandException} if the query does not take what the write gives it. */
    public Command question(Command sent, String token, LocalDateTime from, LocalDateTime to) {
        Map<Term, String> given = Map.of(
                Term.Given.FROM, question.timeFormat().format(from),
                Term.Given.TO,
                        question.timeFormat().format(asksForOneDay() ? from : question.byDate() ? to.plusDays(1) : to),
                Term.Given.TOKEN, token);
        Map<String, Value> params = new LinkedHashMap<>();
        question.params().forEach((name, term) -> {
            Value value = given.containsKey(term) ? Value.text(given.get(term)) : valueOf(term, sent);
            if (value != null) {
                params.put(name, value);
            }
        });
        return query().bind(params);
    }

    public Reading read(Map<String, String> row, Command sent, String token) {
        if (!row.keySet().containsAll(columns.all())) {
            return Reading.UNREADABLE;
        }
        String tagged = row.getOrDefault(columns.token(), "");
        boolean matches = columns.match().entrySet().stream().allMatch(column -> {
            Value expected = valueOf(column.getValue(), sent);
            return expected == null || same(row.getOrDefault(column.getKey(), ""), textOf(expected));
        });
        if (!tagged.regionMatches(true, 0, token, 0, token.length())) {
            return matches && !WriteTag.startsWithToken(tagged) ? Reading.LOOKALIKE : Reading.OTHER_WRITE;
        }
        if (matches && !columns.refusedWhen().isEmpty() && holds(columns.refusedWhen(), row)) {
            return Reading.REFUSED;
        }
        return matches && holds(columns.appliedWhen(), row) ? Reading.APPLIED : Reading.UNEXPECTED;
    }

    /** Null for a parameter that the write left out. */
    private static @Nullable Value valueOf(Term term, Command sent) {
        if (!(term instanceof Term.OfWrite own)) {
            return ((Term.Constant) term).value();
        }
        Value value = sent.params().get(own.param());
        if (value == null || own.prefix().isEmpty()) {
            return value;
        }
        return Value.text(own.prefix() + textOf(value).replaceFirst("^0+", ""));
    }

    private static String textOf(Value value) {
        if (value instanceof Value.Bare bare) {
            return ParamType.TEXT.withoutBase(bare.text());
        }
        return value instanceof Value.Text text ? text.text() : "";
    }

    private static boolean holds(Map<String, List<String>> conditions, Map<String, String> row) {
        return conditions.entrySet().stream().allMatch(condition -> condition.getValue().stream()
                .anyMatch(value -> same(row.getOrDefault(condition.getKey(), ""), value)));
    }

    /** Servers pad numbers with zeros at either end, and change the case of words. */
    static boolean same(String cell, String expected) {
        String number = Numbers.canonical(cell.replaceFirst("\\.00?$", ""));
        return cell.equalsIgnoreCase(expected) || (number != null && number.equals(Numbers.canonical(expected)));
    }
}
