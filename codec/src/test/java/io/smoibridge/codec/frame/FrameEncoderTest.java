package io.smoibridge.codec.frame;

import static io.smoibridge.codec.frame.SessionControl.DLGCON;
import static io.smoibridge.codec.frame.SessionControl.DLGLGN;
import static io.smoibridge.codec.frame.TransactionControl.TXBEG;
import static io.smoibridge.codec.frame.TransactionControl.TXEND;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.MmlWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FrameEncoderTest {
    private final ByteBuf out = Unpooled.buffer();

    @Test
    void writesALoginAQueryAndALogoutAsTheManualsEncoderDoes() {
        assertThat(request("SRVM", DLGLGN, 1, "LOGIN:USER=demo,PSWD=demo"))
                .isEqualTo("`SC`00541.00internalSRVM    00000001DLGLGN000000000001TXBEG 0000"
                        + "LOGIN:USER=demo,PSWD=demo   C7B8AAC5");
        assertThat(request("PPS", DLGCON, 2, "DISP PPS ACNTINFO:MSISDN=\"13900001234\""))
                .isEqualTo("`SC`00601.00internalPPS     00000001DLGCON000000000002TXBEG 0000"
                        + "DISP PPS ACNTINFO:MSISDN=\"13900001234\"  FA9DE9FA");
        assertThat(request("SRVM", DLGCON, 3, "LOGOUT:USER=demo"))
                .isEqualTo("`SC`00481.00internalSRVM    00000001DLGCON000000000003TXBEG 0000LOGOUT:USER=demoC1DCBAD9");
    }

    @Test
    void writesTheHeartbeat() {
        assertThat(encode(FrameStyle.STANDARD, Heartbeat.INSTANCE)).isEqualTo("`SC`0004HBHBB7BDB7BD");
    }

    @Test
    void imitatesARightAligningServer() {
        byte[] ack = "ACK:MODI PPS BALANCE: RETN=0, DESC=\"Done.\", FAILLIST=;".getBytes(US_ASCII);
        Frame frame = new Frame(Version.V1_01, "hall0007", "ACK", "English", 0x7E000A01, DLGCON, 0xBEEF, TXEND, ack);

        assertThat(encode(new FrameStyle(true, false, "0000", true), frame)).isEqualTo(FrameDecoderTest.RIGHT_ALIGNED);
    }

    @Test
    void imitatesAServerThatWritesLowerCaseAndDoesNotPad() {
        assertThat(encode(new FrameStyle(false, true, "", false), frame(Version.V1_00, "t", new byte[] {'A'})))
                .matches("`SC`00391.00t       PPS     fffffffeDLGCON    0000000aTXBEG     A[0-9a-f]{8}");
    }

    @ParameterizedTest
    @EnumSource
    void fillsTheLengthFieldAndRefusesOneByteMore(Version version) {
        int most = Frame.maxPayload(version);

        assertThat(encode(FrameStyle.STANDARD, frame(version, "t", new byte[most])))
                .startsWith("`SC`FFFC");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> encode(FrameStyle.STANDARD, frame(version, "t", new byte[most + 1])))
                .withMessageContaining("at most " + most);
    }

    @ParameterizedTest
    @ValueSource(strings = {"terminal9", "hall\n", "营业厅"})
    void writesNothingForATerminalThatDoesNotFit(String terminal) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> encode(FrameStyle.STANDARD, frame(Version.V1_00, terminal, new byte[0])))
                .withMessageContaining("terminal");
        assertThat(out.isReadable()).isFalse();
    }

    private String request(String service, SessionControl control, int transaction, String mml) {
        Command command = MmlParser.parseCommand(mml);
        byte[] payload = new MmlWriter(US_ASCII, true).write(command);
        return encode(
                FrameStyle.STANDARD,
                new Frame(Version.V1_00, "internal", service, "", 1, control, transaction, TXBEG, payload));
    }

    private static Frame frame(Version version, String terminal, byte[] payload) {
        return new Frame(version, terminal, "PPS", "", -2, DLGCON, 10, TXBEG, payload);
    }

    private String encode(FrameStyle style, Packet packet) {
        new FrameEncoder(style).encode(packet, out.clear());
        return out.toString(US_ASCII);
    }
}
