package io.smoibridge.simulator;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.Packet;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.frame.TransactionControl;
import io.smoibridge.codec.frame.Version;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.simulator.prepaid.Outcome;
import io.smoibridge.simulator.prepaid.Params;
import io.smoibridge.simulator.prepaid.Retn;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Judges each packet, and opens a transaction for a command that passes. The event loop owns it. */
final class Reception {
    /** Beyond this many open transactions, the answer is "busy". */
    private static final int MAX_OPEN = 200_000;

    private static final int ZTE_NO_DIALOG = 6;

    private final Smp smp;
    private final Dialect dialect;
    private final Habits habits;

    Reception(Smp smp, Dialect dialect) {
        this.smp = smp;
        this.dialect = dialect;
        this.habits = smp.habits;
    }

    void receive(Link link, Packet packet) {
        if (!(packet instanceof Frame frame)) {
            smp.counters.heartbeats++;
            if (smp.settings.echoHeartbeats() && !habits.has(Habit.NO_ECHO)) {
                link.send(packet);
            }
            return;
        }
        Command command = parse(frame.payload());
        if (command == null) {
            reject(link, frame, "", Retn.BAD_SYNTAX, Retn.BAD_SYNTAX.text());
            return;
        }
        String name = command.name();
        String problem = headerProblem(frame, name);
        if (problem != null) {
            reject(link, frame, name, Retn.BAD_HEADER, problem);
        } else if (name.equals("LOGIN")) {
            smp.sessions.login(link, frame, new Params(command));
        } else {
            receiveInSession(link, frame, name, new Params(command));
        }
    }

    private void receiveInSession(Link link, Frame frame, String name, Params params) {
        Received command = new Received(name, params.peek("MSISDN"), params.peek("COMMENT"));
        Session session = smp.sessions.find(link, frame.sessionId());
        if (session == null) {
            boolean zte = dialect == Dialect.ZTE;
            refuse(link, frame, zte ? 0 : frame.sessionId(), command, unknownSession(zte));
        } else if (!session.use(frame.transactionId())) {
            reject(link, frame, name, Retn.BAD_HEADER, "The transaction id has been used in this session.");
        } else if (name.equals("LOGOUT")) {
            link.answer(frame, session.id(), name, smp.sessions.logout(session, params));
        } else if (habits.standsBy(link)) {
            if (!habits.has(Habit.DEAF_STANDBY)) {
                refuse(link, frame, session.id(), command, Outcome.of(Retn.STANDBY));
            }
        } else if (session.open() >= habits.mostTransactions()) {
            if (!habits.has(Habit.IGNORES_OVERLAP)) {
                refuse(link, frame, session.id(), command, Outcome.of(Retn.SESSION_BUSY));
            }
        } else if (smp.counters.open() >= MAX_OPEN) {
            refuse(link, frame, session.id(), command, Outcome.of(Retn.BUSY));
        } else {
            new Transaction(smp, session, frame, command, params).start();
        }
    }

    private Outcome unknownSession(boolean zte) {
        if (smp.faultPlan.suffersFrom(Sickness.FORGETFUL)) {
            return Outcome.of(Retn.STRANGE_SESSION);
        }
        return zte ? Outcome.of(ZTE_NO_DIALOG, "No such dialog is open.") : Outcome.of(Retn.NO_SESSION);
    }

    private @Nullable Command parse(byte[] payload) {
        Charset charset = habits.charset();
        String text = new String(payload, charset);
        if (habits.has(Habit.BARE_VALUES) && text.indexOf('"') >= 0) {
            return null;
        }
        if (text.indexOf(0xFFFD) >= 0 && !Arrays.equals(text.getBytes(charset), payload)) {
            return null;
        }
        try {
            return habits.translate(MmlParser.parseCommand(text));
        } catch (MmlException e) {
            return null;
        }
    }

    private @Nullable String headerProblem(Frame frame, String command) {
        boolean login = command.equals("LOGIN");
        boolean logout = command.equals("LOGOUT");
        if (frame.version() != habits.version()) {
            return "This server speaks version " + habits.version().text() + ".";
        }
        if (frame.terminal().isEmpty()
                || (frame.version() == Version.V1_01 && frame.language().isEmpty())) {
            return "The terminal or the language is blank.";
        }
        if (frame.transactionId() == 0 || (frame.sessionId() == 0 && !(login && habits.assignsSessionIds()))) {
            return "Session and transaction ids must be above 0.";
        }
        if (frame.transactionControl() != TransactionControl.TXBEG) {
            return "A request must come under TXBEG.";
        }
        SessionControl control = login ? SessionControl.DLGLGN : SessionControl.DLGCON;
        if (frame.sessionControl() != control && !(logout && frame.sessionControl() == SessionControl.DLGEND)) {
            return "This command must come under " + control + ".";
        }
        String service = login || logout ? habits.loginService() : smp.prepaid.serviceOf(command);
        return service == null || service.equals(frame.service()) ? null : "The service must be " + service + ".";
    }

    private void refuse(Link link, Frame frame, int sessionId, Received command, Outcome outcome) {
        if (!command.name().equals("LOGOUT")) {
            smp.record(command, outcome, link, frame);
        }
        link.answer(frame, sessionId, command.name(), outcome);
    }

    private void reject(Link link, Frame frame, String command, Retn retn, String problem) {
        smp.counters.violation(problem);
        link.answer(frame, frame.sessionId(), command, Outcome.of(retn.code(), problem));
    }
}
