package io.smoibridge.service.ledger;

import io.smoibridge.service.ledger.Entry.Claim;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.Entry.Release;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.apache.kafka.common.Uuid;

/** What follows the version in a page of format 1: the group, the progress and the entries, in Avro's binary encoding. */
final class PageFormat1 {
    private static final int CLAIM = 1;
    private static final int OUTCOME = 2;
    private static final int RELEASE = 3;

    private PageFormat1() {}

    /** The number of entries and the entries follow. */
    static void writeHead(Encoder out, Page page) throws IOException {
        out.writeString(page.group());
        Progress progress = page.progress();
        out.writeBoolean(progress != null);
        if (progress != null) {
            writeProgress(out, progress);
        }
    }

    static Page read(Decoder in) throws IOException {
        String group = in.readString();
        Progress progress = in.readBoolean() ? readProgress(in) : null;
        List<Entry> entries = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            entries.add(readEntry(in));
        }
        return new Page(group, entries, progress);
    }

    static void writeEntry(Encoder out, Entry entry) throws IOException {
        out.writeString(entry.requestId());
        if (entry instanceof Claim claim) {
            out.writeInt(CLAIM);
            writeStamp(out, claim.stamp());
            out.writeString(claim.key());
            out.writeString(claim.command());
            out.writeString(claim.sent());
        } else if (entry instanceof Outcome outcome) {
            out.writeInt(OUTCOME);
            writeOutcome(out, outcome);
        } else if (entry instanceof Release) {
            out.writeInt(RELEASE);
        } else {
            throw new IllegalArgumentException("Format 1 has no place for " + entry.getClass());
        }
    }

    private static Entry readEntry(Decoder in) throws IOException {
        String requestId = in.readString();
        int kind = in.readInt();
        return switch (kind) {
            case CLAIM -> new Claim(requestId, readStamp(in), in.readString(), in.readString(), in.readString());
            case OUTCOME -> readOutcome(in, requestId);
            case RELEASE -> new Release(requestId);
            default -> throw new IOException("it holds an entry of unknown kind " + kind);
        };
    }

    private static void writeOutcome(Encoder out, Outcome outcome) throws IOException {
        writeStamp(out, outcome.stamp());
        out.writeBytes(outcome.reply());
    }

    private static Outcome readOutcome(Decoder in, String requestId) throws IOException {
        return new Outcome(requestId, readStamp(in), AvroBinary.readBytes(in, PageFormat.MAX_PAGE_BYTES));
    }

    private static void writeStamp(Encoder out, ClaimMetadata stamp) throws IOException {
        out.writeLong(stamp.token());
        out.writeLong(stamp.claimedAt());
        out.writeLong(stamp.content().high());
        out.writeLong(stamp.content().low());
        out.writeLong(stamp.offset());
        out.writeLong(stamp.recordTime());
    }

    private static ClaimMetadata readStamp(Decoder in) throws IOException {
        return new ClaimMetadata(
                in.readLong(), in.readLong(), new Digest(in.readLong(), in.readLong()), in.readLong(), in.readLong());
    }

    static void writeProgress(Encoder out, Progress progress) throws IOException {
        out.writeLong(progress.requestTopicId().getMostSignificantBits());
        out.writeLong(progress.requestTopicId().getLeastSignificantBits());
        out.writeLong(progress.floor());
        long[] bounds = progress.answered().bounds();
        out.writeInt(bounds.length);
        for (int i = 0; i < bounds.length; i++) {
            out.writeLong(i == 0 ? bounds[0] : bounds[i] - bounds[i - 1]);
        }
    }

    static Progress readProgress(Decoder in) throws IOException {
        Uuid topicId = new Uuid(in.readLong(), in.readLong());
        long floor = in.readLong();
        int count = in.readInt();
        if (count % 2 != 1 || count > PageFormat.MAX_PAGE_BYTES) {
            throw new IOException("it declares " + count + " offset bounds");
        }
        long[] bounds = new long[count];
        for (int i = 0; i < count; i++) {
            bounds[i] = in.readLong() + (i == 0 ? 0 : bounds[i - 1]);
        }
        return new Progress(topicId, floor, AnsweredOffsets.ofBounds(bounds));
    }
}
