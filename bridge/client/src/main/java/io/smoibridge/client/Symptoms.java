package io.smoibridge.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.mml.Message;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says what is odd about a frame that has come, and which setting would suit it. The client and the probe use the same words. */
final class Symptoms {
    private static final Charset GBK = Charset.forName("GBK");

    private Symptoms() {}

    /** Null if the frame has the configured version. */
    static @Nullable String ofVersion(SmoiSettings settings, Frame frame) {
        String version = frame.version().text();
        return frame.version() == settings.version()
                ? null
                : "The SMP answers in version " + version + ": set version to " + version + ".";
    }

    /** Null if the configured charset reads the frame's text. */
    static @Nullable String ofCharset(SmoiSettings settings, Frame frame) {
        if (reads(settings.charset(), frame.payload())) {
            return null;
        }
        return "The SMP's text is not " + settings.charset() + ": set charset"
                + charsetOf(frame.payload())
                        .map(found -> ", probably to " + found + ".")
                        .orElse(" to the SMP's own.");
    }

    static String ofSessionId() {
        return "The SMP answered the login under a session id of its own: set server-assigns-session-id to true.";
    }

    /** For a frame that ended no transaction, while one waited. */
    static String ofStray(SmoiSettings settings, Frame frame, Message message) {
        String version = ofVersion(settings, frame);
        return "A frame came that ends no transaction: it is marked %s, with session id %08X and transaction id %08X (%s).%s"
                .formatted(
                        frame.transactionControl(),
                        frame.sessionId(),
                        frame.transactionId(),
                        LogText.refusal(settings, message),
                        version == null ? "" : " " + version);
    }

    /** UTF-8 comes first, since other text is seldom valid in it by chance. */
    static Optional<Charset> charsetOf(byte[] text) {
        return Stream.of(UTF_8, GBK).filter(charset -> reads(charset, text)).findFirst();
    }

    static boolean reads(Charset charset, byte[] text) {
        return Arrays.equals(new String(text, charset).getBytes(charset), text);
    }
}
