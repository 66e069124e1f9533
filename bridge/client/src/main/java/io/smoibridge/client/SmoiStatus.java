package io.smoibridge.client;

import org.jspecify.annotations.Nullable;

/**
 * What a client can do at present.
 *
 * @param connections those that have a session which takes commands
 * @param sessions those that take commands
 * @param capacity the transactions that these sessions can hold, busy or not
 * @param problem why there are fewer than configured, for an operator; null if nothing has gone wrong
 */
public record SmoiStatus(
        int connections,
        int sessions,
        int capacity,
        @Nullable String problem) {}
