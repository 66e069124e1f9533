package io.smoibridge.service.consumer;

import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * One poll's records of one partition.
 *
 * @param nextOffset past the records, and past any transaction markers and aborted records behind them
 */
public record PolledRecords(List<ConsumerRecord<byte[], byte[]>> records, long nextOffset) {}
