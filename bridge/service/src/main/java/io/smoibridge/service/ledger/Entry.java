package io.smoibridge.service.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.service.kafka.Texts;

/**
 * What the ledger says about one write.
 *
 * <pre>
 * (nothing) ── Claim ──┬── Outcome ── (a late ACK's Outcome replaces an UNKNOWN one)
 *     ▲                │
 *     └──── Release ───┘
 * </pre>
 */
public sealed interface Entry {

    String requestId();

    /**
     * "About to send this write." It holds all that a doubt needs, since its request may be gone from Kafka by then.
     *
     * @param sent the command as MML, with secrets masked
     */
    record Claim(String requestId, ClaimMetadata stamp, String key, String command, String sent) implements Entry {
        private static final int KEY_LENGTH = 256;
        private static final int SENT_LENGTH = 16 * 1024;

        /** Whether a claim may hold only the beginning of its command. */
        public static boolean mayBeCut(String sent) {
            return sent.length() >= SENT_LENGTH - 1;
        }

        public static String keyText(byte[] key) {
            return Texts.beginning(new String(key, UTF_8), KEY_LENGTH);
        }

        /** Cuts long texts. */
        public static Claim of(String requestId, ClaimMetadata stamp, byte[] key, String command, String sent) {
            return new Claim(requestId, stamp, keyText(key), command, Texts.beginning(sent, SENT_LENGTH));
        }
    }

    /** Either form of an outcome. */
    sealed interface Replied extends Entry {
        byte[] reply();
    }

    /** The write's final reply, as an Avro single object or as JSON. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
    record Outcome(
            String requestId, ClaimMetadata stamp, @Override byte[] reply) implements Replied {}

    /** An outcome as format 2 stores it where it closes an open claim, whose stamp it does not repeat. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
    record Conclusion(String requestId, @Override byte[] reply) implements Replied {}

    /** The claimed write certainly did not run, so its id is free again. */
    record Release(String requestId) implements Entry {}
}
