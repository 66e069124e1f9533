package io.smoibridge.simulator;

import io.netty.buffer.ByteBuf;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.FrameEncoder;
import io.smoibridge.codec.frame.FrameStyle;
import io.smoibridge.codec.frame.Packet;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.frame.TransactionControl;
import io.smoibridge.codec.frame.Version;
import io.smoibridge.simulator.prepaid.Outcome;
import io.smoibridge.simulator.prepaid.Retn;
import java.util.List;
import java.util.Map;

/** Writes the server's frames in one dialect. The event loop owns it, since it reuses its text buffer. */
final class AckWriter {
    private final boolean zte;
    private final Habits habits;
    private final FrameEncoder encoder;
    private final StringBuilder text = new StringBuilder();

    AckWriter(Dialect dialect, Habits habits) {
        zte = dialect == Dialect.ZTE;
        this.habits = habits;
        encoder = new FrameEncoder(new FrameStyle(!zte, false, zte ? "FFFF" : "0000", true));
    }

    void encode(Packet packet, ByteBuf out) {
        encoder.encode(packet, out);
    }

    Frame ack(Frame request, int sessionId, String command, Outcome outcome) {
        text.setLength(0);
        text.append("ACK:").append(command).append(zte ? ":RETN=" : ": RETN=");
        String retn = Integer.toString(outcome.retn());
        text.append(zte ? "0".repeat(Math.max(0, 4 - retn.length())) : "").append(retn);
        appendDesc(request.language(), outcome);
        for (Map.Entry<String, Object> field : outcome.fields().entrySet()) {
            text.append(", ").append(field.getKey()).append('=').append(field.getValue());
        }
        if (!outcome.columns().isEmpty()) {
            appendTable(outcome);
        }
        text.append(zte ? "" : ";");
        return reply(request, sessionId, outcome.nextPart() == null, text.toString());
    }

    Frame reply(Frame request, int sessionId, boolean last, String mml) {
        TransactionControl end = habits.has(Habit.ACKS_TXBEG) ? TransactionControl.TXBEG : TransactionControl.TXEND;
        return new Frame(
                habits.version(),
                request.terminal(),
                zte ? request.service() : "ACK",
                request.language(),
                sessionId,
                request.sessionControl() == SessionControl.DLGEND ? SessionControl.DLGEND : SessionControl.DLGCON,
                request.transactionId(),
                last ? end : TransactionControl.TXCON,
                mml.getBytes(habits.charset()));
    }

    /** A frame that answers nothing, under the header of the session's login. */
    Frame unsolicited(Session session, SessionControl control, int transactionId, String mml) {
        Frame login = session.login();
        return new Frame(
                habits.version(),
                login.terminal(),
                "PPS",
                login.language(),
                session.id(),
                control,
                transactionId,
                TransactionControl.TXEND,
                mml.getBytes(habits.charset()));
    }

    private void appendDesc(String language, Outcome outcome) {
        boolean success = outcome.retn() == Retn.SUCCESS.code();
        if (zte && success && !habits.has(Habit.GBK_TEXT)) {
            text.append(", DESC=success");
        } else if (habits.has(Habit.GBK_TEXT)
                || (habits.version() == Version.V1_01
                        && !language.isEmpty()
                        && !language.equalsIgnoreCase("English"))) {
            text.append(", DESC=\"")
                    .append(success ? "操作成功" : "操作失败：" + outcome.desc())
                    .append('"');
        } else {
            text.append(", DESC=\"").append(outcome.desc()).append('"');
        }
    }

    /** Huawei: {@code ATTR=A&B, RESULT="1|2|&3|4|"}. ZTE: {@code ATTR=A|B, RESULT=1|2&3|4}. */
    private void appendTable(Outcome outcome) {
        String quote = zte || outcome.hasBareRows() || outcome.rows().isEmpty() ? "" : "\"";
        text.append(", ATTR=").append(String.join(zte ? "|" : "&", outcome.columns()));
        text.append(", RESULT=").append(quote);
        String rowBreak = "";
        for (List<?> row : outcome.rows()) {
            text.append(rowBreak);
            rowBreak = "&";
            for (Object cell : row) {
                text.append(cell).append('|');
            }
            if (zte) {
                text.setLength(text.length() - 1);
            }
        }
        text.append(quote);
    }
}
