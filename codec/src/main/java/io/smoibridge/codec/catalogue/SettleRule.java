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

        record OfWrite(String param) implements Term {}

        enum Given implements Term {
            FROM,
            TO,
            TOKEN
        }
    }

    record Question(CommandSpec query, Map<String, Term> params, DateTimeFormatter timeFormat) {}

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
    private final long rowLimit;

    SettleRule(WriteTag tag, Question question, Columns columns, long rowLimit) {
        this.tag = tag;
        this.question = question;
        this.columns = columns;
        this.rowLimit = rowLimit;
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
        return rowLimit;
    }

    /** Throws {@link InvalidCommandException} if the query does not take what the write gives it. */
    public Command question(Command sent, String token, LocalDateTime from, LocalDateTime to) {
        Map<Term, String> given = Map.of(
                Term.Given.FROM, question.timeFormat().format(from),
                Term.Given.TO, question.timeFormat().format(to),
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
        return term instanceof Term.OfWrite own ? sent.params().get(own.param()) : ((Term.Constant) term).value();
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

    /** Servers pad numbers with zeros, and change the case of words. */
    static boolean same(String cell, String expected) {
        String number = Numbers.canonical(cell);
        return cell.equalsIgnoreCase(expected) || (number != null && number.equals(Numbers.canonical(expected)));
    }
}
