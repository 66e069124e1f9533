package io.smoibridge.service.ledger;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One ledger record: a partition's entries from one transaction. A record for each entry would cost the producer and
 * the broker several times as much.
 *
 * @param group the consumer group that wrote it
 * @param progress on the last page of each transaction
 */
record Page(String group, List<Entry> entries, @Nullable Progress progress) {}
