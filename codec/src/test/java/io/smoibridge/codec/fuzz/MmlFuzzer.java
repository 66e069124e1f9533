package io.smoibridge.codec.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.MmlWriter;
import io.smoibridge.codec.mml.Secrets;
import io.smoibridge.codec.mml.Value;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.Set;

/** A Jazzer target, run by {@code codec/fuzz mml}. It takes any text as an ACK, as a command and as a value. */
public final class MmlFuzzer {
    private static final Charset GBK = Charset.forName("GBK");
    private static final MmlWriter UTF_8_WRITER = new MmlWriter(UTF_8, true);
    private static final MmlWriter GBK_WRITER = new MmlWriter(GBK, true);
    private static final Secrets SECRETS = new Secrets(Set.of("CARDPIN"));

    private MmlFuzzer() {}

    public static void fuzzerTestOneInput(byte[] payload) {
        String text = new String(payload, UTF_8);
        asMessage(text);
        asCommand(text);
        asValue(new String(payload, GBK));
        Invariant.require(SECRETS.mask(text).length() <= 2 * text.length(), "masking does not swell a text");
    }

    private static void asMessage(String text) {
        Message message = MmlParser.parseMessage(text);
        int cells = 0;
        for (Map<String, String> row : message.rows()) {
            Invariant.require(row.size() == message.rows().get(0).size(), "rows have the same columns");
            for (String cell : row.values()) {
                cells += 1 + cell.length();
            }
        }
        Invariant.require(cells <= text.length(), "a table holds no more than its text");
        Invariant.require(
                !message.understood() || message.retn() != null || message.kind() == Message.Kind.NOTIFY,
                "an ACK that is understood has a RETN");
    }

    private static void asCommand(String text) {
        Command command;
        byte[] written;
        try {
            command = MmlParser.parseCommand(text);
            written = UTF_8_WRITER.write(command);
        } catch (MmlException refused) {
            return;
        }
        Invariant.require(
                command.equals(MmlParser.parseCommand(new String(written, UTF_8))), "a command survives a round trip");
    }

    private static void asValue(String text) {
        Command command = new Command("SET", Map.of("NOTE", Value.text(text)));
        String written;
        try {
            written = new String(GBK_WRITER.write(command), GBK);
        } catch (MmlException refused) {
            return;
        }
        Invariant.require(command.equals(MmlParser.parseCommand(written)), "a text is read back as one value");
        Invariant.require(
                MmlParser.parseMessage("NOTIFY:" + written).params().equals(Map.of("NOTE", text)),
                "the lenient reader agrees with the strict one");
    }
}
