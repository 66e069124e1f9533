package io.smoibridge.client;

import static java.util.Objects.requireNonNullElse;

import io.netty.channel.Channel;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.mml.Message;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;

/** Keeps the configured connections and sessions up, as far as the SMP allows. Owned by the event loop. */
final class LinkPool implements Link.Owner {
    private final LinkContext context;
    private final SmoiSettings settings;
    private final List<Link> links;
    private final StatusPublisher statusPublisher;
    private final SmoiConnector connector;
    private final Failover failover;
    private final LoginThrottle throttle;
    private final Disposable.Composite dials = Disposables.composite();
    private int hangUps;

    LinkPool(LinkContext context, List<Link> links, StatusPublisher statusPublisher, SmoiConnector connector) {
        this.context = context;
        this.settings = context.settings();
        this.links = links;
        this.statusPublisher = statusPublisher;
        this.connector = connector;
        this.failover = new Failover(settings.endpoints(), System.nanoTime());
        this.throttle = new LoginThrottle(settings.loginRetry(), System.nanoTime());
    }

    void sweep(long now, long readUpTo) {
        renewOneIdleSession(now);
        links.forEach(link -> link.sweep(now, readUpTo));
        logIn(now);
        if (!dials.isDisposed() && failover.mayDial(now) && !throttle.isShut(now, held())) {
            long active = links.stream().filter(link -> !link.isRetired()).count();
            for (long missing = settings.connections() - active - dials.size(); missing > 0; missing--) {
                dial(failover.current());
            }
        }
    }

    void passwordChanged() {
        throttle.endPause(System.nanoTime());
    }

    /** Commands in flight finish where they are. */
    void failOver() {
        Endpoint left = failover.current();
        if (failover.takeNext()) {
            statusPublisher.linkProblem(
                    "Leaving " + left + ", which takes logins but fails commands, for " + failover.current());
            links.forEach(Link::retire);
        }
    }

    void shutDown() {
        dials.dispose();
        links.forEach(Link::shutDown);
    }

    private void dial(Endpoint endpoint) {
        Disposable.Swap dial = Disposables.swap();
        dials.add(dial);
        dial.replace(connector
                .dial(endpoint)
                .doOnTerminate(() -> dials.remove(dial))
                .subscribe(channel -> connected(endpoint, channel), error -> {
                    if (!foundFull(endpoint, Link.Failure.CLOSED, LogText.cause(error))) {
                        failover.failed(endpoint, System.nanoTime());
                        statusPublisher.linkProblem("Cannot connect to " + endpoint + ": " + LogText.cause(error));
                    }
                    changed();
                }));
    }

    private void connected(Endpoint endpoint, Channel channel) {
        Link link = new Link(endpoint, channel, context, this);
        links.add(link);
        link.open();
        logIn(System.nanoTime());
    }

    /** Link by link in turn, so that a few admitted sessions are spread over them. */
    private void logIn(long now) {
        boolean progress = true;
        while (progress) {
            progress = false;
            for (Link link : links) {
                if (link.sessions.size() == 0
                        && (throttle.isShut(now, held()) || !link.endpoint.equals(failover.current()))) {
                    link.retire();
                } else if (link.wantsSession() && throttle.allows(now, held(), count(Session.State.LOGGING_IN))) {
                    link.logIn(now);
                    progress = true;
                }
            }
        }
    }

    /** Early and singly, so that an idle client never loses all its sessions at once. */
    private void renewOneIdleSession(long now) {
        if (count(Session.State.LOGGING_IN) + count(Session.State.LOGGING_OUT) > 0) {
            return;
        }
        for (Link link : links) {
            Session idle = link.sessions.nearlyStale(now);
            if (idle != null) {
                link.drain(idle);
                return;
            }
        }
    }

    @Override
    public void loggedIn(Link link) {
        long now = System.nanoTime();
        throttle.succeeded(now, held());
        failover.succeeded();
        statusPublisher.loggedIn(link.endpoint, throttle.isPaused(now));
        changed();
        context.queue().wake();
    }

