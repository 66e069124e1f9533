package io.smoibridge.service.partition;

import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.consumer.RecordSource;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.RestorePool;
import io.smoibridge.service.topics.FreshTopics;
import io.smoibridge.service.topics.ReplyTopics;

/**
 * All the ways in which the pipeline thread reaches Kafka. Behind them stand real clients, or the simulation.
 *
 * @param member this instance's name in the group
 */
public record KafkaPorts(
        String member,
        FreshTopics topics,
        RecordSource records,
        GroupSource group,
        RestorePool ledgers,
        Committer committer,
        ReplyTopics replyTopics,
        RecordFormats formats) {}
