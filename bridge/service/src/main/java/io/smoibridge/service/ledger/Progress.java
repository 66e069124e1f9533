package io.smoibridge.service.ledger;

import org.apache.kafka.common.Uuid;

/**
 * How far one request partition has been served. The latest is the whole truth.
 *
 * @param requestTopicId the topic that the offsets belong to
 * @param floor no write dated before this is served, whatever the clock or the window says later, because the entry
 *     that it repeats may have been pruned
 */
public record Progress(Uuid requestTopicId, long floor, AnsweredOffsets answered) {}
