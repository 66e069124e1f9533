package io.smoibridge.codec.catalogue;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class CommandDocsTest {
    private static final Path PAGE = Path.of("..", "docs", "commands.md");
    private static final String START = "<!-- Generated from the catalogue: start -->\n";
    private static final String END = "<!-- Generated from the catalogue: end -->\n";

    @Test
    void thePageShowsTheBundledCatalogue() throws IOException {
        String page = TextFiles.read(PAGE);
        String current = page.substring(0, page.indexOf(START) + START.length())
                + "\n"
                + CommandDocs.markdown(Catalogue.confirmed().with("unconfirmed"))
                + "\n"
                + page.substring(page.indexOf(END));
        if (Boolean.getBoolean("docs.update")) {
            Files.writeString(PAGE, current);
        }

        assertThat(TextFiles.read(PAGE))
                .as("to regenerate docs/commands.md, run: mvn -pl codec test -Ddocs.update")
                .isEqualTo(current);
    }

    @Test
    void thePagesExampleFileDoesWhatThePageSays() throws IOException {
        String page = TextFiles.read(PAGE);
        int start = page.indexOf("# site.yaml");
        Catalogue site = Catalogue.confirmed().with("site.yaml", page.substring(start, page.indexOf("```", start)));

        String request = "X:msisdn=\"13900000001\",action=ADD,group=\"42\",pin=\"0815\"";
        String sent = site.secrets()
                .describe(site.find("MODI VPN MEMBER")
                        .bind(MmlParser.parseCommand(request).params()));
        assertThat(page).contains("`" + sent + "`");
        assertThat(site.find("MODI PPS BALANCE").params().get(1).accepts()).endsWith("-10000 to 10000");
        assertThat(site.find("MODI PPS BALANCE").params().get(0).accepts()).endsWith("exactly 11 long");
        assertThat(site.meaning("PPS", 27).effect()).isEqualTo(RetnMeaning.Effect.NOT_EXECUTED);
        assertThat(site.meaning("VPN", 2040).effect()).isEqualTo(RetnMeaning.Effect.UNCERTAIN);
    }

    @Test
    void anOperatorsTextStaysTextInATable() {
        Catalogue site = Catalogue.confirmed().with("site", "commands: {SHOW: {summary: \"a|b\\n<c>\"}}");

        assertThat(CommandDocs.markdown(site)).contains("| a\\|b \\<c> |");
    }
}
