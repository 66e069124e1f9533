package io.smoibridge.simulator;

import io.smoibridge.codec.frame.Frame;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;

/** A login. The event loop owns it. */
final class Session {
    private static final int IDS_PER_PAGE = 4_096;
    private static final int MAX_PAGES = 256;

    private final int id;
    private final Link link;
    private final Operator operator;
    private final Frame login;
    private final Map<Integer, BitSet> usedIds = new LinkedHashMap<>();
    private long lastUsed = System.nanoTime();
    private int open;
    private boolean cutOff;

    Session(int id, Link link, Operator operator, Frame login) {
        this.id = id;
        this.link = link;
        this.operator = operator;
        this.login = login;
    }

    int id() {
        return id;
    }

    Link link() {
        return link;
    }

    Operator operator() {
        return operator;
    }

    Frame login() {
        return login;
    }

    /** False if the id was used before. Of ids that count up, the last million are remembered. */
    boolean use(int transactionId) {
        lastUsed = System.nanoTime();
        BitSet page = usedIds.computeIfAbsent(Integer.divideUnsigned(transactionId, IDS_PER_PAGE), key -> new BitSet());
        if (usedIds.size() > MAX_PAGES) {
            usedIds.remove(usedIds.keySet().iterator().next());
        }
        int bit = transactionId & (IDS_PER_PAGE - 1);
        boolean fresh = !page.get(bit);
        page.set(bit);
        return fresh;
    }

    boolean idleFor(long nanos) {
        return open == 0 && System.nanoTime() - lastUsed > nanos;
    }

    int open() {
        return open;
    }

    void transactionOpened() {
        link.countOpen(1, open++ == 0 ? 1 : 0);
    }

    void transactionClosed() {
        link.countOpen(-1, --open == 0 ? -1 : 0);
    }

    /** After the server's {@code DLGEND}, nothing more is sent in the session. */
    void cutOff() {
        cutOff = true;
    }

    boolean isCutOff() {
        return cutOff;
    }
}
