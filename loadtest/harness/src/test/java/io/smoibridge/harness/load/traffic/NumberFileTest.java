package io.smoibridge.harness.load.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.smoibridge.harness.host.HarnessException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberFileTest {
    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "13900000001\n0139000002",
                "\uFEFFMSISDN\r\n13900000001\r\n\r\n0139000002\r\n13900000001\r\n",
                "Test accounts, May 2026\nHandset\n 13900000001\u00a0\n'0139000002\n",
                "Subscribers;;\n;;\nBalance;MSISDN;Name\n100000;13900000001,00;Li, Na\n200000;0139000002;\n;;\n",
                "sep=|\nid|Phone number\n1|+139 0000-0001\n2|=\"0139000002\"\n",
                "name,msisdn\n\"Li\nNa\",\"13,900,000,001\"\nWu,\"=\"\"0139000002\"\"\"\n",
                "phone\tMSISDN\n5550100\t13900000001.0\n5550101\t\uFF10139000002\n"
            })
    void readsWhatSpreadsheetsSave(String text) throws IOException {
        assertThat(NumberFile.read(save(text, "UTF-8"), null, notes::add)).containsExactly("13900000001", "0139000002");
        assertThat(notes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Name,MSISDN\nLi,13900000001\nWu,13900000002\nTotal,41700000006\n",
                "MSISDN,Total\n13900000001,5\n13900000002,7\nGrand Total:,12\n",
                "Area;MSISDN\nNorth;13900000001\nNorth;13900000002\nNorth Total;2,78E+10\n",
                "MSISDN,\n13900000001,\n13900000002,\nTOTAL,2\n",
                "Name,MSISDN\nLi,13900000001\nWu,13900000002\n\u5408\u8ba1,41700000006\n",
                "Name,MSISDN\nLi,13900000001\nWu,13900000002\nJumla,27800000003\n",
                "MSISDN\n13900000001\n13900000002\n27800000003\n"
            })
    void aTotalIsLeftOutWithANote(String text) throws IOException {
        assertThat(NumberFile.read(save(text, "UTF-8"), null, notes::add))
                .containsExactly("13900000001", "13900000002");
        assertThat(notes).singleElement().asString().startsWith("Line 4 of ").contains("total");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "GBK"})
    void theEncodingDoesNotMatter(String charset) throws IOException {
        Path file = save("name,MSISDN\r\n\u674e\u5a1c,13900000001\r\n", charset);

        assertThat(NumberFile.read(file, null, notes::add)).containsExactly("13900000001");
    }

    @ParameterizedTest
    @ValueSource(strings = {"2", "line id"})
    void theUserCanNameTheColumn(String column) throws IOException {
        Path file = save("account,Line_ID\n7000001,13900000001\n", "UTF-8");

        assertThat(NumberFile.read(file, column, notes::add)).containsExactly("13900000001");
    }

    static Stream<Arguments> untrustworthy() {
        return Stream.of(
                arguments("1.39E+10\n13900000001\n", "line 1, 1.39E+10 is in scientific notation"),
                arguments("msisdn\n1,39E+10\n1,39E+10", "line 2, 1,39E+10 is in scientific notation"),
                arguments("a;msisdn\n\"x\ny\";13900000001\n\nz;1.39E+10", "line 5, 1.39E+10 is in"),
                arguments("1390000O001\n13900000002\n", "line 1, 1390000O001 is not a number"),
                arguments("13900000001\n###########\n", "line 2, ########### is not a number"),
                arguments("13900000001 13900000002\n", "is not a number of 5 to 15 digits"),
                arguments("13900000001.5\n", "is not a number"),
                arguments("-13900000001\n", "is not a number"),
                arguments("7000001,13900000001,mobile\n7000002,13900000002,fixed\n", "Give --column"),
                arguments("phone,mobile\n5550100,13900000001\n", "columns 1 and 2 could both"),
                arguments("msisdn\n\"13900000001\n", "line 2"),
                arguments("msisdn\n", "has no numbers"),
                arguments("\n", "it is empty"));
    }

    @ParameterizedTest
    @MethodSource("untrustworthy")
    void refusesRatherThanGuesses(String text, String complaint) throws IOException {
        Path file = save(text, "UTF-8");

        assertThatThrownBy(() -> NumberFile.read(file, null, notes::add))
                .isInstanceOf(HarnessException.class)
                .hasMessageContainingAll("numbers.csv", complaint);
    }

    private Path save(String text, String charset) throws IOException {
        return Files.writeString(folder.resolve("numbers.csv"), text, Charset.forName(charset));
    }
}
