package io.smoibridge.service.ledger;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.jspecify.annotations.Nullable;

/**
 * What a partition's owner tells the other instances of itself, after the {@link CommitMetadata} of format 2.
 *
 * @param smp the addresses by which it knows its SMP
 * @param well whether its commands get known outcomes there
 */
public record OwnerNote(List<String> smp, boolean well, InstanceState state) {
    private static final Pattern FIELDS = Pattern.compile(" smp=(\\S+) well=([01])");

    /** Kafka allows 4,096 characters in all. */
    private static final int MOST_CHARACTERS = 1_000;

    /** Empty for the commit of an older release, or of an offset reset. */
    public static Optional<OwnerNote> parse(@Nullable OffsetAndMetadata commit) {
        return Optional.ofNullable(commit)
                .map(present -> FIELDS.matcher(present.metadata()))
                .filter(Matcher::find)
                .map(fields -> new OwnerNote(
                        List.of(fields.group(1).split(",", -1)),
                        fields.group(2).equals("1"),
                        InstanceState.parse(requireNonNull(commit).metadata())));
    }

    /** Format 1 stays as it is, since 1.0.0 reads all of its text. */
    public OffsetAndMetadata addTo(OffsetAndMetadata commit) {
        if (!commit.metadata().contains(" page=")) {
            return commit;
        }
        String addresses = String.join(",", smp);
        int end = addresses.length() <= MOST_CHARACTERS
                ? addresses.length()
                : addresses.lastIndexOf(',', MOST_CHARACTERS);
        return end <= 0
                ? commit
                : new OffsetAndMetadata(
                        commit.offset(),
                        commit.metadata() + " smp=" + addresses.substring(0, end) + " well=" + (well ? 1 : 0)
                                + state.text());
    }
}
