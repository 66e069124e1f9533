package io.smoibridge.service.request.forward;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Request;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The two spellings of a record key. An HTTP proxy writes every key as JSON, so a key that is the request's MSISDN in
 * quotes counts as that MSISDN.
 */
public final class RecordKeys {

    private RecordKeys() {}

    /** Any quoted key without its quotes. This is for key order, which is settled before the request is decoded. */
    public static byte @Nullable [] unquoted(byte @Nullable [] key) {
        return key != null && isQuoted(key) ? strip(key) : key;
    }

    /** The key that decides the request's home. */
    static byte[] plain(byte[] key, Request request) {
        return isQuoted(key) && isMsisdn(strip(key), request) ? strip(key) : key;
    }

    /** The other way to write the same key, or null if there is none. */
    public static byte @Nullable [] otherSpelling(byte[] key, Request request) {
        if (isMsisdn(key, request)) {
            return ('"' + new String(key, UTF_8) + '"').getBytes(UTF_8);
        }
        return isQuoted(key) && isMsisdn(strip(key), request) ? strip(key) : null;
    }

    private static boolean isQuoted(byte[] key) {
        return key.length > 2 && key[0] == '"' && key[key.length - 1] == '"';
    }

    private static byte[] strip(byte[] quoted) {
        return Arrays.copyOfRange(quoted, 1, quoted.length - 1);
    }

    private static boolean isMsisdn(byte[] key, Request request) {
        Object msisdn = request.getParams().get("MSISDN");
        if (msisdn instanceof List<?> list && list.size() == 1) {
            msisdn = list.get(0);
        }
        return msisdn != null && Arrays.equals(key, msisdn.toString().getBytes(UTF_8));
    }
}
