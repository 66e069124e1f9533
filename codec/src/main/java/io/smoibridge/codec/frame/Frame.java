package io.smoibridge.codec.frame;

import java.util.Arrays;
import java.util.Objects;

/**
 * One MML command or ACK with its header.
 *
 * @param language empty in version 1.00
 * @param sessionId unsigned
 * @param transactionId unsigned
 * @param payload without padding; it is not copied, so nobody may change it
 */
@SuppressWarnings("ArrayRecordComponent") // A copy for each frame is too dear; equality is by content.
public record Frame(
        Version version,
        String terminal,
        String service,
        String language,
        int sessionId,
        SessionControl sessionControl,
        int transactionId,
        TransactionControl transactionControl,
        byte[] payload)
        implements Packet {

    /** The most payload bytes that the length field can count once they are padded. */
    public static int maxPayload(Version version) {
        return FrameLayout.MAX_PADDED_LENGTH - FrameLayout.headerLength(version);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Frame that
                && version == that.version
                && terminal.equals(that.terminal)
                && service.equals(that.service)
                && language.equals(that.language)
                && sessionId == that.sessionId
                && sessionControl == that.sessionControl
                && transactionId == that.transactionId
                && transactionControl == that.transactionControl
                && Arrays.equals(payload, that.payload);
    }

    @Override
    public int hashCode() {
        return Objects.hash(sessionId, transactionId, Arrays.hashCode(payload));
    }

    /** Leaves out the payload, which may hold a password. */
    @Override
    public String toString() {
        return "Frame[%s %s %s session %08X %s transaction %08X %s, %d bytes]"
                .formatted(
                        version.text(),
                        terminal,
                        service,
                        sessionId,
                        sessionControl,
                        transactionId,
                        transactionControl,
                        payload.length);
    }
}
