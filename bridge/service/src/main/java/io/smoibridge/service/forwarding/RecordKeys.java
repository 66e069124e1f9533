package io.smoibridge.service.forwarding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.Request;
import io.smoibridge.service.ledger.Digest;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * The spellings of a record key. An HTTP proxy writes every key in JSON quotes, Kafka Connect in its envelope, and
 * Confluent's serializers behind a schema id. Each counts as its content.
 */
public final class RecordKeys {
    /** {@code 00} and a schema id. */
    private static final int PREFIX = 5;

    private static final int MAX_ENVELOPE_BYTES = 1024;
    private static final Pattern ENVELOPE =
            Pattern.compile("\\{\"schema\":.*,\"payload\":\"?([^\"{}]+)\"?}", Pattern.DOTALL);

    private RecordKeys() {}

    /** Any key without its quotes or wrapper. It decides the order and the home. */
    public static byte @Nullable [] unquoted(byte @Nullable [] key) {
        byte[] content = key == null ? null : content(key);
        return content == null ? key : content;
    }

    /** Its content, for people and for their patterns. Empty for no key. */
    public static String text(byte @Nullable [] key) {
        return key == null ? "" : new String(requireNonNull(unquoted(key)), UTF_8);
    }

    /** That of Java's default partitioner, by which the bridge places copies and replies. */
    public static int hash(byte[] key) {
        return Utils.toPositive(Utils.murmur2(key));
    }

    /** The hash that decides the key's home. */
    static int homeHash(byte[] key) {
        byte[] content = content(key);
        return hash(content == null ? key : content);
    }

    /** The hash of a key with its quotes, by which 1.1.0 placed those that are not the MSISDN. For other keys, the same as {@link #homeHash}. */
    static int quotedHash(byte[] key, int homeHash) {
        return isQuoted(key) ? hash(key) : homeHash;
    }

    /** For a new write. A wrapper has too many forms for a repeat to try them all, so it is left out. Quotes stay, as in the digests that ledgers hold. */
    public static Digest digest(byte[] key, Request request) {
        return Digest.of(isQuoted(key) ? key : requireNonNull(unquoted(key)), request);
    }

    /** Whether the digest is that of this write, with its key in any spelling. */
    public static boolean hasContent(byte[] key, Request request, Digest content) {
        byte[] plain = requireNonNull(unquoted(key));
        return content.equals(Digest.ANY)
                || Stream.of(key, plain, quoted(plain))
                        .anyMatch(spelling -> Digest.of(spelling, request).equals(content));
    }

    /** Null if the key has neither quotes nor a wrapper. */
    private static byte @Nullable [] content(byte[] key) {
        if (isQuoted(key)) {
            return strip(key);
        }
        if (key.length > PREFIX + 1 && key[0] == 0) {
            return afterPrefix(Arrays.copyOfRange(key, PREFIX, key.length));
        }
        if (key.length > 0 && key[0] == '{' && key.length <= MAX_ENVELOPE_BYTES) {
            Matcher envelope = ENVELOPE.matcher(new String(key, ISO_8859_1));
            return envelope.matches() ? envelope.group(1).getBytes(ISO_8859_1) : null;
        }
        return null;
    }

    /** A JSON string, or an Avro string, which begins with twice its length. */
    private static byte @Nullable [] afterPrefix(byte[] body) {
        if (isQuoted(body)) {
            return strip(body);
        }
        return body[0] == 2 * (body.length - 1) ? Arrays.copyOfRange(body, 1, body.length) : null;
    }

    private static boolean isQuoted(byte[] key) {
        return key.length > 2 && key[0] == '"' && key[key.length - 1] == '"';
    }

    private static byte[] quoted(byte[] key) {
        return ('"' + new String(key, ISO_8859_1) + '"').getBytes(ISO_8859_1);
    }

    private static byte[] strip(byte[] quoted) {
        return Arrays.copyOfRange(quoted, 1, quoted.length - 1);
    }

    /** Whether the key's content is the request's only MSISDN. */
    static boolean isMsisdn(byte[] key, Request request) {
        Object msisdn = request.getParams().get("MSISDN");
        if (msisdn instanceof List<?> list && list.size() == 1) {
            msisdn = list.get(0);
        }
        return msisdn != null && Arrays.equals(unquoted(key), msisdn.toString().getBytes(UTF_8));
    }
}
