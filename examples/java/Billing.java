package example;

import io.smoibridge.schemas.JournalEntry;
import io.smoibridge.schemas.WriteState;
import io.smoibridge.schemas.serde.JournalEntryDeserializer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Arguments: BROKER TOPIC. Reads the journal to its end, and prints the sum of each subscriber's top-ups. */
public final class Billing {
    private Billing() {}

    public static void main(String[] args) {
        Map<String, Object> settings = Map.of(
                "bootstrap.servers", args[0], "isolation.level", "read_committed", "auto.offset.reset", "earliest");
        // In a database, this is a table whose primary key is the record key.
        Map<String, JournalEntry> writes = new HashMap<>();
        try (var journal = new KafkaConsumer<>(settings, new StringDeserializer(), new JournalEntryDeserializer())) {
            List<TopicPartition> partitions = journal.partitionsFor(args[1]).stream()
                    .map(partition -> new TopicPartition(args[1], partition.partition()))
                    .toList();
            journal.assign(partitions);
            Map<TopicPartition, Long> ends = journal.endOffsets(partitions);
            while (partitions.stream().anyMatch(partition -> journal.position(partition) < ends.get(partition))) {
                journal.poll(Duration.ofSeconds(1)).forEach(record -> writes.put(record.key(), record.value()));
            }
        }
        Map<String, Long> sums = new TreeMap<>();
        for (JournalEntry write : writes.values()) {
            if (write.getCommand().equals("MODI PPS BALANCE") && write.getState() == WriteState.APPLIED) {
                Map<String, String> request = write.getRequest();
                sums.merge(request.get("MSISDN"), Long.parseLong(request.get("INCRMENT")), Long::sum);
            }
        }
        sums.forEach((msisdn, sum) -> System.out.println(msisdn + " " + sum));
    }
}