    @Override
    public void loginRefused(Link link, Frame frame, Message ack) {
        long now = System.nanoTime();
        // The sessions that only wait for late ACKs may be what fills the SMP.
        lingering(link.endpoint).forEach(Link::shutDown);
        String said = " (" + LogText.refusal(context.settings(), ack) + "). ";
        LoginThrottle.Refusal refusal = throttle.refused(now, held(), ack.retn());
        if (refusal == LoginThrottle.Refusal.FULL) {
            statusPublisher.loginProblem(link.endpoint + " admits fewer sessions than configured" + said
                    + "Carrying on with those; lower connections or sessions-per-connection");
        } else if (refusal == LoginThrottle.Refusal.DENIED) {
            denied(
                    link.endpoint + " refused the login of " + settings.user() + said,
                    Symptoms.ofVersion(settings, frame));
            if (held() == 0) {
                failover.failed(link.endpoint, now);
            }
        }
        changed();
    }

    @Override
    public void failed(Link link, String cause, Link.Failure failure) {
        long now = System.nanoTime();
        if (link.isProven()) {
            failover.lost(now);
            statusPublisher.linkProblem("Lost a connection to " + link.endpoint + ": " + cause);
        } else if (!foundFull(link.endpoint, failure, cause)) {
            failover.failed(link.endpoint, now);
            // An SMP may hang up on a wrong password rather than say so. Each endpoint gets its try first.
            if (failure == Link.Failure.HUNG_UP_ON_LOGIN
                    && !throttle.everSucceeded()
                    && ++hangUps > settings.endpoints().size()) {
                throttle.refused(now, 0, null);
                denied(
                        link.endpoint + " keeps hanging up on the login of " + settings.user() + " (" + cause + "). ",
                        null);
            } else {
                statusPublisher.linkProblem("Cannot log in to " + link.endpoint + ": " + cause);
            }
        }
        changed();
    }

    @Override
    public void changed() {
        int connections = 0;
        for (Link link : links) {
            connections += link.sessions.count(Session.State.READY) > 0 ? 1 : 0;
        }
        statusPublisher.update(connections, count(Session.State.READY));
    }

    @Override
    public void closed(Link link) {
        links.remove(link);
        changed();
    }

    @Override
    public void sessionEndedBySmp() {
        if (throttle.sessionEnded(System.nanoTime(), settings.connections() * settings.sessionsPerConnection())) {
            context.advice()
                    .give(
                            Advice.Kind.SESSIONS_ENDED,
                            "The SMP ends one session after another. If a new login ends the account's older session, set connections and"
                                    + " sessions-per-connection to 1, and give each program an account of its own.");
        }
    }

    /**
     * A new connection has failed. The SMP may allow only so many, so those that only wait for late ACKs make way. Returns
     * whether others to that endpoint work.
     */
    private boolean foundFull(Endpoint endpoint, Link.Failure failure, String cause) {
        // An SMP that is silent on all of them is frozen, and its ACKs may yet come.
        lingering(endpoint)
                .filter(link -> failure != Link.Failure.SILENT || link.heardSinceSilence())
                .forEach(Link::shutDown);
        if (links.stream().noneMatch(link -> link.endpoint.equals(endpoint) && !link.isRetired() && link.isProven())) {
            return false;
        }
        failover.full(System.nanoTime());
        statusPublisher.linkProblem(endpoint + " admits fewer connections than configured (" + cause
                + "). Carrying on with those; lower connections");
        return true;
    }

    private Stream<Link> lingering(Endpoint endpoint) {
        return links.stream().filter(link -> link.isRetired() && link.endpoint.equals(endpoint));
    }

    /** @param symptom null where the answer gives no sign of the cause */
    private void denied(String what, @Nullable String symptom) {
        statusPublisher.loginProblem(what
                + requireNonNullElse(
                        symptom,
                        "Check user, password and terminal, the login in the catalogue, and that the account has a session to spare.")
                + " The login is retried slowly, so as not to lock the account");
    }

    /** The sessions that take up room at the SMP. */
    private int held() {
        int held = 0;
        for (Link link : links) {
            held += link.sessions.size() - link.sessions.count(Session.State.LOGGING_IN);
        }
        return held;
    }

    private int count(Session.State state) {
        int count = 0;
        for (Link link : links) {
            count += link.sessions.count(state);
        }
        return count;
    }
}
