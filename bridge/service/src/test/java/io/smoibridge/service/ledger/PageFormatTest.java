package io.smoibridge.service.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.service.ledger.Entry.Claim;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.Entry.Release;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

class PageFormatTest {

    private static final ClaimMetadata STAMP = new ClaimMetadata(1, 2, new Digest(3, 4), 5, 6);
    private static final Progress PROGRESS =
            new Progress(new Uuid(7, 8), 9, AnsweredOffsets.ofBounds(new long[] {5, 6, 51}));
    private static final List<Entry> ENTRIES = List.of(
            new Claim("a", STAMP, "k", "C", "C:X=1"), new Outcome("b", STAMP, new byte[] {42}), new Release("c"));

    /** What users have stored. Every later release must read it. */
    private static final String FORMAT_1 = "02" + "0267" + "010e1012060a025a" + "06"
            + "026102" + "020406080a0c" + "026b" + "0243" + "0a433a583d31"
            + "026204" + "020406080a0c" + "022a"
            + "026306";

    private static final String FORMAT_2 =
            "04a402c601f20c0267181a1c010e1012060a025a7806010804080e14160a02610200010012010700"
                    + "2300030800f3030404010a0c026b02430a433a583d3102620419000d2900da00010000022a026306"
                    + "026402ff010013fd0f0056fc010e05054d0050026408022b";

    @Test
    void readsAndWritesFormat1() {
        byte[] stored = HexFormat.of().parseHex(FORMAT_1);

        assertThat(PageFormat.read(stored)).usingRecursiveComparison().isEqualTo(new Page("g", ENTRIES, PROGRESS));
        assertThat(PageFormat.write("g", ENTRIES, PROGRESS)).containsExactly(stored);
    }

    @Test
    void readsAndWritesFormat2() {
        ClaimMetadata forwarded = new ClaimMetadata(-1, 1, new Digest(-3, -4), 7, 2, 3);
        List<Entry> entries = new ArrayList<>(ENTRIES);
        entries.add(new Claim("d", forwarded, "k", "C", "C:X=1"));
        entries.add(new Entry.Conclusion("d", new byte[] {43}));
        Progress progress = new Progress(
                new Uuid(7, 8), 9, PROGRESS.answered(), new ReadMark(60, 3), new Homes(4, List.of(4, 7), 10), 11);
        Page page = new Page("g", 12, new Page.Predecessor(13, 14), entries, progress);
        byte[] stored = HexFormat.of().parseHex(FORMAT_2);

        assertThat(PageFormat.read(stored)).usingRecursiveComparison().isEqualTo(page);

        assertThat(PageFormat.read(PageFormat.write(page).get(0)))
                .usingRecursiveComparison()
                .isEqualTo(page);
    }

    @Test
    void pagesOfFormat2AreNumberedWithoutAGapAndFitThoughTheyDoNotCompress() {
        Random random = new Random(1);
        List<Entry> entries = new ArrayList<>();
        for (int size : new int[] {130_000, PageFormat.MAX_REPLY_BYTES, 200_000, 1}) {
            byte[] reply = new byte[size];
            random.nextBytes(reply);
            entries.add(new Entry.Conclusion("id" + size, reply));
        }

        assertThat(PageFormat.write("g", 5, entries, PROGRESS))
                .allSatisfy(page -> assertThat(page.length).isLessThan(PageFormat.MAX_PAGE_BYTES))
                .extracting(page -> PageFormat.read(page).number())
                .containsExactly(5L, 6L, 7L);
    }

    @Test
    void refusesALaterFormatAndForeignRecords() {
        assertThatThrownBy(() -> PageFormat.read(new byte[] {6}))
                .isInstanceOf(LedgerException.class)
                .hasMessageContaining("format 3");
        assertThatThrownBy(() -> PageFormat.read(null)).isInstanceOf(LedgerException.class);
    }

    @Test
    void theLargestEntriesAreSpreadOverPagesThatFitWithTheProgressLast() {
        List<Entry> entries = IntStream.range(0, 20)
                .<Entry>mapToObj(
                        i -> new Outcome("id" + i, STAMP, new byte[i % 2 == 0 ? 130_000 : PageFormat.MAX_REPLY_BYTES]))
                .toList();

        List<byte[]> written = PageFormat.write("g", entries, PROGRESS);

        assertThat(written).allSatisfy(page -> assertThat(page.length).isLessThan(PageFormat.MAX_PAGE_BYTES));
        List<Page> pages = written.stream().map(PageFormat::read).toList();
        assertThat(pages.stream().flatMap(page -> page.entries().stream()).map(Entry::requestId))
                .containsExactlyElementsOf(
                        entries.stream().map(Entry::requestId).toList());
        assertThat(pages).filteredOn(page -> page.progress() != null).containsExactly(pages.get(pages.size() - 1));
    }
}
