package io.smoibridge.service.tools.doubts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.smoibridge.codec.mml.Secrets;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtKeys;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Source;
import io.smoibridge.service.tools.doubts.DoubtsTopic.Entry;
import io.smoibridge.service.tools.doubts.sheet.SheetFile;
import io.smoibridge.service.tools.doubts.sheet.WrongRows;
import io.smoibridge.service.tools.terminal.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerdictFileTest {
    @TempDir
    private Path folder;

    private final StringWriter printed = new StringWriter();
    private final Terminal terminal = new Terminal(new PrintWriter(printed), new PrintWriter(printed));
    private final List<Entry> doubts = new ArrayList<>(List.of(open("a", 0), open("b", 0)));
    private boolean force;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "requestId,verdict,note\na,applied,\"x, y\"\nb,not-applied\n",
                "\uFEFF Request ID ;VERDICT;Note\r\na;Applied;x, y\r\n;;\r\n\r\nb;NOT_APPLIED;\r\n;;\r\n",
                "sep=|\nnote|request_id|verdict\nx, y|a|applied\n|b|not applied",
                "Doubts of March\t\t\nrequestId\tverdict\tnote\n=\"a\"\tapplied\tx, y\n'b\tnot-applied\u00A0\t"
            })
    void readsWhatSpreadsheetsSave(String text) throws IOException {
        assertThat(settle(text))
                .extracting(Doubt::getRequestId, Doubt::getState, Doubt::getNote, Doubt::getResolvedBy)
                .containsExactly(
                        tuple("a", DoubtState.APPLIED, "x, y", "ana"), tuple("b", DoubtState.NOT_APPLIED, null, "ana"));
    }

    @ParameterizedTest
    @CsvSource({"UTF-16,UTF-8,已到账", "UTF-16LE,UTF-8,已到账", "GBK,GBK,已到账，№８", "windows-1252,windows-1252,déjà payé"})
    void readsUnicodeUnaskedAndACodePageWhenTold(Charset saved, Charset named, String note) throws IOException {
        byte[] bytes = ("requestId,verdict,note\na,applied," + note + "\n").getBytes(saved);
        assertThat(settle(bytes, named).get(0).getNote()).isEqualTo(note);
    }

    @Test
    void refusesAFileThatItWouldHaveToGuessAt() {
        assertThatThrownBy(() -> settle("requestId,verdict,note\na,applied,到账".getBytes(Charset.forName("GBK")), UTF_8))
                .hasMessageContainingAll("line 2", "--encoding");
        assertThatThrownBy(() -> settle("id,verdict\na,applied")).hasMessageContaining("no column headed requestId.");
        assertThatThrownBy(() -> settle("requestId,verdict,Verdict\na,applied,not-applied"))
                .hasMessageContaining("two columns");
        assertThatThrownBy(() -> settle("requestId,verdict,note\na,applied,\"x\nb,applied,\"y"))
                .hasMessageContaining("quote");
        assertThatThrownBy(() -> settle("requestId,verdict\na,\n")).hasMessageContaining("has a verdict");
        assertThatThrownBy(() -> settle("requestId,verdict\n" + "a,\n".repeat(100_001)))
                .hasMessageContaining("100000 rows");
    }

    @Test
    void namesEveryWrongRowAndSettlesNone() {
        doubts.addAll(List.of(
                open("007", 0),
                open("08", 0),
                open("8", 0),
                open("twice", 1),
                open("twice", 2),
                open("1234567890123456789", 0)));
        doubts.add(open("done", 0).settled(DoubtState.APPLIED, "late ACK", null));
        assertThatThrownBy(() -> settle("""
                        requestId,verdict
                        a,applied
                        a,not-applied
                        b,maybe
                        1.39E+10,applied
                        7,applied
                        8,applied
                        twice,applied
                        done,not-applied
                        ,applied
                        1234567890123450000,applied
                        """)).hasMessage("9 rows are wrong. Nothing was recorded.");
        assertThat(printed.toString())
                .contains(
                        "Line 3: line 2 gives a the other verdict",
                        "Line 4: the verdict 'maybe'",
                        "Line 5: the id 1.39E+10 is in scientific",
                        "Line 6: no doubt has the id 7. A spreadsheet may have made it from 007",
                        "Line 7: a spreadsheet may have made 8 from 08",
                        "Line 8: several doubts",
                        "Line 9: done was already settled as APPLIED by late ACK",
                        "Line 10: it has no requestId",
                        "made it from 1234567890123456789");
    }

    @Test
    void anEarlierVerdictStandsUnlessForced() throws IOException {
        doubts.add(open("done", 0).settled(DoubtState.APPLIED, "late ACK", null));
        assertThat(settle("requestId,verdict\ndone,applied")).isEmpty();
        force = true;
        assertThat(settle("requestId,verdict\ndone,not-applied"))
                .extracting(Doubt::getState)
                .containsExactly(DoubtState.NOT_APPLIED);
    }

    @Test
    void aSecretInANoteIsMasked() throws IOException {
        assertThat(settle("requestId,verdict,note\na,applied,Saw CARDPIN=4711")
                        .get(0)
                        .getNote())
                .isEqualTo("Saw CARDPIN=***");
    }

    @Test
    void aListingHoldsNoFormulaAndIsReadBackWhateverTheIds() throws IOException {
        List<String> ids = List.of(
                "=1+1", "+1", "-1", "@x", " =x", "\t=y", "z;=1", "z;\"=1", "'q", "007", "7", "1E+5", "a\"b,c",
                "l1\n=l2", "订单");
        doubts.clear();
        ids.forEach(id -> doubts.add(open(id, 0)));
        doubts.add(open("7", 1));
        DoubtListing.CSV.print(
                doubts, new DoubtFilter(List.of(), List.of(), List.of(), List.of(), null, null), terminal);
        String csv = printed.toString();

        assertThat(csv).hasLineCount(doubts.size() + 1).doesNotContainPattern("(?m)(^|[,;\t])[ \"]*[-=+@]");
        assertThat(settle(csv.replace("\",\"\",\"\",\"r/", "\",applied,,\"r/")))
                .extracting(Doubt::getRequestId, Doubt::getSource)
                .isEqualTo(doubts.stream()
                        .map(entry -> tuple(
                                entry.doubt().getRequestId(), entry.doubt().getSource()))
                        .toList());
    }

    @Test
    void anOffsetTellsApartDoubtsWithOneIdAndPartition() throws IOException {
        doubts.add(forwarded("a", "0139", 5));

        assertThat(settle("requestId,verdict,source\na,applied,r/0@0\na,not-applied,r/0@5"))
                .extracting(Doubt::getKey, Doubt::getState)
                .containsExactly(tuple("a", DoubtState.APPLIED), tuple("0139", DoubtState.NOT_APPLIED));
        assertThatThrownBy(() -> settle("requestId,verdict,source\na,applied,r/0"))
                .hasMessageContaining("wrong");
        assertThat(printed.toString()).contains("[r/0@0, r/0@5]");
    }

    @Test
    void aListingWithoutOffsetsStillMeansTheDoubtsThatItListed() throws IOException {
        doubts.add(forwarded("a", "0139", 5));

        assertThat(settle("""
                        requestId,verdict,note,source,state,cause,command,key,sentAt,sent,resolvedAt,resolvedBy,grounds
                        "a",applied,"","r/0","OPEN","TIMEOUT","X","'0139","1970-01-01T00:00:00Z","X:","","",""
                        "b",applied,"","r/0","OPEN","TIMEOUT","X","b","1970-01-01T00:00:00Z","X:","","",""
                        """)).extracting(Doubt::getKey).containsExactly("0139", "b");
    }

    @Test
    void aWriteWithADoubtUnderEitherFormOfKeyGetsItsVerdictUnderBoth() throws IOException {
        doubts.add(forwarded("a", "a", 0));

        assertThat(settle("requestId,verdict\na,applied")).hasSize(2);
    }

    private static Entry forwarded(String id, String key, long offset) {
        Doubt doubt = Doubt.newBuilder(open(id, 0).doubt())
                .setKey(key)
                .setSource(new Source("r", 0, offset))
                .build();
        return new Entry(doubt, 0, ByteBuffer.wrap(("r/0@" + offset + "/" + id).getBytes(UTF_8)));
    }

    private List<Doubt> settle(String text) throws IOException {
        return settle(text.getBytes(UTF_8), UTF_8);
    }

    private List<Doubt> settle(byte[] bytes, Charset encoding) throws IOException {
        SheetFile sheet = new SheetFile(Files.write(folder.resolve("verdicts.csv"), bytes), encoding);
        VerdictFile file = new VerdictFile(sheet, new WrongRows(terminal));
        List<Entry> concerned =
                doubts.stream().filter(entry -> file.concerns(entry.doubt())).toList();
        return file.settle(concerned, "ana", force, new Secrets(Set.of("CARDPIN"))).stream()
                .map(Entry::doubt)
                .toList();
    }

    private static Entry open(String id, int partition) {
        Doubt doubt = new Doubt(
                id,
                new Source("r", partition, 0L),
                id,
                "X",
                "X:",
                Instant.EPOCH,
                "TIMEOUT",
                DoubtState.OPEN,
                null,
                null,
                null);
        return new Entry(doubt, 0, ByteBuffer.wrap(DoubtKeys.of("r", partition, id)));
    }
}
