package io.smoibridge.client;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.mml.Message;
import java.io.IOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;

/** Tries one endpoint step by step. It sends a single login, so a wrong password counts once against the account. */
public final class SmoiProbe {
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

    private @Nullable ProbeConnection connect() {
        try {
            ProbeConnection connection = new SmoiConnector(settings, loop)
                    .dial(endpoint)
                    .map(channel -> ProbeConnection.open(channel, settings))
                    .block();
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
        Frame login = ask(
                connection,
                Step.LOGIN,
                codec.login(chosen, 1),
                "Check user, password and terminal, and that the operator has a session to spare. Repeated failures may lock the account.");
        if (login == null) {
            return;
        }
        pass(Step.LOGIN, "logged in as " + settings.user());
        boolean assigned = login.sessionId() != 0 && login.sessionId() != chosen;
        int session = assigned && settings.serverAssignsSessionId() ? login.sessionId() : chosen;
        String mend = assigned && session == chosen
                ? "The SMP answered the login under a session id of its own: set server-assigns-session-id to true."
                : "Try the other logout-control, DLGCON or DLGEND.";
        if (ask(connection, Step.LOGOUT, codec.logout(session, 2), mend) != null) {
            pass(Step.LOGOUT, "logged out");
        }
    }

    /** The ACK if it says yes; otherwise the step has failed. */
    private @Nullable Frame ask(ProbeConnection connection, Step step, Frame request, String mend) {
        try {
            Frame frame = connection.ask(request);
            Message ack = new FrameCodec(settings).read(frame);
            if (ack.retn() != null && ack.retn() == 0) {
                return frame;
            }
            fail(step, "refused: " + LogText.refusal(settings, ack), mend);
        } catch (IOException e) {
            fail(
                    step,
                    LogText.cause(e),
                    step == Step.LOGIN
                            ? "Check that this is the SMOI port, whether it needs tls, and the version. Some SMPs hang up on a wrong password or an unknown address."
                            : mend);
        }
        return null;
    }

    private void pass(Step step, String detail) {
        results.add(new Result(step, detail, null));
    }

    private void fail(Step step, String detail, String mend) {
        results.add(new Result(step, detail, mend));
    }
}
