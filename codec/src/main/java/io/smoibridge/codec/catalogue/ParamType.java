package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.mml.Value;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeParseException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The kinds of value that a parameter can take, and how each is written in MML. */
enum ParamType {
    TEXT("text"),
    DIGITS("digits"),
    NUMERIC_STRING("digits"),
    INTEGER("a whole number"),
    WORD("one word"),
    DATE("a date such as 2030-01-31"),
    TIME("a time such as 23:59:00"),
    DATE_TIME("a date and time such as 2030-01-31 23:59:00");

    private static final int DATE_LENGTH = 10;
    private static final int TIME_LENGTH = 8;

    private final String description;

    ParamType(String description) {
        this.description = description;
    }

    String description() {
        return description;
    }

    boolean isDigits() {
        return this == DIGITS || this == NUMERIC_STRING;
    }

    boolean hasLength() {
        return this == TEXT || this == WORD || isDigits();
    }

    /** The one spelling of a value of this type, or null if the text is no such value. */
    @Nullable
    String canonical(String text) {
        return switch (this) {
            case TEXT -> text;
            case DIGITS, NUMERIC_STRING -> Numbers.isDigits(text, 0) ? text : null;
            case INTEGER -> Numbers.canonical(text);
            case WORD -> Value.Bare.accepts(text) ? text : null;
            case DATE -> isDate(text) ? text : null;
            case TIME -> isTime(text) ? text : null;
            case DATE_TIME -> isDateTime(text) ? text : null;
        };
    }

    /** What a value that was typed as MML says, without the base that MML may put before a number. */
    String withoutBase(String bare) {
        if (this == INTEGER) {
            return Numbers.inDecimal(bare);
        }
        return this != WORD && bare.regionMatches(true, 0, "N'", 0, 2) ? bare.substring(2) : bare;
    }

    Value write(String canonical) {
        return switch (this) {
            case INTEGER, WORD -> new Value.Bare(canonical);
            case NUMERIC_STRING -> new Value.Bare("N'" + canonical);
            case TEXT, DIGITS, DATE, TIME, DATE_TIME -> Value.text(canonical);
        };
    }

    private static boolean isDate(String text) {
        return text.length() == DATE_LENGTH && parses(text, LocalDate::parse);
    }

    private static boolean isTime(String text) {
        return text.length() == TIME_LENGTH && parses(text, LocalTime::parse);
    }

    private static boolean isDateTime(String text) {
        return text.indexOf(' ') == DATE_LENGTH
                && isDate(text.substring(0, DATE_LENGTH))
                && isTime(text.substring(DATE_LENGTH + 1));
    }

    private static boolean parses(String text, Function<String, ?> parser) {
        try {
            return parser.apply(text) != null;
        } catch (DateTimeParseException e) {
            return false;
        }
    }
}
