package io.smoibridge.service.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.tools.doubts.DoubtDesk;
import io.smoibridge.service.tools.doubts.DoubtFilter;
import io.smoibridge.service.tools.doubts.sheet.SheetFile;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that the {@code doubts} commands share. */
final class DoubtOptions {
    private DoubtOptions() {}

    static final class Selection {
        @Option(
                names = "--cause",
                paramLabel = "CODE",
                split = ",",
                description = "Only doubts with this cause, such as TIMEOUT.")
        private List<String> causes = new ArrayList<>();

        @Option(
                names = "--key",
                paramLabel = "KEY",
                description = "Only doubts with this record key, as a rule the MSISDN.")
        private List<String> keys = new ArrayList<>();

        @Option(
                names = "--since",
                paramLabel = "TIME",
                converter = TimeArguments.ExactOrAgo.class,
                description = "Only writes sent since then: 2026-03-01T14:00+08:00, or 2h for two hours ago.")
        private @Nullable Instant since;

        @Option(
                names = "--until",
                paramLabel = "TIME",
                converter = TimeArguments.ExactOrAgo.class,
                description = "Only writes sent before then.")
        private @Nullable Instant until;

        DoubtFilter filter(Tool tool, List<DoubtState> states, List<String> commands) {
            if (since != null && until != null && !since.isBefore(until)) {
                throw tool.mistake("--since must be earlier than --until.");
            }
            return new DoubtFilter(states, causes, commands, keys, since, until);
        }
    }

    static final class Settling {
        @Option(names = "--by", paramLabel = "NAME", description = "Who decided. Default: this system user.")
        private String by = System.getProperty("user.name");

        @Option(
                names = "--encoding",
                paramLabel = "NAME",
                description = "The file's code page if it is not Unicode, such as GBK or windows-1252.")
        private Charset encoding = UTF_8;

        String by(Tool tool, @Nullable String note) {
            if (by.length() + (note == null ? 0 : note.length()) > DoubtDesk.MAX_TEXT) {
                throw tool.mistake("Keep --note and --by within " + DoubtDesk.MAX_TEXT + " characters.");
            }
            return by;
        }

        SheetFile sheet(Path file) {
            return new SheetFile(file, encoding);
        }
    }
}
