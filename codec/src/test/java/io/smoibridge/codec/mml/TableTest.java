package io.smoibridge.codec.mml;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "->", quoteCharacter = '~', textBlock = """
                    ATTR=X&Y&Z, RESULT="a|b|c|"                  -> [{X=a, Y=b, Z=c}]
                    ATTR=X&Y&Z, RESULT=a||c|                     -> [{X=a, Y=, Z=c}]
                    ATTR=X&Y&Z, RESULT="|b||"                    -> [{X=, Y=b, Z=}]
                    ATTR=X&Y&Z, RESULT=a|b|                      -> [{X=a, Y=b, Z=}]
                    ATTR=X&Y, RESULT="a|b|&c|d|"                 -> [{X=a, Y=b}, {X=c, Y=d}]
                    ATTR=X&Y, RESULT="a|b|"&"c|d|"               -> [{X=a, Y=b}, {X=c, Y=d}]
                    ATTR=X|Y,RESULT=a|b&c|d                      -> [{X=a, Y=b}, {X=c, Y=d}]
                    ATTR=X&Y, RESULT="a"&"b"                     -> [{X=a, Y=b}]
                    ATTR=X&Y, RESULT="a & b"                     -> [{X=a, Y=b}]
                    ATTR=X&Y&Z, RESULT=a&&c                      -> [{X=a, Y=, Z=c}]
                    ATTR=X&Y, RESULT=a|"2030-01-31 08:00:00"|    -> [{X=a, Y=2030-01-31 08:00:00}]
                    ATTR=X&Y, RESULT="a|b, c=d"|"e&\\"f\\""|     -> [{X=a|b, c=d, Y=e&"f"}]
                    ATTR=X&Y, RESULT="\\"a\\"|b|"                -> [{X="a", Y=b}]
                    ATTR=X&Y, RESULT="R&D|b|&c|Q&A|"             -> [{X=R&D, Y=b}, {X=c, Y=Q&A}]
                    ATTR=X&Y&Z, RESULT="7&10|gold&9"             -> [{X=7, Y=10|gold, Z=9}]
                    ATTR=X&Y&Z, RESULT=7|new&&9                  -> [{X=7|new, Y=, Z=9}]
                    ATTR=X, RESULT="a"&"b"&"c"                   -> [{X=a}, {X=b}, {X=c}]
                    ATTR=X, RESULT="a|&b|"                       -> [{X=a}, {X=b}]
                    ATTR=X, RESULT=a                             -> [{X=a}]
                    RESULT = a | b | , ATTR = "x" & "y"          -> [{X=a, Y=b}]
                    ATTR="X|Y|", RESULT=a|b|;                    -> [{X=a, Y=b}]
                    ATTR=X|Y, RESULT=                            -> []
                    ATTR=X&Y, RESULT=""                          -> []
                    """)
    void readsEachFormByTheNumberOfNames(String table, String rows) {
        Message ack = MmlParser.parseMessage("ACK:LIST:RETN=0,NEXT=1, " + table);

        assertThat(ack.rows()).hasToString(rows);
        assertThat(ack.params()).containsOnlyKeys("NEXT");
        assertThat(ack.understood()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "->", quoteCharacter = '~', textBlock = """
                    X&Y     -> a|b|c|
                    X&Y     -> a|b|c
                    X&Y     -> a|b|c|d|
                    X&Y     -> a
                    X&Y     -> a&b&c&d
                    X&Y&Z   -> a|b&c|d
                    X&Y&Z   -> a|b|&c|
                    X&Y     -> a|b|&c|
                    X&Y     -> a&b|c
                    X&Y&Z   -> a|b&c|d&e
                    X&Y&Z   -> a&b&c|
                    X&Y     -> "a|b|c|"&"d|e|f|"
                    X&Y     -> "a|b|"&"c"
                    X       -> "R&D"
                    X&X     -> a|b|
                    X&&Y    -> a|b|c|
                    """)
    void passesOnATableThatFitsNoReading(String attr, String result) {
        Message ack = MmlParser.parseMessage("ACK:LIST:RETN=0,ATTR=" + attr + ",RESULT=" + result);

        assertThat(ack.rows()).isEmpty();
        assertThat(ack.params()).isEqualTo(Map.of("ATTR", attr, "RESULT", Syntax.unquote(result)));
        assertThat(ack.retn()).isZero();
        assertThat(ack.understood()).isFalse();
    }

    @Test
    void flagsRowsWithoutNamesButNotAPlainResult() {
        assertThat(MmlParser.parseMessage("ACK:X:RETN=0,RESULT=a|b|").understood())
                .isFalse();
        assertThat(MmlParser.parseMessage("ACK:X:RETN=0,RESULT=done").understood())
                .isTrue();
    }

    @Test
    void aLongColumnNameIsNotRepeatedInThousandsOfRows() {
        Message ack =
                MmlParser.parseMessage("ACK:X:RETN=0,ATTR=" + "N".repeat(30_000) + ",RESULT=" + "1&".repeat(15_000));

        assertThat(ack.rows().size()).isZero();
        assertThat(ack.understood()).isFalse();
    }

    @Test
    void aRowBehavesAsAMap() {
        Map<String, String> row = MmlParser.parseMessage("ACK:X:RETN=0,ATTR=X&Y,RESULT=a|b&c|d")
                .rows()
                .get(1);

        assertThat(row).isEqualTo(Map.of("X", "c", "Y", "d")).hasSameHashCodeAs(Map.of("X", "c", "Y", "d"));
        assertThat(row.get("Y")).isEqualTo("d");
        assertThat(row.get("Z")).isNull();
    }
}
