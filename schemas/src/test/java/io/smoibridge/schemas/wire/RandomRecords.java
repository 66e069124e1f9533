package io.smoibridge.schemas.wire;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.Part;
import io.smoibridge.schemas.Range;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Samples;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Valid records that reach every union branch, every width of number and every width of UTF-8. */
final class RandomRecords {
    private static final int[] CODE_POINTS = {'a', 'Z', '7', ' ', '"', '\\', '\n', 0, 0xE9, 0x5145, 0xFFFD, 0x1F4B0};

    private final Random random;

    RandomRecords(long seed) {
        this.random = new Random(seed);
    }

    Request request() {
        Supplier<Object> value = () -> random.nextInt(3) == 0
                ? IntStream.rangeClosed(0, random.nextInt(4))
                        .mapToObj(i -> item())
                        .toList()
                : item();
        return new Request(
                "id" + random.nextLong(), "MODI PPS BALANCE", map(value), maybe(instant()), random.nextBoolean());
    }

    Reply reply() {
        return new Reply(
                maybe(text()),
                oneOf(Status.values()),
                maybe(text()),
                maybe(integer()),
                maybe(text()),
                map(this::text),
                rows(),
                list(() -> new Part(maybe(integer()), maybe(text()), map(this::text))),
                maybe(integer()),
                random.nextBoolean(),
                maybe(text()),
                random.nextBoolean(),
                maybe(new ReplyError(text(), text())),
                source());
    }

    Notification notification() {
        return new Notification(text(), map(this::text), rows(), maybe(text()), instant());
    }

    Doubt doubt() {
        return new Doubt(
                text(),
                source(),
                maybe(text()),
                text(),
                text(),
                instant(),
                text(),
                oneOf(DoubtState.values()),
                maybe(instant()),
                maybe(text()),
                maybe(text()));
    }

    private Source source() {
        return new Source(text(), integer(), number());
    }

    private List<Map<String, String>> rows() {
        return list(() -> map(this::text));
    }

    private Object item() {
        return random.nextInt(3) == 0 ? new Range(scalar(), scalar()) : scalar();
    }

    private Object scalar() {
        return random.nextBoolean() ? text() : number();
    }

    private long number() {
        return random.nextLong() >> random.nextInt(Long.SIZE);
    }

    private int integer() {
        return (int) number();
    }

    private Instant instant() {
        return Samples.NOON.plusMillis(random.nextInt());
    }

    private String text() {
        int length = random.nextInt(random.nextInt(10) == 0 ? 400 : 8);
        int[] codePoints = random.ints(length, 0, CODE_POINTS.length)
                .map(i -> CODE_POINTS[i])
                .toArray();
        return new String(codePoints, 0, length);
    }

    private <V> Map<String, V> map(Supplier<V> value) {
        Map<String, V> map = new LinkedHashMap<>();
        for (int i = random.nextInt(5); i > 0; i--) {
            map.put("P" + i, value.get());
        }
        return map;
    }

    private <V> List<V> list(Supplier<V> item) {
        return Stream.generate(item).limit(random.nextInt(3)).toList();
    }

    private <V> V maybe(V value) {
        return random.nextBoolean() ? value : null;
    }

    private <V> V oneOf(V[] values) {
        return values[random.nextInt(values.length)];
    }
}
