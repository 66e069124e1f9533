package io.smoibridge.codec.frame;

import static io.smoibridge.codec.frame.SessionControl.DLGCON;
import static io.smoibridge.codec.frame.SessionControl.DLGEND;
import static io.smoibridge.codec.frame.TransactionControl.TXCON;
import static io.smoibridge.codec.frame.TransactionControl.TXEND;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** These frames and their checksums come from a separate script, not from our encoder. */
class FrameDecoderTest {
    static final String RIGHT_ALIGNED = "`SC`00781.01hall0007     ACK English7E000A01DLGCON00000000BEEF TXEND0000"
            + "ACK:MODI PPS BALANCE: RETN=0, DESC=\"Done.\", FAILLIST=;  FADB8590";
    private static final String MIXED_CASE =
            "`SC`00581.00desk12  PPS     00c0ffeeDlgConFFFF0000002aTxCon     ACK:LIST PPS OVERDUE:RETN=0000  aaf4ccd5";
    private static final String SESSION_ZERO =
            "`SC`00481.00desk12  SRVM    00000000DLGENDFFFFFFFFFFFFTXEND FFFFACK:RETN=000027 B9B6A5B0";
    private static final String UNPADDED =
            "`SC`00521.00desk12  PPS     00000009DLGCON000000000004TXEND 0000ACK:SET PPS FNTELNO:RETN=0BFADBBBD";
    private static final String HEARTBEAT = "`SC`0004HBHBB7BDB7BD";

    private final FrameDecoder verifying = new FrameDecoder(true);
    private final FrameDecoder trusting = new FrameDecoder(false);

    @Test
    void readsRightAlignedFieldsAndTheLanguage() {
        byte[] ack = "ACK:MODI PPS BALANCE: RETN=0, DESC=\"Done.\", FAILLIST=;".getBytes(ISO_8859_1);

        assertThat(verifying.decode(bytes(RIGHT_ALIGNED)))
                .isEqualTo(
                        new Frame(Version.V1_01, "hall0007", "ACK", "English", 0x7E000A01, DLGCON, 0xBEEF, TXEND, ack));
    }

    @Test
    void readsHexAndControlWordsInAnyCaseAndIgnoresReservedFields() {
        byte[] ack = "ACK:LIST PPS OVERDUE:RETN=0000".getBytes(ISO_8859_1);

        assertThat(verifying.decode(bytes(MIXED_CASE)))
                .isEqualTo(new Frame(Version.V1_00, "desk12", "PPS", "", 0xC0FFEE, DLGCON, 42, TXCON, ack));
    }

    @Test
    void readsTheLeastAndTheGreatestId() {
        assertThat((Frame) verifying.decode(bytes(SESSION_ZERO)))
                .extracting(Frame::sessionId, Frame::sessionControl, Frame::transactionId)
                .containsExactly(0, DLGEND, 0xFFFFFFFF);
    }

    @Test
    void readsIdsThatAreFilledWithBlanks() {
        assertThat((Frame) trusting.decode(
                        bytes(MIXED_CASE.replace("00c0ffee", "  c0ffee").replace("0000002a", "2a      "))))
                .extracting(Frame::sessionId, Frame::transactionId)
                .containsExactly(0xC0FFEE, 42);
    }

    @Test
    void skipsStraySemicolonsAndLineEndsBetweenFrames() {
        ByteBuf in = bytes(";" + HEARTBEAT + ";\r\n" + SESSION_ZERO + "\n");

        assertThat(verifying.decode(in)).isEqualTo(Heartbeat.INSTANCE);
        assertThat(verifying.decode(in)).isInstanceOf(Frame.class);
        assertThat(verifying.decode(in)).isNull();
        assertThat(in.isReadable()).isFalse();
    }

    @Test
    void leavesAnUnfinishedFrameInTheBuffer() {
        ByteBuf in = bytes(MIXED_CASE.substring(0, MIXED_CASE.length() - 1));

        assertThat(verifying.decode(in)).isNull();
        assertThat(in.readerIndex()).isZero();
    }

    @Test
    void readsAnUnpaddedFrameOnceChecksumsAreNotVerified() {
        assertThatExceptionOfType(CorruptFrameException.class)
                .isThrownBy(() -> verifying.decode(bytes(UNPADDED)))
                .withMessageContaining("set verify-checksum to false");
        assertThat(((Frame) trusting.decode(bytes(UNPADDED))).payload())
                .asString(ISO_8859_1)
                .isEqualTo("ACK:SET PPS FNTELNO:RETN=0");
    }

    @Test
    void noticesAChangedByteByTheChecksum() {
        assertThatExceptionOfType(CorruptFrameException.class)
                .isThrownBy(() -> verifying.decode(bytes(MIXED_CASE.replace("RETN=0000", "RETN=0001"))))
                .withMessageContaining("checksum is wrong");
    }

    @ParameterizedTest
    @CsvSource({
        "`SC`,     HTTP,     does not speak SMOI",
        "0058,     00g8,     length",
        "0058,     +058,     length",
        "0058,     0050,     checksum",
        "0058,     0014,     shorter than its header",
        "1.00,     2.00,     version",
        "00c0ffee, 00c0 fee, session id",
        "0000002a, -000002a, transaction id",
        "DlgCon,   DlgBye,   DLGCON",
        "TxCon,    TxFoo,    TXCON"
    })
    void refusesABrokenHeaderEvenWithoutChecksums(String field, String broken, String cause) {
        assertThatExceptionOfType(CorruptFrameException.class)
                .isThrownBy(() -> trusting.decode(bytes(MIXED_CASE.replace(field, broken))))
                .withMessageContaining(cause);
    }

    @Test
    void refusesAnotherProtocolAtItsFirstByte() {
        assertThatExceptionOfType(CorruptFrameException.class).isThrownBy(() -> verifying.decode(bytes("G")));
    }

    @Test
    void keepsLineBreaksAndThePayloadOutOfWhatIsLogged() {
        assertThat(trusting.decode(bytes(MIXED_CASE.replace("desk12", "de\nk12"))))
                .asString()
                .contains("de?k12")
                .doesNotContain("OVERDUE");
    }

    private static ByteBuf bytes(String text) {
        return Unpooled.wrappedBuffer(text.getBytes(ISO_8859_1));
    }
}
