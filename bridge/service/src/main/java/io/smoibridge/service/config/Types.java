package io.smoibridge.service.config;

import io.smoibridge.codec.text.Durations;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The kinds of value that settings take. */
final class Types {
    private static final Pattern QUANTITY = Pattern.compile("([0-9]{1,10}) ?([A-Za-z]+)");
    private static final Pattern ADDRESS = Pattern.compile("(?:\\[([0-9A-Fa-f:.]+)]|([A-Za-z0-9._-]+)):([0-9]{1,5})");

    private static final Map<String, Long> BYTES = Map.of("b", 1L, "kb", 1L << 10, "mb", 1L << 20, "gb", 1L << 30);

    static final Type<String> TEXT = matching("text", ".+");
    static final Type<String> SECRET = new Type<>("a secret", Type.Kind.SECRET, texts -> texts.get(0));
    static final Type<Path> PATH = Type.single("a path", Path::of);
    static final Type<Boolean> FLAG = Type.single("true or false", Types::flag);
    static final Type<Charset> CHARSET = Type.single("an ASCII-based charset, such as UTF-8 or GBK", Types::charset);
    static final Type<URI> URL = Type.single("an http or https URL without a user", Types::url);

    /** Kafka allows 249 characters, and a ledger's name adds seven to its request topic's. */
    static final Type<String> TOPIC =
            matching("a topic name: letters, digits, dot, dash and underscore", "(?!\\.{1,2}$)[A-Za-z0-9._-]{1,242}");

    /** What fits a field of the frame header. */
    static final Type<String> HEADER_FIELD = matching("1 to 8 ASCII characters without blanks", "[!-~]{1,8}");

    private Types() {}

    static Type<String> matching(String expected, String regex) {
        Pattern pattern = Pattern.compile(regex);
        return Type.single(expected, text -> {
            require(pattern.matcher(text).matches());
            return text;
        });
    }

    static Type<Integer> number(int min, int max) {
        return Type.single("a whole number from " + min + " to " + max, text -> {
            int number = Integer.parseInt(text);
            require(number >= min && number <= max);
            return number;
        });
    }

    static Type<Duration> duration(String min, String max) {
        return bounded(
                "a duration", text -> Durations.parse(text).orElseThrow(IllegalArgumentException::new), min, max);
    }

    static Type<Long> size(String min, String max) {
        return bounded("a size", Types::bytes, min, max);
    }

    static <E extends Enum<E>> Type<E> choice(Class<E> choices) {
        return choice(
                List.of(choices.getEnumConstants()), choice -> choice.name().toLowerCase(Locale.ROOT));
    }

    static <T> Type<T> choice(List<T> choices, Function<T, String> name) {
        return Type.single(
                choices.stream().map(name).collect(Collectors.joining(", ", "one of ", "")), text -> choices.stream()
                        .filter(choice -> name.apply(choice).equalsIgnoreCase(text))
                        .findFirst()
                        .orElseThrow(IllegalArgumentException::new));
    }

    /** Left unresolved, so that reading the file asks no name server. */
    static Type<InetSocketAddress> address() {
        return Type.single("host:port", text -> {
            Matcher address = ADDRESS.matcher(text);
            require(address.matches());
            int port = Integer.parseInt(address.group(3));
            return InetSocketAddress.createUnresolved(address.group(address.group(1) == null ? 2 : 1), port);
        });
    }

    static void require(boolean condition) {
        if (!condition) {
            throw new IllegalArgumentException();
        }
    }

    private static <T extends Comparable<T>> Type<T> bounded(
            String what, Function<String, T> parser, String min, String max) {
        return Type.single(what + " from " + min + " to " + max, text -> {
            T amount = parser.apply(text);
            require(amount.compareTo(parser.apply(min)) >= 0 && amount.compareTo(parser.apply(max)) <= 0);
            return amount;
        });
    }

    private static long bytes(String text) {
        Matcher quantity = QUANTITY.matcher(text);
        require(quantity.matches());
        long unit = BYTES.getOrDefault(quantity.group(2).toLowerCase(Locale.ROOT), 0L);
        require(unit != 0);
        return Integer.parseInt(quantity.group(1)) * unit;
    }

    private static boolean flag(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new IllegalArgumentException();
        };
    }

    private static Charset charset(String name) {
        Charset charset = Charset.forName(name);
        String syntax = "A:=,&\"\\";
        require(charset.canEncode()
                && Arrays.equals(syntax.getBytes(charset), syntax.getBytes(StandardCharsets.US_ASCII)));
        return charset;
    }

    private static URI url(String text) {
        URI url = URI.create(text);
        require(("http".equals(url.getScheme()) || "https".equals(url.getScheme()))
                && url.getHost() != null
                && url.getUserInfo() == null);
        return url;
    }
}
