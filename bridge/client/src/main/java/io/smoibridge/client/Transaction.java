package io.smoibridge.client;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.mml.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A frame that awaits its ACK. Owned by the event loop. */
abstract sealed class Transaction permits Transaction.Login, Transaction.Logout, Transaction.Open, Transaction.Late {
    final Session session;
    final int id;
    final String service;
    long deadline;

    Transaction(Session session, int id, String service, long deadline) {
        this.session = session;
        this.id = id;
        this.service = service;
        this.deadline = deadline;
    }

    /** Given that the frame has this transaction's id. An SMP that knows no such session answers under id 0. */
    boolean isAnsweredBy(Frame frame, Message ack) {
        return frame.sessionId() == session.id || (frame.sessionId() == 0 && ack.retn() != null && ack.retn() != 0);
    }

    static final class Login extends Transaction {
        Login(Session session, int id, long deadline) {
            super(session, id, Frames.SESSION_SERVICE, deadline);
        }

        @Override
        boolean isAnsweredBy(Frame frame, Message ack) {
            return true;
        }
    }

    static final class Logout extends Transaction {
        Logout(Session session, int id, long deadline) {
            super(session, id, Frames.SESSION_SERVICE, deadline);
        }
    }

    /** A caller's command. It holds a slot of its session. */
    static final class Open extends Transaction {
        final Exchange exchange;

        Open(Session session, int id, long deadline, Exchange exchange) {
            super(session, id, exchange.call.spec().service(), deadline);
            this.exchange = exchange;
        }
    }

    /** A command that has timed out, and whose caller still wants to hear of its ACK. */
    static final class Late extends Transaction {
        final Consumer<List<Message>> listener;
        final List<Message> parts = new ArrayList<>();
        long weight;

        Late(Open timedOut, long deadline, Consumer<List<Message>> listener) {
            super(timedOut.session, timedOut.id, timedOut.service, deadline);
            this.listener = listener;
        }
    }
}
