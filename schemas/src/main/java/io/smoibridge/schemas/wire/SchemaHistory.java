package io.smoibridge.schemas.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Request;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The schema that one type of record had in each release. A single object names its schema only by a fingerprint, so its
 * reader must already hold that schema; and topics, ledgers and callers' jars all outlast a release. Thread-safe.
 */
final class SchemaHistory {
    /** The lines of {@code released/index.txt}. */
    static final List<String> INDEX = read("released/index.txt")
            .orElseThrow()
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .toList();

    /** The folders under {@code released}, oldest first. */
    static final List<String> RELEASES =
            INDEX.stream().map(line -> line.substring(0, line.indexOf(' '))).toList();

    private final SchemaVersion current;
    private final Schema published;

    /** One for each release, and then the current one. An index means the same release in every history. */
    private final List<SchemaVersion> versions = new ArrayList<>();

    /** The last writer's schema that proved to be the current one, which spares comparing it for each record. */
    private volatile Schema knownCurrent;

    SchemaHistory(List<Schema> released, Schema generated, Schema published) {
        this.current = new SchemaVersion(generated);
        this.published = published;
        this.knownCurrent = generated;
        for (Schema schema : released) {
            versions.add(share(new SchemaVersion(schema)));
        }
        versions.add(current);
    }

    static SchemaHistory load(Schema generated) {
        String name = generated.getName();
        return new SchemaHistory(
                RELEASES.stream().map(release -> released(release, name)).toList(),
                generated,
                new Schema.Parser().parse(read(name + ".avsc").orElseThrow()));
    }

    /** A release that lacks the file has left that schema as it was. For a record that is younger, its first schema stands in. */
    static Schema released(String release, String name) {
        int index = RELEASES.indexOf(release);
        return IntStream.concat(
                        IntStream.iterate(index, i -> i >= 0, i -> i - 1), IntStream.range(index + 1, RELEASES.size()))
                .mapToObj(i -> read("released/" + RELEASES.get(i) + "/" + name + ".avsc"))
                .flatMap(Optional::stream)
                .findFirst()
                .map(text -> new Schema.Parser().parse(text))
                .orElseThrow();
    }

    SchemaVersion current() {
        return current;
    }

    SchemaVersion oldest() {
        return versions.get(0);
    }

    Schema published() {
        return published;
    }

    /** The schema that a single object's fingerprint names. */
    Schema writerOf(byte[] value) {
        int release = firstReleaseOf(value);
        if (release < 0) {
            throw BadRecordException.malformed("The Avro single-object record lacks the fingerprint of "
                    + published.getFullName() + ". Write it with " + published.getName()
                    + ".avsc of this release, and begin it with the bytes "
                    + HexFormat.ofDelimiter(" ").withUpperCase().formatHex(current.prefix())
                    + ", even if your library computes others, as Python's avro does. Or use a schema registry.");
        }
        return versions.get(release).schema();
    }

    /** Several releases may write the same request. Each reads the replies of those before it, so the first decides. */
    SchemaVersion versionAnswering(SchemaHistory requests, byte @Nullable [] request) {
        int release = request == null ? -1 : requests.firstReleaseOf(request);
        return release < 0 ? oldest() : versions.get(release);
    }

    /** Fingerprints would not do here: they leave out logical types, and so the unit of a timestamp. */
    @SuppressWarnings("ReferenceEquality")
    boolean isCurrent(Schema writer) {
        if (writer == current.schema() || writer == knownCurrent) {
            return true;
        }
        boolean same = published.equals(writer) || current.schema().equals(writer);
        if (same) {
            knownCurrent = writer;
        }
        return same;
    }

    /** -1 if no release has the value's fingerprint. */
    private int firstReleaseOf(byte[] value) {
        for (int release = 0; release < versions.size(); release++) {
            if (versions.get(release).isPrefixOf(value)) {
                return release;
            }
        }
        return -1;
    }

    /** Releases that left the schema alone share one object, so that versions compare by identity. */
    private SchemaVersion share(SchemaVersion version) {
        if (current.isPrefixOf(version.prefix())) {
            return current;
        }
        int release = firstReleaseOf(version.prefix());
        return release < 0 ? version : versions.get(release);
    }

    private static Optional<String> read(String file) {
        try (InputStream text = Request.class.getResourceAsStream(file)) {
            return text == null ? Optional.empty() : Optional.of(new String(text.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
