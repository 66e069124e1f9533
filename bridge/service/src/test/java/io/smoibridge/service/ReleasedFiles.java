package io.smoibridge.service;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;

/** What release 1.0.0 stored in one run. The README beside the files tells the run. */
public final class ReleasedFiles {
    private static final Path FOLDER = Path.of("src/test/resources/released/1.0.0");

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record StoredRecord(long offset, long timestamp, byte[] key, byte[] value) {}

    private ReleasedFiles() {}

    public static List<String> lines(String file) {
        try {
            return Files.readAllLines(FOLDER.resolve(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<StoredRecord> records(String topic) {
        return lines(topic + ".records").stream()
                .map(line -> line.split(" ", -1))
                .map(fields -> new StoredRecord(
                        Long.parseLong(fields[0]), Long.parseLong(fields[1]), bytes(fields[2]), bytes(fields[3])))
                .toList();
    }

    public static String commit(String property) {
        return lines("commit.properties").stream()
                .filter(line -> line.startsWith(property + "="))
                .map(line -> line.substring(property.length() + 1))
                .findFirst()
                .orElseThrow();
    }

    /** Opening a state folder writes to it, so each test takes a copy. */
    public static Path copyStateDir(Path parent) throws IOException {
        try (Stream<Path> files = Files.walk(FOLDER.resolve("state-dir"))) {
            for (Path file : files.toList()) {
                Files.copy(file, parent.resolve(FOLDER.relativize(file)));
            }
        }
        return parent.resolve("state-dir");
    }

    private static byte[] bytes(String base64) {
        return base64.equals("-") ? null : Base64.getDecoder().decode(base64);
    }
}
