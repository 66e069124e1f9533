package io.smoibridge.service.tools.recover;

/**
 * What the operator knows and wants.
 *
 * @param execute false to change nothing
 * @param restored Kafka has gone back to a snapshot, which nothing in it shows
 * @param stoppedAt no bridge has sent anything since this time, in epoch milliseconds; or {@link Flaw#UNKNOWN}
 * @param trustReplies a write that the ledger lacks takes its outcome from its reply, and not a doubt
 */
public record RecoveryOptions(boolean execute, boolean restored, long stoppedAt, boolean trustReplies) {}
