package io.smoibridge.service.ledger;

/**
 * What a claim hands on to its outcome.
 *
 * @param token random, so that a process can tell its own claim from another's for the same request
 * @param claimedAt by the bridge's clock, in epoch milliseconds
 * @param offset with {@code recordTime}, tells the record that ran from its repeats, even in a topic made anew
 */
public record Stamp(long token, long claimedAt, Digest content, long offset, long recordTime) {}
