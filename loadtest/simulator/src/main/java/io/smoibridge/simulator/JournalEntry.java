package io.smoibridge.simulator;

import org.jspecify.annotations.Nullable;

/**
 * A command that the simulator executed or refused. A batch has one entry, made when it starts.
 *
 * @param sequence from 0, in the order of execution
 * @param msisdn null for a list, a range or a command without one
 * @param amount the money that it moved
 * @param retn the true result, even where a fault made the ACK say otherwise
 * @param balance the account's balance afterwards; -1 where it was refused or concerns no single account
 * @param changed whether a write was applied, to at least one subscriber
 * @param connection from 1, in the order of connecting
 */
public record JournalEntry(
        long sequence,
        String command,
        @Nullable String msisdn,
        @Nullable String comment,
        long amount,
        int retn,
        long balance,
        boolean changed,
        int connection,
        int session,
        String terminal) {}
