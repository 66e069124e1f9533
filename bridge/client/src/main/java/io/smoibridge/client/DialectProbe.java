package io.smoibridge.client;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.Version;
import io.smoibridge.codec.mml.MmlParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Learns how an SMP wants to be spoken to, up to one read that succeeds. It leaves one session logged in. Only a login that
 * is shown to have failed for its header is tried a second time, since wrong passwords can lock the account. For one thread.
 */
final class DialectProbe {
    private static final Duration WITHOUT_SESSION = Duration.ofSeconds(2);

    /** Ends the probe, with what to do. */
    private static final class Stop extends Exception {
        final transient SmoiProbe.Finding finding;

        Stop(String subject, String detail, String mend) {
            this.finding = new SmoiProbe.Finding(subject, detail, mend);
        }
    }

    private final ProbeSessions smp;
    private final Consumer<SmoiProbe.Finding> findings;

    DialectProbe(ProbeSessions smp, Consumer<SmoiProbe.Finding> findings) {
        this.smp = smp;
        this.findings = findings;
    }

    /** Returns whether the account could be read. */
    boolean run() {
        try {
            ProbeSessions.Login login = learnQuoting(logInFirst());
            learnCharset(login);
            found(
                    "session ids",
                    smp.settings().serverAssignsSessionId() ? "the SMP assigns them" : "the bridge chooses them");
            found(
                    "checksum",
                    smp.sawWrongChecksum() ? "follows another rule, so it cannot be verified" : "as the manual has it");
            found(
                    "heartbeats",
                    login.connection().echoes(smp.patience(1))
                            ? "echoed"
                            : "not echoed, so a dead connection is noticed only at the next command");
            return true;
        } catch (Stop stop) {
            findings.accept(stop.finding);
            return false;
        }
    }

    /** An SMP shows its version when it refuses a read with no session, and no password is at stake there. */
    private ProbeSessions.Login logInFirst() throws Stop {
        Version given = smp.settings().version();
        Version other = given == Version.V1_00 ? Version.V1_01 : Version.V1_00;
        ProbeConnection.Answer inGiven = withoutSession(given);
        ProbeConnection.Answer inOther = withoutSession(other);
        ProbeConnection.Answer shown = inGiven == null ? inOther : inGiven;
        smp.set(settings ->
                settings.version(shown == null ? given : shown.frame().version()));
        ProbeSessions.Login login;
        try {
            login = logIn();
        } catch (Stop refused) {
            // It answers in whichever version it is asked in, and gave this code before it saw any password.
            Integer code =
                    smp.answers().isEmpty() ? null : smp.answers().get(0).ack().retn();
            if (code == null
                    || inGiven == null
                    || inOther == null
                    || inOther.frame().version() == inGiven.frame().version()
                    || !code.equals(inGiven.ack().retn())
                    || code.equals(inOther.ack().retn())) {
                throw refused;
            }
            smp.set(settings -> settings.version(other));
            login = logIn();
        }
        found("login", "logged in as " + smp.settings().user());
        found("version", smp.settings().version().text());
        return login;
    }

    /** Null if nothing came back. */
    private ProbeConnection.@Nullable Answer withoutSession(Version version) throws Stop {
        smp.set(settings -> settings.version(version));
        ProbeConnection connection = connect();
        Frame read = smp.query(new ProbeSessions.Login(connection, Session.randomId()));
        List<ProbeConnection.Answer> answers = connection.askAll(List.of(read), WITHOUT_SESSION);
        connection.close();
        return answers.isEmpty() ? connection.stray() : answers.get(0);
    }

    private ProbeConnection connect() throws Stop {
        try {
            return smp.connect();
        } catch (IOException e) {
            throw new Stop(
                    "connection",
                    String.valueOf(e.getMessage()),
                    "Check host, port and tls, and that no firewall is in the way.");
        }
    }

    private ProbeSessions.Login logIn() throws Stop {
        ProbeConnection connection = connect();
        Frame request = smp.login(connection);
        try {
            ProbeConnection.Answer answer = smp.ask(connection, request);
            if (answer.succeeded()) {
                int id = answer.frame().sessionId();
                smp.set(settings -> settings.serverAssignsSessionId(id != 0 && id != request.sessionId()));
                return smp.admitted(connection, request, answer.frame());
            }
            connection.close();
            throw new Stop("login", "refused: " + said(answer), SmoiProbe.LOGIN_MEND);
        } catch (IOException e) {
            throw new Stop("login", String.valueOf(e.getMessage()), SmoiProbe.mendForSilence(connection));
        }
    }

    /** Quotes come first, since only they let a text hold any character. */
    private ProbeSessions.Login learnQuoting(ProbeSessions.Login first) throws Stop {
        ProbeSessions.Login login = first;
        Set<String> refusals = new LinkedHashSet<>();
        for (boolean quoted : List.of(true, false)) {
            smp.set(settings -> settings.quoteStrings(quoted));
            if (!quoted) {
                // The refusal may have cost the session.
                smp.logOut(login);
                smp.forget(login);
                login.connection().close();
                login = logIn();
            }
            try {
                ProbeConnection.Answer answer = smp.read(login);
                if (answer.succeeded()) {
                    found("quoting", quoted ? "takes quoted values" : "wants values bare");
                    return login;
                }
                refusals.add(said(answer));
            } catch (IOException e) {
                refusals.add(String.valueOf(e.getMessage()));
            }
        }
        throw new Stop(
                "read",
                "DISP PPS ACNTINFO failed, with quotes and without: " + String.join("; ", refusals),
                "Check that the subscriber exists in this spelling, that the operator may read accounts, and that this node is"
                        + " the active one. If the site spells the command otherwise, give it a sent-as in the catalogue.");
    }

    private void learnCharset(ProbeSessions.Login login) {
        String language = smp.settings().language();
        if (smp.settings().version() == Version.V1_01) {
            smp.set(settings -> settings.language("Chinese"));
            smp.works(login);
            smp.set(settings -> settings.language(language));
        }
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        smp.answers().forEach(answer -> all.writeBytes(answer.frame().payload()));
        byte[] text = all.toByteArray();
        Charset given = smp.settings().charset();
        Optional<Charset> likely = Symptoms.charsetOf(text);
        if (Symptoms.reads(US_ASCII, text)) {
            found("charset", "every answer was ASCII, so " + given + " is not proven; ask the SMP's owner");
        } else if (!likely.equals(Optional.of(UTF_8)) && Symptoms.reads(given, text)) {
            found("charset", given + " reads the answers");
        } else if (likely.isPresent()) {
            smp.set(settings -> settings.charset(likely.get()));
            found("charset", likely.get() + " reads the answers");
        } else {
            findings.accept(new SmoiProbe.Finding(
                    "charset", "the answers are neither UTF-8 nor GBK", "Ask the SMP's owner, and set charset."));
        }
    }

    /** In the charset that reads it, which may not be known yet. */
    private String said(ProbeConnection.Answer answer) {
        byte[] text = answer.frame().payload();
        Charset charset = Symptoms.charsetOf(text).orElse(smp.settings().charset());
        return LogText.refusal(smp.settings(), MmlParser.parseMessage(new String(text, charset)));
    }

    private void found(String subject, String detail) {
        findings.accept(new SmoiProbe.Finding(subject, detail, null));
    }
}
