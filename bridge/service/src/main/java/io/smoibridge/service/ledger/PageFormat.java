package io.smoibridge.service.ledger;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;
import org.apache.avro.io.Decoder;
import org.jspecify.annotations.Nullable;

/** The stored form of ledger pages: a format version, and then the page in that format. */
public final class PageFormat {

    public static final int MAX_PAGE_BYTES = 1_000_000;
    public static final int MAX_REPLY_BYTES = 512 * 1024;

    /** With the largest entry and progress on top, a page stays within {@link #MAX_PAGE_BYTES}. */
    private static final int FULL_PAGE_BYTES = 128 * 1024;

    private PageFormat() {}

    /** Writes the entries in format 1, on as many pages as they need. */
    public static List<byte[]> write(String group, List<Entry> entries, @Nullable Progress progress) {
        return write(group, Page.UNNUMBERED, entries, progress);
    }

    /** The same in format 2, with the pages numbered from {@code first}. */
    public static List<byte[]> write(String group, long first, List<Entry> entries, @Nullable Progress progress) {
        return paginate(group, first, Page.Predecessor.NONE, entries, progress).stream()
                .map(PageFormat::write)
                .toList();
    }

    /** The pages of one transaction are written, and deleted, at about the same time, so they share a predecessor. */
    static List<Page> paginate(
            String group, long first, Page.Predecessor previous, List<Entry> entries, @Nullable Progress progress) {
        List<Page> pages = new ArrayList<>(1);
        long number = first;
        int from = 0;
        int bytes = 0;
        for (int i = 0; i < entries.size(); i++) {
            if (bytes >= FULL_PAGE_BYTES) {
                pages.add(new Page(group, number, previous, entries.subList(from, i), null));
                number += first == Page.UNNUMBERED ? 0 : 1;
                from = i;
                bytes = 0;
            }
            bytes += sizeAtMost(entries.get(i));
        }
        pages.add(new Page(group, number, previous, entries.subList(from, entries.size()), progress));
        return pages;
    }

    /** One compressed page of just these entries, which {@link #entries} reads. They must fit in a page. */
    public static byte[] pack(List<? extends Entry> entries) {
        return write(new Page("", 1, Page.Predecessor.NONE, Collections.unmodifiableList(entries), null));
    }

    public static int sizeAtMost(Entry entry) {
        int fixed = 80 + 3 * entry.requestId().length();
        if (entry instanceof Entry.Claim claim) {
            return fixed
                    + 3
                            * (claim.key().length()
                                    + claim.command().length()
                                    + claim.sent().length());
        }
        return entry instanceof Entry.Replied outcome ? fixed + outcome.reply().length : fixed;
    }

    static byte[] write(Page page) {
        if (page.number() == Page.UNNUMBERED) {
            return AvroBinary.write(out -> {
                out.writeInt(1);
                PageFormat1.write(out, page);
            });
        }
        byte[] body = AvroBinary.write(out -> new PageFormat2().write(out, page));
        byte[] packed = new byte[Lz4.COMPRESSOR.maxCompressedLength(body.length)];
        int length = Lz4.COMPRESSOR.compress(body, packed);
        return AvroBinary.write(out -> {
            out.writeInt(2);
            out.writeInt(body.length);
            out.writeBytes(packed, 0, length);
        });
    }

    /** The entries of one ledger record. Throws {@link LedgerException} if it cannot be read. */
    public static List<Entry> entries(byte @Nullable [] value) {
        return read(value).entries();
    }

    static Page read(byte @Nullable [] value) {
        return AvroBinary.read(value == null ? new byte[0] : value, in -> {
            int version = in.readInt();
            return switch (version) {
                case 1 -> PageFormat1.read(in);
                case 2 -> AvroBinary.read(unpack(in), new PageFormat2()::read);
                default ->
                    throw new IOException("it has format " + version + ", and this release reads up to format 2");
            };
        });
    }

    private static byte[] unpack(Decoder in) throws IOException {
        byte[] body = new byte[AvroBinary.readLength(in, MAX_PAGE_BYTES)];
        try {
            if (Lz4.DECOMPRESSOR.decompress(AvroBinary.readBytes(in, MAX_PAGE_BYTES), body) != body.length) {
                throw new IOException("it is shorter than it declares");
            }
            return body;
        } catch (LZ4Exception e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Native where that can be loaded, and plain Java otherwise. */
    private static final class Lz4 {
        static final LZ4Compressor COMPRESSOR = LZ4Factory.fastestInstance().fastCompressor();
        static final LZ4SafeDecompressor DECOMPRESSOR =
                LZ4Factory.fastestInstance().safeDecompressor();
    }
}
