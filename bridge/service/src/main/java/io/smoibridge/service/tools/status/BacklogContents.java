package io.smoibridge.service.tools.status;

import io.smoibridge.schemas.Request;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.metrics.TopCounts;
import io.smoibridge.service.tools.scan.WaitingRequests;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The keys and commands of requests that wait. */
final class BacklogContents implements WaitingRequests.Visitor {
    private static final int NAMED = 3;

    private final TopCounts keys = new TopCounts();
    private final TopCounts commands = new TopCounts();
    private long count;

    @Override
    public void visit(ConsumerRecord<byte[], byte[]> record, @Nullable Request request) {
        count++;
        keys.add(RecordKeys.text(record.key()));
        commands.add(request == null ? "unreadable" : request.getCommand());
    }

    long count() {
        return count;
    }

    Map<String, Long> topKeys() {
        return keys.percentages(NAMED);
    }

    Map<String, Long> topCommands() {
        return commands.percentages(NAMED);
    }

    List<List<String>> table() {
        return List.of(
                List.of("  Keys:", keys.describe(NAMED, key -> key.isEmpty() ? "(none)" : key)),
                List.of("  Commands:", commands.describe(NAMED, name -> name)));
    }
}
