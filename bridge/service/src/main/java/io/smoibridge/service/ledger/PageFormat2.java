package io.smoibridge.service.ledger;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;

/**
 * The body of a page in format 2, before it is compressed. It adds the page's number, the origin of a forwarded write,
 * the read mark and the homes to format 1, and an outcome need not repeat its claim's stamp. One object handles one page,
 * since a stamp's times and offset are stored as differences from the stamp before.
 */
final class PageFormat2 {

    private static final int CLAIM = 1;
    private static final int OUTCOME = 2;
    private static final int RELEASE = 3;
    private static final int CONCLUSION = 4;

    /** The token and the digest are random, and would take more room as Avro's longs. */
    private final ByteBuffer random = ByteBuffer.allocate(3 * Long.BYTES);

    private ClaimMetadata previous = new ClaimMetadata(0, 0, new Digest(0, 0), 0, 0);

    /** The number of entries and the entries follow. */
    static void writeHead(Encoder out, Page page) throws IOException {
        out.writeString(page.group());
        out.writeLong(page.number());
        out.writeLong(page.previous().writtenAt());
        out.writeLong(page.previous().windowMillis());
        Progress progress = page.progress();
        out.writeBoolean(progress != null);
        if (progress != null) {
            writeProgress(out, progress);
        }
    }

    Page read(Decoder in) throws IOException {
        String group = in.readString();
        long number = in.readLong();
        Page.Predecessor before = new Page.Predecessor(in.readLong(), in.readLong());
        Progress progress = in.readBoolean() ? readProgress(in) : null;
        List<Entry> entries = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            entries.add(readEntry(in));
        }
        return new Page(group, number, before, entries, progress);
    }

    void writeEntry(Encoder out, Entry entry) throws IOException {
        out.writeString(entry.requestId());
        if (entry instanceof Entry.Claim claim) {
            out.writeInt(CLAIM);
            writeStamp(out, claim.stamp());
            out.writeString(claim.key());
            out.writeString(claim.command());
            out.writeString(claim.sent());
        } else if (entry instanceof Entry.Conclusion conclusion) {
            out.writeInt(CONCLUSION);
            out.writeBytes(conclusion.reply());
        } else if (entry instanceof Entry.Outcome outcome) {
            out.writeInt(OUTCOME);
            writeStamp(out, outcome.stamp());
            out.writeBytes(outcome.reply());
        } else {
            out.writeInt(RELEASE);
        }
    }

    private Entry readEntry(Decoder in) throws IOException {
        String requestId = in.readString();
        int kind = in.readInt();
        return switch (kind) {
            case CLAIM -> new Entry.Claim(requestId, readStamp(in), in.readString(), in.readString(), in.readString());
            case CONCLUSION -> new Entry.Conclusion(requestId, readReply(in));
            case OUTCOME -> new Entry.Outcome(requestId, readStamp(in), readReply(in));
            case RELEASE -> new Entry.Release(requestId);
            default -> throw new IOException("it holds an entry of unknown kind " + kind);
        };
    }

    private static byte[] readReply(Decoder in) throws IOException {
        return AvroBinary.readBytes(in, PageFormat.MAX_PAGE_BYTES);
    }

    private void writeStamp(Encoder out, ClaimMetadata stamp) throws IOException {
        random.clear()
                .putLong(stamp.token())
                .putLong(stamp.content().high())
                .putLong(stamp.content().low());
        out.writeFixed(random.array());
        out.writeLong(stamp.claimedAt() - previous.claimedAt());
        out.writeInt(stamp.origin());
        out.writeLong(stamp.offset() - previous.offset());
        out.writeLong(stamp.recordTime() - previous.recordTime());
        previous = stamp;
    }

    private ClaimMetadata readStamp(Decoder in) throws IOException {
        in.readFixed(random.clear().array());
        previous = new ClaimMetadata(
                random.getLong(),
                previous.claimedAt() + in.readLong(),
                new Digest(random.getLong(), random.getLong()),
                in.readInt(),
                previous.offset() + in.readLong(),
                previous.recordTime() + in.readLong());
        return previous;
    }

    private static void writeProgress(Encoder out, Progress progress) throws IOException {
        PageFormat1.writeProgress(out, progress);
        out.writeLong(progress.readMark().offset());
        out.writeInt(progress.readMark().leaderEpoch());
        Homes homes = progress.homes();
        out.writeBoolean(homes != null);
        if (homes != null) {
            out.writeInt(homes.base());
            out.writeInt(homes.counts().size());
            for (int count : homes.counts()) {
                out.writeInt(count);
            }
            out.writeLong(homes.since());
            out.writeLong(progress.forwardedAt());
        }
    }

    private static Progress readProgress(Decoder in) throws IOException {
        Progress plain = PageFormat1.readProgress(in);
        ReadMark mark = new ReadMark(in.readLong(), in.readInt());
        Homes homes = null;
        long forwardedAt = 0;
        if (in.readBoolean()) {
            int base = in.readInt();
            List<Integer> counts = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                counts.add(in.readInt());
            }
            homes = new Homes(base, counts, in.readLong());
            forwardedAt = in.readLong();
        }
        return new Progress(plain.requestTopicId(), plain.floor(), plain.answered(), mark, homes, forwardedAt);
    }
}
