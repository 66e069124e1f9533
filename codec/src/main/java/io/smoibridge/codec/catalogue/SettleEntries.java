package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.catalogue.SettleRule.Term;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the {@code settle} rule of one write in a catalogue file, and refuses one that could not be exact. */
final class SettleEntries {
    private static final String EXACT =
            "A subscriber, an amount, a balance or a caller's text could belong to another write";
    private static final Map<String, Term> GIVEN =
            Map.of("$from", Term.Given.FROM, "$to", Term.Given.TO, "$token", Term.Given.TOKEN);
    /** An afternoon in a week that belongs to the next year, which shows up hh for HH and YYYY for yyyy. */
    private static final LocalDateTime SAMPLE_TIME = LocalDateTime.of(2030, 12, 31, 23, 59, 58);

    private final Element entry;
    private final CommandSpec write;
    private final Set<String> secretNames;
    private final Set<String> columns = new LinkedHashSet<>();

    SettleEntries(Element entry, CommandSpec write, Set<String> secretNames) {
        this.entry = entry;
        this.write = write;
        this.secretNames = secretNames;
    }

    SettleRule read(@Nullable WriteTag tag, Map<String, CommandSpec> commands) {
        entry.withKeys(
                "ask",
                "params",
                "time-format",
                "token-in",
                "match",
                "applied-when",
                "refused-when",
                "row-limit",
                "empty-retn",
                "ignore");
        if (tag == null || !tag.hasToken()) {
            throw entry.problem("settle needs a tag with a token, such as tag: {param: COMMENT}. " + EXACT);
        }
        if (!write.params().stream().allMatch(ParamSpec::isSingle)) {
            throw entry.problem(write + " takes a list or a range, and one row cannot prove that all of it ran");
        }
        long rowLimit = entry.get("row-limit").number(Long.MAX_VALUE);
        if (rowLimit < 1) {
            throw entry.get("row-limit").problem("row-limit must be at least 1");
        }
        return new SettleRule(
                tag,
                question(commands),
                columns(tag),
                new SettleRule.Answers(
                        rowLimit,
                        entry.get("empty-retn").items().stream()
                                .map(code -> (int) code.number())
                                .collect(Collectors.toSet()),
                        entry.get("ignore").items().stream()
                                .map(name -> Command.normalise(name.text()))
                                .collect(Collectors.toSet())));
    }

    private SettleRule.Question question(Map<String, CommandSpec> commands) {
        Element ask = entry.get("ask");
        CommandSpec query = commands.get(Command.normalise(ask.text()));
        if (query == null) {
            throw ask.unknown("command", ask.text(), commands.keySet());
        }
        if (!query.readOnly()) {
            throw ask.problem(query + " is a write; ask with a command that has read-only: true");
        }
        DateTimeFormatter timeFormat = timeFormat(entry.get("time-format"));
        Map<String, Term> params = new LinkedHashMap<>();
        for (Element given : entry.get("params").entries()) {
            ParamSpec param = CommandEntries.param(given, given.key(), query);
            Term term = term(given);
            check(given, param, term, timeFormat);
            params.put(param.name(), term);
        }
        for (ParamSpec param : query.params()) {
            if (param.required() && !params.containsKey(param.name())) {
                throw entry.get("params").problem(query + " needs " + param + "; add it to params");
            }
        }
        return new SettleRule.Question(query, params, timeFormat, isByDate(timeFormat));
    }

    private void check(Element place, ParamSpec param, Term term, DateTimeFormatter timeFormat) {
        try {
            if (term instanceof Term.Constant constant) {
                param.bind(constant.value());
            } else if (term instanceof Term.Given) {
                param.bind(Value.text(term == Term.Given.TOKEN ? "SB0123456789ABCD" : timeFormat.format(SAMPLE_TIME)));
            } else if (term instanceof Term.OfWrite own
                    && param.required()
                    && !CommandEntries.param(place, own.param(), write).required()) {
                throw place.problem("the query needs " + param + ", but a write may leave out " + own.param());
            }
        } catch (InvalidCommandException e) {
            throw place.problem(String.valueOf(e.getMessage()));
        }
    }

