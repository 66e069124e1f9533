package io.smoibridge.service.kafka;

import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.SimpleRecord;

/**
 * Callers choose how their requests are compressed. Kafka's client unpacks a codec's native library only when it meets
 * the first such request, and a failure then would stall the partition.
 */
public final class CompressionCodecs {

    public static final List<String> NATIVE = List.of("zstd", "snappy", "lz4");

    private CompressionCodecs() {}

    /** Loads each codec. Empty if all of them work. */
    public static Optional<String> problem() {
        return NATIVE.stream().flatMap(codec -> problem(codec).stream()).findFirst();
    }

    private static Optional<String> problem(String codec) {
        try {
            MemoryRecords.withRecords(Compression.of(codec).build(), new SimpleRecord(new byte[1]))
                    .records()
                    .forEach(record -> {});
            return Optional.empty();
        } catch (KafkaException | LinkageError e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            return Optional.of("Requests compressed with " + codec + " could not be read, because its library cannot "
                    + "run from java.io.tmpdir, " + System.getProperty("java.io.tmpdir") + " ("
                    + cause.toString().lines().findFirst().orElse("")
                    + "). Name a folder that is writable and not mounted noexec: JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
        }
    }
}
