package io.smoibridge.service.config;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Turns a value's text into what the bridge uses. YAML's own typing is never consulted, so {@code 1.00} and
 * {@code 00123456} stay as written.
 *
 * @param expected completes the sentence "give ...", in errors and in the manual
 * @param parser throws IllegalArgumentException for text that is not what is expected
 */
record Type<T>(String expected, Kind kind, Function<List<String>, T> parser) {
    enum Kind {
        SINGLE,
        /** A single value that no message may show. */
        SECRET,
        LIST,
        /** A list of mappings, which {@link ConfigSection#readItems} reads. */
        ITEMS
    }

    static <T> Type<T> single(String expected, Function<String, T> parser) {
        return new Type<>(
                expected, Kind.SINGLE, texts -> parser.apply(texts.get(0).strip()));
    }

    static <T> Type<List<T>> list(String expected, Type<T> item) {
        return new Type<>(
                expected, Kind.LIST, texts -> texts.stream().map(item::parse).toList());
    }

    static <T> Type<List<T>> nonEmptyList(String expected, Type<T> item) {
        return list(expected, item).map(items -> {
            Types.require(!items.isEmpty());
            return items;
        });
    }

    static <T> Type<List<T>> items(String expected) {
        return new Type<>(expected, Kind.ITEMS, texts -> List.of());
    }

    <R> Type<R> map(Function<T, R> next) {
        return new Type<>(expected, kind, parser.andThen(next));
    }

    /** A list may be given as one text with commas, so that it can come from one environment variable. */
    T parse(String text) {
        return parser.apply(kind == Kind.LIST ? Arrays.asList(text.split(",", -1)) : List.of(text));
    }
}
