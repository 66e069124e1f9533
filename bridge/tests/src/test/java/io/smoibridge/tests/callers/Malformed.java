package io.smoibridge.tests.callers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Seeded damage to a valid request, of kinds that cannot leave a valid one. */
final class Malformed {
    private static final List<String> BAD_AMOUNTS = List.of(
            "5.5",
            "5e2",
            "\"1,000\"",
            "99999999999999999999",
            "true",
            "{}",
            "[5,5]",
            "\"5,MSISDN=1\"",
            "null",
            "-",
            "5,\"incrment\":6");

    private final Random random;

    Malformed(long seed) {
        random = new Random(seed);
    }

    /** {@code request} is a top-up of 5. */
    byte[] from(Request request) {
        byte[] json = Wire.REQUEST.json(request);
        byte[] avro = Wire.REQUEST.avro(request);
        String text = new String(json, UTF_8);
        return switch (random.nextInt(10)) {
            case 0 -> noise(random.nextInt(200));
            case 1 -> Arrays.copyOf(json, random.nextInt(json.length));
            case 2 -> Arrays.copyOf(avro, random.nextInt(avro.length));
            case 3 -> join(json, new byte[] {'}'}, noise(random.nextInt(8)));
            case 4 -> join(avro, noise(1 + random.nextInt(8)));
            case 5 -> join(Arrays.copyOf(avro, 10), noise(random.nextInt(60)));
            case 6 -> join(new byte[] {0}, noise(4 + random.nextInt(60)));
            case 7 ->
                text.replace("\"INCRMENT\":5", "\"INCRMENT\":" + BAD_AMOUNTS.get(random.nextInt(BAD_AMOUNTS.size())))
                        .getBytes(UTF_8);
            case 8 -> ("{\"params\":" + "[".repeat(20 + random.nextInt(2000))).getBytes(UTF_8);
            default -> {
                json[random.nextInt(json.length)] = (byte) 0xFF;
                yield json;
            }
        };
    }

    private byte[] noise(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Stream.of(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }
}
