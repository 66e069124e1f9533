package io.smoibridge.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Record keys of the doubts topic. */
public final class DoubtKeys {
    private DoubtKeys() {}

    /** Gives {@code topic/partition/requestId} in UTF-8, which is unambiguous because a topic's name has no slash. */
    public static byte[] of(String topic, int partition, String requestId) {
        return (topic + '/' + partition + '/' + requestId).getBytes(UTF_8);
    }
}
