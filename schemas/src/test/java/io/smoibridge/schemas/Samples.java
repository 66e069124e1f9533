package io.smoibridge.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;

/** One record of each type with every field in use, and Avro's own encoder to hold ours against. */
public final class Samples {
    public static final Instant NOON = Instant.parse("2030-01-31T12:00:00Z");
    private static final Source SOURCE = new Source("smoi.requests", 2, 17L);

    private Samples() {}

    public static Request request() {
        Map<String, Object> params = new LinkedHashMap<>();
        params.put("MSISDN", List.of("13900000001", new Range(13900000005L, "13900000009")));
        params.put("INCRMENT", -500L);
        params.put("COMMENT", "充值");
        return new Request("order-1", "MODI PPS BALANCE", params, NOON, true);
    }

    public static Reply reply() {
        return new Reply(
                "order-1",
                Status.PARTIAL,
                "MODI PPS BALANCE",
                0,
                "done",
                Map.of("FAILNUM", "1"),
                List.of(Map.of("BALANCE", "600")),
                List.of(new Part(0, "going", Map.of("FINISHED", "0"))),
                2,
                true,
                "ACK:",
                true,
                new ReplyError("CODE", "why"),
                SOURCE);
    }

    public static Notification notification() {
        return new Notification("PPS LOWBAL", Map.of("MSISDN", "139"), List.of(Map.of("A", "")), "NOTIFY:", NOON);
    }

    public static Doubt doubt() {
        return new Doubt(
                "order-1",
                SOURCE,
                "139",
                "MODI PPS BALANCE",
                "MODI PPS BALANCE:INCRMENT=5",
                NOON,
                "TIMEOUT",
                DoubtState.APPLIED,
                NOON.plusSeconds(9),
                "ann",
                "seen in the SMP's log");
    }

    public static byte[] body(GenericRecord record) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            new GenericDatumWriter<>(record.getSchema())
                    .write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
