package io.smoibridge.client;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.frame.TransactionControl;
import io.smoibridge.codec.frame.Version;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.MmlWriter;
import io.smoibridge.codec.mml.Value;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the frames that the client sends and reads those that it gets, by the settings in force. Threads may share it. */
final class FrameCodec {
    static final String SESSION_SERVICE = "SRVM";

    private final MmlWriter writer;
    private final String language;
    private volatile SmoiSettings settings;

    FrameCodec(SmoiSettings settings) {
        this.settings = settings;
        this.writer = new MmlWriter(settings.charset(), settings.quoteStrings());
        this.language = settings.version() == Version.V1_01 ? settings.language() : "";
    }

    SmoiSettings settings() {
        return settings;
    }

    /** Returns whether the password is a new one. */
    synchronized boolean update(String password, Catalogue catalogue) {
        SmoiSettings before = settings;
        settings = before.with(password, catalogue);
        return !password.equals(before.password());
    }

    Call prepare(CommandSpec spec, Command command, @Nullable String terminal) {
        // No spec exists for LOGIN or LOGOUT, so this also keeps callers away from the sessions.
        if (!spec.name().equals(command.name())) {
            throw new IllegalArgumentException(
                    "the command is not a " + spec.name() + "; make it with the spec's bind");
        }
        byte[] payload = writer.write(settings.catalogue().asSent(command));
        int limit = Frame.maxPayload(settings.version());
        if (payload.length > limit) {
            throw new CommandTooLargeException(payload.length, limit);
        }
        return new Call(
                spec,
                terminal == null ? settings.terminal() : SettingsValidator.headerName("terminal", terminal),
                payload,
                this);
    }

    Frame command(Call call, int session, int transaction) {
        return frame(call.terminal, call.spec().service(), session, SessionControl.DLGCON, transaction, call.payload);
    }

    Frame login(int session, int transaction) {
        return frame(
                settings.terminal(),
                settings.catalogue().loginService(),
                session,
                SessionControl.DLGLGN,
                transaction,
                loginText(settings));
    }

    Frame logout(int session, int transaction) {
        byte[] text = new MmlWriter(settings.charset(), true)
                .write(settings.catalogue().asSent(new Command("LOGOUT", Map.of("USER", credential(settings.user())))));
        return frame(
                settings.terminal(),
                settings.catalogue().loginService(),
                session,
                settings.logoutControl(),
                transaction,
                text);
    }

    Message read(Frame frame) {
        return MmlParser.parseMessage(new String(frame.payload(), settings.charset()));
    }

    static byte[] loginText(SmoiSettings settings) {
        Map<String, Value> params = new LinkedHashMap<>();
        params.put("USER", credential(settings.user()));
        params.put("PSWD", credential(settings.password()));
        return new MmlWriter(settings.charset(), true)
                .write(settings.catalogue().asSent(new Command("LOGIN", params)));
    }

    /** Bare where it can be, whatever the setting: that is how the manual and known clients log in. */
    private static Value credential(String text) {
        return Value.Bare.accepts(text) ? new Value.Bare(text) : Value.text(text);
    }

    private Frame frame(
            String terminal, String service, int session, SessionControl control, int transaction, byte[] payload) {
        return new Frame(
                settings.version(),
                terminal,
                service,
                language,
                session,
                control,
                transaction,
                TransactionControl.TXBEG,
                payload);
    }
}
