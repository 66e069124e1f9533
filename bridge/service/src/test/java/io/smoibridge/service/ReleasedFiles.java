package io.smoibridge.service;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;

/** What each release stored. The README beside the files tells the runs. It uses no class of the service. */
public enum ReleasedFiles {
    V1_0_0("1.0.0", 1),
    V1_1_0("1.1.0", 2);

    /** One partition of the request topic, with its ledger and its commit. */
    public record Partition(ReleasedFiles release, int number) {

        public List<ConsumerRecord<byte[], byte[]>> requests() {
            return records(folder().resolve("requests.records"), "smoi.requests", number);
        }

        public ConsumerRecord<byte[], byte[]> request(long offset) {
            return requests().stream()
                    .filter(record -> record.offset() == offset)
                    .findFirst()
                    .orElseThrow();
        }

        public List<ConsumerRecord<byte[], byte[]>> ledger() {
            return records(folder().resolve("ledger.records"), "smoi.requests.ledger", number);
        }

        /** The ledger as the release itself read it. */
        public List<String> listing() {
            return lines(folder().resolve("ledger.txt"));
        }

        public Uuid ledgerId() {
            return Uuid.fromString(commit("ledger-topic-id"));
        }

        public Uuid requestTopicId() {
            return Uuid.fromString(commit("request-topic-id"));
        }

        public long committedOffset() {
            return Long.parseLong(commit("offset"));
        }

        public String commitMetadata() {
            return commit("metadata");
        }

        private String commit(String property) {
            return lines(folder().resolve("commit.properties")).stream()
                    .filter(line -> line.startsWith(property + "="))
                    .map(line -> line.substring(property.length() + 1))
                    .findFirst()
                    .orElseThrow();
        }

        private Path folder() {
            return number == 0 ? release.folder() : release.folder().resolve("partition-" + number);
        }
    }

    private final String version;
    private final int partitionCount;

    ReleasedFiles(String version, int partitionCount) {
        this.version = version;
        this.partitionCount = partitionCount;
    }

    public static Stream<Partition> allPartitions() {
        return Stream.of(values()).flatMap(ReleasedFiles::partitions);
    }

    public Stream<Partition> partitions() {
        return IntStream.range(0, partitionCount).mapToObj(this::partition);
    }

    public Partition partition(int number) {
        return new Partition(this, number);
    }

    public List<ConsumerRecord<byte[], byte[]>> doubts() {
        return records(folder().resolve("doubts.records"), "smoi.doubts", 0);
    }

    /** Opening a state folder writes to it, so each test takes a copy. */
    public Path copyStateDir(Path parent) throws IOException {
        try (Stream<Path> files = Files.walk(folder().resolve("state-dir"))) {
            for (Path file : files.toList()) {
                Files.copy(file, parent.resolve(folder().relativize(file)));
            }
        }
        return parent.resolve("state-dir");
    }

    private Path folder() {
        return Path.of("src/test/resources/released", version);
    }

    private static List<ConsumerRecord<byte[], byte[]>> records(Path file, String topic, int partition) {
        return lines(file).stream()
                .map(line -> record(line.split(" ", -1), topic, partition))
                .toList();
    }

    private static ConsumerRecord<byte[], byte[]> record(String[] fields, String topic, int partition) {
        Headers headers = new RecordHeaders();
        Stream.of(fields)
                .skip(4)
                .map(header -> header.split(":", -1))
                .forEach(header -> headers.add(header[0], bytes(header[1])));
        return new ConsumerRecord<>(
                topic,
                partition,
                Long.parseLong(fields[0]),
                Long.parseLong(fields[1]),
                TimestampType.CREATE_TIME,
                ConsumerRecord.NULL_SIZE,
                ConsumerRecord.NULL_SIZE,
                bytes(fields[2]),
                bytes(fields[3]),
                headers,
                Optional.empty());
    }

    private static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static byte[] bytes(String base64) {
        return base64.equals("-") ? null : Base64.getDecoder().decode(base64);
    }
}
