package io.smoibridge.service.ledger;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Gathers entries for the next pages. It encodes each as it comes, while the entry is still in the processor's cache, and leaves
 * the compressing to whoever writes the page. For one thread at a time.
 */
public final class PageBuilder {

    /**
     * A page that only needs writing, which any thread may do.
     *
     * @param head all of the page but its entries
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
    record Draft(Page head, int entryCount, byte[] entries) {}

    @SuppressWarnings("ArrayRecordComponent") // As above.
    private record Full(int entryCount, byte[] entries) {}

    /** With the largest entry and progress on top, a page stays within {@link PageFormat#MAX_PAGE_BYTES}. */
    private static final int FULL_PAGE_BYTES = 128 * 1024;

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final BinaryEncoder out = EncoderFactory.get().binaryEncoder(bytes, null);
    private final List<Full> full = new ArrayList<>();
    private @Nullable PageFormat2 format2;
    private int entryCount;

    public PageBuilder(boolean format2) {
        this.format2 = format2 ? new PageFormat2() : null;
    }

    /** Returns the bytes that it takes. */
    public int add(Entry entry) {
        if (size() >= FULL_PAGE_BYTES) {
            full.add(takePage());
        }
        int before = size();
        try {
            if (format2 == null) {
                PageFormat1.writeEntry(out, entry);
            } else {
                format2.writeEntry(out, entry);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        entryCount++;
        return size() - before;
    }

    /** Of the entries on the last page. */
    public int size() {
        return bytes.size() + out.bytesBuffered();
    }

    /** Takes the entries as one page of format 2 that belongs to no ledger. They must not have filled a page. */
    public byte[] pack() {
        return PageFormat.write(
                cut("", 1, Page.Predecessor.NONE, Page.Predecessor.NONE, null).get(0));
    }

    /**
     * Takes all that was added. The last page has the progress.
     *
     * @param previous of the first page
     * @param now stands for each of these pages, as the next one's predecessor
     */
    List<Draft> cut(
            String group, long first, Page.Predecessor previous, Page.Predecessor now, @Nullable Progress progress) {
        full.add(takePage());
        List<Draft> pages = new ArrayList<>(full.size());
        for (Full page : full) {
            long number = format2 == null ? Page.UNNUMBERED : first + pages.size();
            Page head = new Page(
                    group,
                    number,
                    pages.isEmpty() ? previous : now,
                    List.of(),
                    pages.size() == full.size() - 1 ? progress : null);
            pages.add(new Draft(head, page.entryCount(), page.entries()));
        }
        full.clear();
        return pages;
    }

    private Full takePage() {
        try {
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Full page = new Full(entryCount, bytes.toByteArray());
        bytes.reset();
        entryCount = 0;
        format2 = format2 == null ? null : new PageFormat2();
        return page;
    }
}
