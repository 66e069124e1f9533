package io.smoibridge.codec.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
    private static final String MARK = Character.toString(0xFEFF);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsUnicodeWithOrWithoutAMarkAndWithAnyLineEnds(String charset) throws IOException {
        String text = "a: é\r\nb: 余\rc\n";

        assertThat(read(text, charset)).isEqualTo("a: é\nb: 余\nc\n");
        assertThat(read(MARK + text, charset)).isEqualTo("a: é\nb: 余\nc\n");
    }

    @Test
    void readsAnEmptyFile() throws IOException {
        assertThat(read("", "UTF-8")).isEmpty();
    }

    @Test
    void refusesALegacyCodePageAndNamesTheLine() {
        assertThatIOException()
                .isThrownBy(() -> read("a\nb: é\n", "windows-1252"))
                .withMessage("line 2 is not UTF-8 text; save the file as UTF-8");
    }

    private String read(String text, String charset) throws IOException {
        return TextFiles.read(Files.write(folder.resolve("file"), text.getBytes(Charset.forName(charset))));
    }
}
