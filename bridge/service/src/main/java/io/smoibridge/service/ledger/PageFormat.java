package io.smoibridge.service.ledger;

import java.io.IOException;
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

    private PageFormat() {}

    /** Writes the entries in format 1, on as many pages as they need. */
    public static List<byte[]> write(String group, List<Entry> entries, @Nullable Progress progress) {
        return write(group, Page.UNNUMBERED, entries, progress);
    }

    /** The same in format 2, with the pages numbered from {@code first}. */
    public static List<byte[]> write(String group, long first, List<Entry> entries, @Nullable Progress progress) {
        return write(new Page(group, first, Page.Predecessor.NONE, entries, progress));
    }

    /** Takes further pages if the entries need them. */
    static List<byte[]> write(Page page) {
        PageBuilder pages = new PageBuilder(page.number() != Page.UNNUMBERED);
        page.entries().forEach(pages::add);
        return pages.cut(page.group(), page.number(), page.previous(), page.previous(), page.progress()).stream()
                .map(PageFormat::write)
                .toList();
    }

    static byte[] write(PageBuilder.Draft page) {
        boolean format1 = page.head().number() == Page.UNNUMBERED;
        AvroBinary.Writer body = out -> {
            if (format1) {
                out.writeInt(1);
                PageFormat1.writeHead(out, page.head());
            } else {
                PageFormat2.writeHead(out, page.head());
            }
            out.writeInt(page.entryCount());
            out.writeFixed(page.entries());
        };
        return format1 ? AvroBinary.write(body) : AvroBinary.write(body, PageFormat::pack);
    }

    private static byte[] pack(byte[] body, int length) {
        byte[] packed = Lz4.scratch(Lz4.COMPRESSOR.maxCompressedLength(length));
        int packedLength = Lz4.COMPRESSOR.compress(body, 0, length, packed, 0);
        return AvroBinary.write(out -> {
            out.writeInt(2);
            out.writeInt(length);
            out.writeBytes(packed, 0, packedLength);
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

        /** It grows to about the size of a page at most. */
        private static final ThreadLocal<byte[]> SCRATCH = ThreadLocal.withInitial(() -> new byte[0]);

        static byte[] scratch(int length) {
            if (SCRATCH.get().length < length) {
                SCRATCH.set(new byte[length]);
            }
            return SCRATCH.get();
        }
    }
}
