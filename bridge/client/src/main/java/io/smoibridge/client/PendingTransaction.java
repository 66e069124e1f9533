package io.smoibridge.client;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.mml.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A frame that awaits its ACK. Owned by the event loop. */
abstract sealed class PendingTransaction
        permits PendingTransaction.Login, PendingTransaction.Logout, PendingTransaction.Open, PendingTransaction.Late {
    final Session session;
    final int id;
    final String service;
    long deadline;

    PendingTransaction(Session session, int id, String service, long deadline) {
        this.session = session;
        this.id = id;
        this.service = service;
        this.deadline = deadline;
    }

    /** Given that the frame has this transaction's id. An SMP that knows no such session answers under id 0. */
    boolean isAnsweredBy(Frame frame, Message ack) {
        return frame.sessionId() == session.id || (frame.sessionId() == 0 && ack.retn() != null && ack.retn() != 0);
    }

    static final class Login extends PendingTransaction {
        Login(Session session, int id, long deadline) {
            super(session, id, FrameCodec.SESSION_SERVICE, deadline);
        }

        @Override
        boolean isAnsweredBy(Frame frame, Message ack) {
            return true;
        }
    }

    static final class Logout extends PendingTransaction {
        Logout(Session session, int id, long deadline) {
            super(session, id, FrameCodec.SESSION_SERVICE, deadline);
        }
    }

    /** A caller's command. It holds a slot of its session. */
    static final class Open extends PendingTransaction {
        final AckFlux ackFlux;

        Open(Session session, int id, long deadline, AckFlux ackFlux) {
            super(session, id, ackFlux.call.spec().service(), deadline);
            this.ackFlux = ackFlux;
        }
    }

    /** A command that has timed out, and whose caller still wants to hear of its ACK. */
    static final class Late extends PendingTransaction {
        final Consumer<List<Message>> listener;
        final List<Message> parts = new ArrayList<>();
        long weight;

        Late(Open timedOut, long deadline, Consumer<List<Message>> listener) {
            super(timedOut.session, timedOut.id, timedOut.service, deadline);
            this.listener = listener;
        }
    }
}
