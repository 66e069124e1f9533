package io.smoibridge.service.reply;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.service.kafka.Texts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Cuts a reply until it fits a size, least useful part first. The status, RETN and error code always stay. */
public final class ReplyTruncator {

    private static final int SHORT_TEXT = 80;

    private ReplyTruncator() {}

    /** The result is too large only if nothing is left to cut. */
    public static byte[] fit(Reply reply, Function<Reply, byte[]> encoder, int maxBytes) {
        byte[] bytes = encoder.apply(reply);
        if (bytes.length <= maxBytes) {
            return bytes;
        }
        Reply smaller = Reply.newBuilder(reply).build();
        smaller.setTruncated(true);
        while (bytes.length > maxBytes && cut(smaller)) {
            bytes = encoder.apply(smaller);
        }
        return bytes;
    }

    private static boolean cut(Reply reply) {
        ReplyError error = reply.getError();
        if (!reply.getRows().isEmpty() || !reply.getEarlierParts().isEmpty()) {
            reply.setRows(firstHalf(reply.getRows()));
            reply.setEarlierParts(firstHalf(reply.getEarlierParts()));
        } else if (isLong(reply.getRaw())) {
            reply.setRaw(firstHalf(reply.getRaw()));
        } else if (isLong(reply.getDesc())) {
            reply.setDesc(firstHalf(reply.getDesc()));
        } else if (!reply.getParams().isEmpty()) {
            reply.setParams(withoutLongest(reply.getParams()));
        } else if (error != null && isLong(error.getMessage())) {
            reply.setError(new ReplyError(error.getCode(), firstHalf(error.getMessage())));
        } else {
            return false;
        }
        return true;
    }

    /** Whole values go, since half a list of numbers could end in half a number. */
    private static Map<String, String> withoutLongest(Map<String, String> params) {
        int longest = params.values().stream().mapToInt(String::length).max().orElse(0);
        Map<String, String> kept = new LinkedHashMap<>(params);
        kept.values().removeIf(value -> value.length() == longest);
        return kept;
    }

    private static boolean isLong(@Nullable String text) {
        return text != null && text.length() > SHORT_TEXT;
    }

    private static <T> List<T> firstHalf(List<T> items) {
        return items.subList(0, items.size() / 2);
    }

    private static String firstHalf(String text) {
        return Texts.beginning(text, text.length() / 2);
    }
}
