package io.smoibridge.client;

import io.netty.handler.ssl.NotSslRecordException;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.text.Printable;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns what a peer said or did into one line that is safe to log. */
final class LogText {
    private static final int MOST_CHARACTERS = 200;

    private static final Pattern QUOTING = Pattern.compile("[\"\\\\]++");

    private LogText() {}

    static String refusal(SmoiSettings settings, Message ack) {
        String said = ack.retn() == null ? "an ACK without a readable RETN" : "RETN " + ack.retn();
        return ack.desc() == null
                ? said
                : said + ", " + shortened(withoutPassword(settings, masked(settings, ack.desc())));
    }

    static String cause(Throwable error) {
        Throwable root = error;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        // Netty puts a hex dump of the peer's bytes into this message.
        if (root instanceof NotSslRecordException) {
            return "the peer does not speak TLS";
        }
        return root.getMessage() == null ? root.getClass().getSimpleName() : shortened(oneLine(root.getMessage()));
    }

    static String masked(SmoiSettings settings, String mml) {
        return oneLine(settings.catalogue().secrets().mask(mml));
    }

    /** A refusal may quote the password without naming the parameter. */
    static String withoutPassword(SmoiSettings settings, String text) {
        String present = settings.password();
        String former = settings.formerPassword();
        // The longer first, since it may hold the other.
        return present.length() >= former.length()
                ? without(former, without(present, text))
                : without(present, without(former, text));
    }

    /** Also where the text has it as it was sent, with its quotes and backslashes escaped. */
    static String without(String secret, String text) {
        String spellings = Arrays.stream(QUOTING.split(secret, -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(QUOTING.pattern()));
        return secret.isEmpty() ? text : text.replaceAll(spellings, "***");
    }

    private static String oneLine(String text) {
        StringBuilder line = new StringBuilder(text.length());
        text.codePoints().forEach(c -> line.appendCodePoint(Printable.isControl(c) ? '?' : c));
        return line.toString();
    }

    private static String shortened(String text) {
        return text.length() <= MOST_CHARACTERS ? text : text.substring(0, MOST_CHARACTERS) + "...";
    }
}
