package io.smoibridge.service.config;

/**
 * What the bridge holds in memory at most.
 *
 * @param bufferRecords unanswered requests of one partition
 * @param bufferBytes unanswered requests of all partitions
 * @param replyBytes ACK text joined into one reply
 * @param notifications NOTIFY messages that wait for Kafka
 */
public record Limits(int bufferRecords, long bufferBytes, int replyBytes, int notifications) {}
