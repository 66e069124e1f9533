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
import org.jspecify.annotations.Nullable;

/** The stored form of pages and their parts: a format version, then the fields in Avro's binary encoding. */
public final class PageFormat {

    /** With the largest entry and progress on top, a page stays within {@link #MAX_PAGE_BYTES}. */
    private static final int FULL_PAGE_BYTES = 128 * 1024;

    public static final int MAX_PAGE_BYTES = 1_000_000;
    public static final int MAX_REPLY_BYTES = 512 * 1024;

    private static final int VERSION = 1;
    private static final int CLAIM = 1;
    private static final int OUTCOME = 2;
    private static final int RELEASE = 3;

    private PageFormat() {}

    /** Writes the entries on as many pages as they need. */
    public static List<byte[]> write(String group, List<Entry> entries, @Nullable Progress progress) {
        List<byte[]> pages = new ArrayList<>(1);
        int from = 0;
        int bytes = 0;
        for (int i = 0; i < entries.size(); i++) {
            if (bytes >= FULL_PAGE_BYTES) {
                pages.add(write(new Page(group, entries.subList(from, i), null)));
                from = i;
                bytes = 0;
            }
            bytes += sizeAtMost(entries.get(i));
        }
        pages.add(write(new Page(group, entries.subList(from, entries.size()), progress)));
        return pages;
    }

    static int sizeAtMost(Entry entry) {
        int fixed = 80 + 3 * entry.requestId().length();
        if (entry instanceof Claim claim) {
            return fixed
                    + 3
                            * (claim.key().length()
                                    + claim.command().length()
                                    + claim.sent().length());
        }
        return entry instanceof Outcome outcome ? fixed + outcome.reply().length : fixed;
    }

    private static byte[] write(Page page) {
        return AvroBinary.write(out -> {
            out.writeInt(VERSION);
            out.writeString(page.group());
            writeProgress(out, page.progress());
            out.writeInt(page.entries().size());
            for (Entry entry : page.entries()) {
                writeEntry(out, entry);
            }
        });
    }

    /** The entries of one ledger record. Throws {@link LedgerException} if it cannot be read. */
    public static List<Entry> entries(byte @Nullable [] value) {
        return read(value).entries();
    }

    static Page read(byte @Nullable [] value) {
        return AvroBinary.read(value == null ? new byte[0] : value, in -> {
            int version = in.readInt();
            if (version != VERSION) {
                throw new IOException("it has format " + version + ", and this release reads format " + VERSION);
            }
            String group = in.readString();
            Progress progress = readProgress(in);
            List<Entry> entries = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                entries.add(readEntry(in));
            }
            return new Page(group, entries, progress);
        });
    }

    private static void writeEntry(Encoder out, Entry entry) throws IOException {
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
        } else {
            out.writeInt(RELEASE);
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

    static void writeOutcome(Encoder out, Outcome outcome) throws IOException {
        writeStamp(out, outcome.stamp());
        out.writeBytes(outcome.reply());
    }

    static Outcome readOutcome(Decoder in, String requestId) throws IOException {
        Stamp stamp = readStamp(in);
        int length = in.readInt();
        if (length < 0 || length > MAX_PAGE_BYTES) {
            throw new IOException("it declares a reply of " + length + " bytes");
        }
        byte[] reply = new byte[length];
        in.readFixed(reply);
        return new Outcome(requestId, stamp, reply);
    }

    private static void writeStamp(Encoder out, Stamp stamp) throws IOException {
        out.writeLong(stamp.token());
        out.writeLong(stamp.claimedAt());
        out.writeLong(stamp.content().high());
        out.writeLong(stamp.content().low());
        out.writeLong(stamp.offset());
        out.writeLong(stamp.recordTime());
    }

    private static Stamp readStamp(Decoder in) throws IOException {
        return new Stamp(
                in.readLong(), in.readLong(), new Digest(in.readLong(), in.readLong()), in.readLong(), in.readLong());
    }

    private static void writeProgress(Encoder out, @Nullable Progress progress) throws IOException {
        out.writeBoolean(progress != null);
        if (progress != null) {
            out.writeLong(progress.requestTopicId().getMostSignificantBits());
            out.writeLong(progress.requestTopicId().getLeastSignificantBits());
            out.writeLong(progress.floor());
            long[] bounds = progress.answered().bounds();
            out.writeInt(bounds.length);
            for (int i = 0; i < bounds.length; i++) {
                out.writeLong(i == 0 ? bounds[0] : bounds[i] - bounds[i - 1]);
            }
        }
    }

    private static @Nullable Progress readProgress(Decoder in) throws IOException {
        if (!in.readBoolean()) {
            return null;
        }
        Uuid topicId = new Uuid(in.readLong(), in.readLong());
        long floor = in.readLong();
        int count = in.readInt();
        if (count % 2 != 1 || count > MAX_PAGE_BYTES) {
            throw new IOException("it declares " + count + " offset bounds");
        }
        long[] bounds = new long[count];
        for (int i = 0; i < count; i++) {
            bounds[i] = in.readLong() + (i == 0 ? 0 : bounds[i - 1]);
        }
        return new Progress(topicId, floor, AnsweredOffsets.ofBounds(bounds));
    }
}
