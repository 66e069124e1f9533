package io.smoibridge.client;

import static java.util.Objects.requireNonNullElse;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.smoibridge.codec.frame.Frame;
import java.io.IOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;

/** Tries one endpoint step by step. It sends a single login, so a wrong password counts once against the account. */
public final class SmoiProbe {
    static final String LOGIN_MEND =
            "Check user, password and terminal, the login in the catalogue, and that the operator has a session to spare."
                    + " Repeated failures may lock the account.";

    public enum Step {
        TCP,
        TLS,
        LOGIN,
        LOGOUT
    }

    /**
     * How a step went.
     *
     * @param detail what happened
     * @param mend what to do about it; null if the step passed
     */
    public record Result(Step step, String detail, @Nullable String mend) {
        public boolean passed() {
            return mend == null;
        }
    }

    /**
     * One thing that {@link #learn} has found out.
     *
     * @param subject such as {@code version}
     * @param mend what to do about it; null if the settings that are learnt allow for it
     */
    public record Finding(
            String subject, String detail, @Nullable String mend) {}

    private final SmoiSettings settings;
    private final Endpoint endpoint;
    private final EventLoop loop;
    private final List<Result> results = new ArrayList<>();

    private SmoiProbe(SmoiSettings settings, Endpoint endpoint, EventLoop loop) {
        this.settings = settings;
        this.endpoint = endpoint;
        this.loop = loop;
    }

    /** Blocks, and gives the steps in order up to the first that failed. TLS is among them only if it is set. */
    public static List<Result> run(SmoiSettings settings, Endpoint endpoint) {
        EventLoopGroup group = EventLoops.create("smoi-probe");
        try {
            SmoiProbe probe = new SmoiProbe(settings, endpoint, group.next());
            ProbeConnection connection = probe.connect();
            if (connection != null) {
                probe.logInAndOut(connection);
                connection.close();
            }
            return List.copyOf(probe.results);
        } finally {
            EventLoops.stop(group).join();
        }
    }

    /**
     * Finds the settings that suit an SMP, with logins and with reads of one subscriber's account. It blocks. It tries at most
     * twice the connections of the settings or of the defaults, and stops at the first login that may have been refused for its
     * password. Its logins may take the place of another program's.
     *
     * @param findings hears of each as it is made, on the caller's thread
     * @return empty if it could not read the account
     * @throws IllegalArgumentException if the catalogue cannot ask about that number
     */
    public static Optional<SmoiSettings> learn(
            SmoiSettings settings, Endpoint endpoint, String msisdn, Consumer<Finding> findings) {
        EventLoopGroup group = EventLoops.create("smoi-probe");
        try (ProbeSessions sessions = new ProbeSessions(settings, endpoint, msisdn, group.next())) {
            boolean speaks = new DialectProbe(sessions, findings).run();
            if (speaks) {
                new CapacityProbe(sessions, findings).run();
            }
            return speaks ? Optional.of(sessions.learnt()) : Optional.empty();
        } finally {
            EventLoops.stop(group).join();
        }
    }

    private @Nullable ProbeConnection connect() {
        try {
            ProbeConnection connection = ProbeConnection.open(settings, endpoint, loop);
            pass(Step.TCP, "connected to " + endpoint);
            if (settings.tls() != null) {
                pass(Step.TLS, "the certificate is trusted and names " + endpoint.host());
            }
            return connection;
        } catch (RuntimeException e) {
            explain(Exceptions.unwrap(e));
            return null;
        }
    }

    private void explain(Throwable error) {
        boolean unreachable = error instanceof ConnectException || error instanceof NoRouteToHostException;
        if (error instanceof UnknownHostException) {
            fail(Step.TCP, "cannot look up " + endpoint.host(), "Check the host name in endpoints, and DNS.");
        } else if (unreachable || settings.tls() == null) {
            fail(
                    Step.TCP,
                    "cannot connect to " + endpoint + ": " + LogText.cause(error),
                    "Check host and port, that the SMP is running, and that no firewall is in the way.");
        } else {
            pass(Step.TCP, "connected to " + endpoint);
            fail(
                    Step.TLS,
                    "the handshake failed: " + LogText.cause(error),
                    "Check that this port speaks TLS, and that its certificate is trusted and names " + endpoint.host()
                            + ".");
        }
    }

    private void logInAndOut(ProbeConnection connection) {
        FrameCodec codec = new FrameCodec(settings);
        int chosen = Session.randomId();
        Frame login = ask(connection, Step.LOGIN, codec.login(chosen, connection.nextId()), LOGIN_MEND);
        if (login == null) {
            return;
        }
        String garbled = Symptoms.ofCharset(settings, login);
        results.add(new Result(
                Step.LOGIN, "logged in as " + settings.user() + (garbled == null ? "" : ". " + garbled), null));
        boolean assigned = login.sessionId() != 0 && login.sessionId() != chosen;
        int session = assigned && settings.serverAssignsSessionId() ? login.sessionId() : chosen;
        String mend = assigned && session == chosen
                ? Symptoms.ofSessionId()
                : "Try the other logout-control, DLGCON or DLGEND.";
        if (ask(connection, Step.LOGOUT, codec.logout(session, connection.nextId()), mend) != null) {
            pass(Step.LOGOUT, "logged out");
        }
    }

    /** The ACK if it says yes; otherwise the step has failed. */
    private @Nullable Frame ask(ProbeConnection connection, Step step, Frame request, String mend) {
        try {
            ProbeConnection.Answer answer = connection.ask(request, settings.ackTimeout());
            if (answer.succeeded()) {
                return answer.frame();
            }
            String garbled = Symptoms.ofCharset(settings, answer.frame());
            fail(
                    step,
                    "refused: " + LogText.refusal(settings, answer.ack()),
                    requireNonNullElse(Symptoms.ofVersion(settings, answer.frame()), mend)
                            + (garbled == null ? "" : " " + garbled));
        } catch (IOException e) {
            fail(step, String.valueOf(e.getMessage()), step == Step.LOGIN ? mendForSilence(connection) : mend);
        }
        return null;
    }

    static String mendForSilence(ProbeConnection connection) {
        if (connection.sawWrongChecksum() && connection.wasCorrupt()) {
            return "Set verify-checksum to false.";
        }
        return connection.stray() != null
                ? "Check the version, and the login in the catalogue."
                : "Check that this is the SMOI port, whether it needs tls, and the version. Some SMPs hang up on a wrong password or an unknown address.";
    }

    private void pass(Step step, String detail) {
        results.add(new Result(step, detail, null));
    }

    private void fail(Step step, String detail, String mend) {
        results.add(new Result(step, detail, mend));
    }
}
