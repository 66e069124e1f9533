package io.smoibridge.service.flow;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;

/** A queue for each route, served in turn, so that a quiet route does not wait behind a busy one. */
final class RoundRobinQueue<T> {

    private final Map<String, Queue<T>> byRoute = new HashMap<>();
    private final List<Queue<T>> turns = new ArrayList<>();
    private int turn;

    /** The route's own queue, to add to and withdraw from. */
    Queue<T> share(String route) {
        return byRoute.computeIfAbsent(route, first -> {
            Queue<T> queue = new ArrayDeque<>();
            turns.add(queue);
            return queue;
        });
    }

    boolean isEmpty() {
        for (int i = 0; i < turns.size(); i++) {
            if (!turns.get(i).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** What {@link #remove} would return. Must not be empty. */
    T peek() {
        return turns.get(nextTurn()).element();
    }

    T remove() {
        turn = nextTurn();
        return turns.get(turn).remove();
    }

    private int nextTurn() {
        int next = turn;
        do {
            next = (next + 1) % turns.size();
        } while (turns.get(next).isEmpty());
        return next;
    }
}