    private SettleRule.Columns columns(WriteTag tag) {
        Element tokenIn = entry.get("token-in");
        if (!tokenIn.isPresent()) {
            throw entry.problem("token-in is missing; name the log's column that shows " + tag.param() + ". " + EXACT);
        }
        String token = column(tokenIn, tokenIn.text());
        Map<String, Term> match = new LinkedHashMap<>();
        for (Element column : entry.get("match").entries()) {
            if (GIVEN.containsKey(column.text())) {
                throw column.problem(column.text() + " is for params; match a constant, or a parameter of the write");
            }
            match.put(column(column, column.key()), term(column));
        }
        Map<String, List<String>> applied = appliedWhen();
        Map<String, List<String>> refused = conditions(entry.get("refused-when"));
        if (!refused.isEmpty() && !excludeEachOther(applied, refused)) {
            throw entry.get("refused-when")
                    .problem(
                            "a row could fit both applied-when and refused-when; give them other values of one column");
        }
        return new SettleRule.Columns(token, match, applied, refused, Collections.unmodifiableSet(columns));
    }

    private Map<String, List<String>> appliedWhen() {
        Element applied = entry.get("applied-when");
        if (applied.isWord("always")) {
            return Map.of();
        }
        if (applied.entries().isEmpty()) {
            throw applied.problem("applied-when is missing; give the column and value of a success, such as "
                    + "{ERRORTYPE: 0}, or the word always if the log holds successes alone");
        }
        return conditions(applied);
    }

    private Map<String, List<String>> conditions(Element section) {
        Map<String, List<String>> conditions = new LinkedHashMap<>();
        for (Element column : section.entries()) {
            List<String> values = column.items().stream().map(Element::text).toList();
            if (values.isEmpty()) {
                throw column.problem(column.key() + " needs a value, or a list of values");
            }
            conditions.put(column(column, column.key()), values);
        }
        return conditions;
    }

    private static boolean excludeEachOther(Map<String, List<String>> one, Map<String, List<String>> other) {
        return one.entrySet().stream().anyMatch(column -> {
            List<String> others = other.get(column.getKey());
            return others != null
                    && others.stream().noneMatch(value -> column.getValue().stream()
                            .anyMatch(own -> SettleRule.same(own, value)));
        });
    }

    private Term term(Element value) {
        List<Element> items = value.items();
        if (items.size() != 1) {
            return new Term.Constant(new Value.ValueList(
                    items.stream().map(item -> Value.text(item.text())).toList()));
        }
        String text = items.get(0).text();
        int dollar = text.indexOf('$');
        if (!text.matches("(?s)[+0-9]*\\$.*")) {
            return new Term.Constant(Value.text(text));
        }
        Term given = GIVEN.get(text);
        return given != null
                ? given
                : new Term.OfWrite(
                        text.substring(0, dollar),
                        notSecret(
                                value,
                                CommandEntries.param(value, text.substring(dollar + 1), write)
                                        .name()));
    }

    private String column(Element place, String name) {
        String column = notSecret(place, Command.normalise(name));
        columns.add(column);
        return column;
    }

    private String notSecret(Element place, String name) {
        if (secretNames.contains(name)) {
            throw place.problem(name + " is secret, and a doubt neither keeps nor shows a secret; leave it out");
        }
        return name;
    }

    private static boolean isByDate(DateTimeFormatter format) {
        return format.format(SAMPLE_TIME)
                .equals(format.format(SAMPLE_TIME.toLocalDate().atStartOfDay()));
    }

    private static DateTimeFormatter timeFormat(Element pattern) {
        String advice =
                "time-format must give the date and the time to the second, as yyyyMMddHHmmss does, or the date alone";
        try {
            DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern.prose("yyyyMMddHHmmss"), Locale.ROOT);
            String sample = format.format(SAMPLE_TIME);
            if (isByDate(format)
                    ? !LocalDate.parse(sample, format).equals(SAMPLE_TIME.toLocalDate())
                    : !LocalDateTime.parse(sample, format).equals(SAMPLE_TIME)) {
                throw pattern.problem(advice);
            }
            return format;
        } catch (IllegalArgumentException | DateTimeException e) {
            throw pattern.problem(advice);
        }
    }
}
