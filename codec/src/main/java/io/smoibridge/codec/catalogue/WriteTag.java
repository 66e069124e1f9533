package io.smoibridge.codec.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Marks a write in one of its parameters, so that the SMP's log can tell it from every other write.
 *
 * <p>A token is {@code SB}, 8 hex digits from the request's topic and id, and 6 from its record. The 8 show that a token
 * is this write's and no text of the caller's. The 6 keep it apart from a later write that has the same id.
 */
public final class WriteTag {
    public static final int TOKEN_LENGTH = 16;

    enum Content {
        TOKEN,
        REQUEST_ID,
        BOTH
    }

    /** What becomes of a value that the caller gave for the same parameter. */
    enum IfGiven {
        KEEP,
        REPLACE
    }

    private static final Pattern TOKEN = Pattern.compile("SB[0-9A-F]{14}", Pattern.CASE_INSENSITIVE);
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final CommandSpec write;
    private final String param;
    private final Content content;
    private final IfGiven ifGiven;
    private final Map<ParamSpec, List<String>> when;

    WriteTag(CommandSpec write, String param, Content content, IfGiven ifGiven, Map<ParamSpec, List<String>> when) {
        this.write = write;
        this.param = param;
        this.content = content;
        this.ifGiven = ifGiven;
        this.when = when;
    }

    /** Whether the text begins with the token of any write. */
    public static boolean startsWithToken(String text) {
        return TOKEN.matcher(text).lookingAt();
    }

    /**
     * The command with its tag. The tag comes first, where an SMP that cuts long values keeps it.
     *
     * @param bound from {@link CommandSpec#bind}
     * @param recordId differs between two records with the same request id
     * @throws InvalidCommandException if the parameter has no room for the tag
     */
    public Command apply(Command bound, String topic, String requestId, long recordId) {
        if (!appliesTo(bound)) {
            return bound;
        }
        String tag =
                switch (content) {
                    case TOKEN -> token(topic, requestId, recordId);
                    case REQUEST_ID -> requestId;
                    case BOTH -> token(topic, requestId, recordId) + " " + requestId;
                };
        String given = ifGiven == IfGiven.KEEP ? textIn(bound) : "";
        Map<String, Value> params = new LinkedHashMap<>(bound.params());
        params.put(param, Value.text(given.isEmpty() ? tag : tag + " " + given));
        try {
            return write.bind(params);
        } catch (InvalidCommandException e) {
            throw new InvalidCommandException(
                    e.getMessage() + ". The bridge puts a tag of " + tag.length() + " characters in " + param);
        }
    }

    /** The token that this write was sent with, or null if it had none. */
    public @Nullable String tokenIn(Command sent, String topic, String requestId) {
        String text = textIn(sent);
        return startsWithToken(text) && text.startsWith(tokenStart(topic, requestId))
                ? text.substring(0, TOKEN_LENGTH)
                : null;
    }

    /** The command as its caller gave it. A value that the tag has replaced is gone. */
    public Command remove(Command sent, String topic, String requestId) {
        String token = tokenIn(sent, topic, requestId);
        String tag =
                content == Content.REQUEST_ID ? requestId : content == Content.BOTH ? token + " " + requestId : token;
        String text = textIn(sent);
        if (tag == null || !(text + " ").startsWith(tag + " ")) {
            return sent;
        }
        Map<String, Value> params = new LinkedHashMap<>(sent.params());
        params.computeIfPresent(
                param, (name, tagged) -> text.equals(tag) ? null : Value.text(text.substring(tag.length() + 1)));
        return new Command(sent.name(), params);
    }

    boolean hasToken() {
        return content != Content.REQUEST_ID;
    }

    String param() {
        return param;
    }

    private boolean appliesTo(Command bound) {
        return when.entrySet().stream().allMatch(condition -> {
            Value value = bound.params().get(condition.getKey().name());
            return value != null
                    && condition.getValue().contains(condition.getKey().canonical(value));
        });
    }

    private String textIn(Command command) {
        return command.params().get(param) instanceof Value.Text text ? text.text() : "";
    }

    private static String token(String topic, String requestId, long recordId) {
        int record = crc(ByteBuffer.allocate(Long.BYTES).putLong(recordId).array());
        return tokenStart(topic, requestId) + HEX.toHexDigits(record, 6);
    }

    private static String tokenStart(String topic, String requestId) {
        return "SB" + HEX.toHexDigits(crc((topic + '/' + requestId).getBytes(UTF_8)));
    }

    private static int crc(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return (int) crc.getValue();
    }
}
