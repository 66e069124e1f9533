package io.smoibridge.client;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.MmlWriter;
import io.smoibridge.codec.text.Printable;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Map;

/** The rules for settings. No message shows a value, since it may be a misplaced password. */
final class SettingsValidator {
    private static final int HEADER_NAME_LENGTH = 8;

    private SettingsValidator() {}

    static String text(String name, String text) {
        require(!text.isEmpty(), name + " must not be empty");
        require(
                text.chars().noneMatch(Printable::isControl),
                name + " must not hold a line end or another control character");
        return text;
    }

    static String headerName(String name, String text) {
        boolean fits = !text.isEmpty() && text.length() <= HEADER_NAME_LENGTH;
        for (int i = 0; fits && i < text.length(); i++) {
            fits = text.charAt(i) > ' ' && text.charAt(i) <= '~';
        }
        if (!fits) {
            throw new IllegalArgumentException(name + " must be 1 to 8 ASCII characters without blanks");
        }
        return text;
    }

    static int count(String name, int count, int most) {
        require(count >= 1 && count <= most, name + " must be from 1 to " + most);
        return count;
    }

    static Duration time(String name, Duration time) {
        require(
                time.compareTo(Duration.ofMillis(10)) >= 0 && time.compareTo(Duration.ofDays(1)) <= 0,
                name + " must be from 10ms to 24h");
        return time;
    }

    static Charset charset(Charset charset) {
        try {
            new MmlWriter(charset, true).write(new Command("LOGIN", Map.of()));
            return charset;
        } catch (MmlException e) {
            throw new IllegalArgumentException("charset must write ASCII as ASCII, as UTF-8 and GBK do", e);
        }
    }

    static SessionControl logoutControl(SessionControl control) {
        require(requireNonNull(control) != SessionControl.DLGLGN, "logout-control must be DLGCON or DLGEND");
        return control;
    }

    static SmoiSettings whole(SmoiSettings settings) {
        require(!settings.endpoints().isEmpty(), "endpoints must name at least one host:port");
        require(!settings.user().isEmpty(), "user is required");
        require(!settings.password().isEmpty(), "password is required");
        try {
            require(
                    FrameCodec.loginText(settings).length <= Frame.maxPayload(settings.version()),
                    "user and password do not fit a frame");
        } catch (MmlException e) {
            throw new IllegalArgumentException("user and password cannot be sent: " + e.getMessage(), e);
        }
        return settings;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
