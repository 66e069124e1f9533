package io.smoibridge.client;

import io.netty.channel.EventLoop;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.catalogue.InvalidCommandException;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import reactor.core.Exceptions;

/** The connections and sessions of one probe, with the settings that it has learnt so far. For one thread. */
final class ProbeSessions implements AutoCloseable {
    private static final String QUERY = "DISP PPS ACNTINFO";

    /** It waits so many times {@code ack-timeout}, to tell a slow SMP from a silent one. */
    private static final int PATIENCE_IN_TIMEOUTS = 3;

    /** @param id that which the probe chose, or the SMP's where the settings say so */
    record Login(ProbeConnection connection, int id) {}

    final SmoiSettings given;

    private final Endpoint endpoint;
    private final EventLoop loop;
    private final CommandSpec spec;
    private final Command query;
    private final List<ProbeConnection> connections = new ArrayList<>();
    private final List<Login> logins = new ArrayList<>();
    private final List<ProbeConnection.Answer> answers = new ArrayList<>();
    private SmoiSettings settings;

    ProbeSessions(SmoiSettings given, Endpoint endpoint, String msisdn, EventLoop loop) {
        CommandSpec found = given.catalogue().find(QUERY);
        if (found == null || !found.readOnly()) {
            throw new IllegalArgumentException("the catalogue must have " + QUERY + " as a read-only command");
        }
        try {
            this.query = found.bind(Map.of("MSISDN", Value.text(msisdn)));
        } catch (InvalidCommandException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
        this.spec = found;
        this.given = given;
        this.endpoint = endpoint;
        this.loop = loop;
        // Checksums are only watched, so that a wrong one costs no second login.
        this.settings = given.toBuilder().verifyChecksum(false).build();
    }

    SmoiSettings settings() {
        return settings;
    }

    void set(UnaryOperator<SmoiSettingsBuilder> change) {
        settings = change.apply(settings.toBuilder()).build();
    }

    SmoiSettings learnt() {
        return settings.toBuilder().verifyChecksum(!sawWrongChecksum()).build();
    }

    boolean sawWrongChecksum() {
        return connections.stream().anyMatch(ProbeConnection::sawWrongChecksum);
    }

    /** Those of logins and of single reads. */
    List<ProbeConnection.Answer> answers() {
        return answers;
    }

    Duration slowest() {
        return answers.stream()
                .map(ProbeConnection.Answer::took)
                .max(Comparator.naturalOrder())
                .orElse(Duration.ZERO);
    }

    /** Short, once the SMP has shown how fast it answers. */
    Duration patience(int commands) {
        Duration longest = given.ackTimeout().multipliedBy(PATIENCE_IN_TIMEOUTS);
        Duration ample = Duration.ofSeconds(2).plus(slowest().multipliedBy(4L * commands));
        boolean hasRead =
                answers.stream().filter(ProbeConnection.Answer::succeeded).count() > 1;
        return hasRead && ample.compareTo(longest) < 0 ? ample : longest;
    }

    ProbeConnection connect() throws IOException {
        try {
            connections.add(ProbeConnection.open(settings, endpoint, loop));
            return connections.get(connections.size() - 1);
        } catch (RuntimeException e) {
            throw new IOException("cannot connect to " + endpoint + ": " + LogText.cause(Exceptions.unwrap(e)), e);
        }
    }

    ProbeConnection.Answer ask(ProbeConnection connection, Frame request) throws IOException {
        answers.add(connection.ask(request, patience(1)));
        return answers.get(answers.size() - 1);
    }

    Frame login(ProbeConnection connection) {
        return new FrameCodec(settings).login(Session.randomId(), connection.nextId());
    }

    /** Takes note of a login that has succeeded. */
    Login admitted(ProbeConnection connection, Frame request, Frame ack) {
        boolean theirs = settings.serverAssignsSessionId() && ack.sessionId() != 0;
        logins.add(new Login(connection, theirs ? ack.sessionId() : request.sessionId()));
        return logins.get(logins.size() - 1);
    }

    Frame query(Login login) {
        FrameCodec codec = new FrameCodec(settings);
        return codec.command(
                codec.prepare(spec, query, null), login.id(), login.connection().nextId());
    }

    ProbeConnection.Answer read(Login login) throws IOException {
        return ask(login.connection(), query(login));
    }

    boolean works(Login login) {
        try {
            return read(login).succeeded();
        } catch (IOException e) {
            return false;
        }
    }

    boolean logOut(Login login) {
        Frame logout =
                new FrameCodec(settings).logout(login.id(), login.connection().nextId());
        boolean done = login.connection().askAll(List.of(logout), patience(1)).stream()
                .anyMatch(ProbeConnection.Answer::succeeded);
        if (done) {
            logins.remove(login);
        }
        return done;
    }

    /** For a session that the SMP does not know. */
    void forget(Login login) {
        logins.remove(login);
    }

    List<Login> logins() {
        return List.copyOf(logins);
    }

    @Override
    public void close() {
        logins().forEach(this::logOut);
        connections.forEach(ProbeConnection::close);
    }
}
