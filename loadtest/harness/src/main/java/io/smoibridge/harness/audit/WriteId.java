package io.smoibridge.harness.audit;

import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The scope in which a write runs at most once. */
record WriteId(TopicPartition partition, @Nullable String requestId) {}
