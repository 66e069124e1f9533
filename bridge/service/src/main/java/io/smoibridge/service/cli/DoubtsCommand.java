package io.smoibridge.service.cli;

import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.cli.doubts.DoubtDesk;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "doubts",
        description = "Lists and settles the writes that ended UNKNOWN.",
        subcommands = {DoubtsCommand.ListDoubts.class, DoubtsCommand.Resolve.class})
final class DoubtsCommand {

    @Command(name = "list", description = "Lists the open doubts, oldest first.")
    static final class ListDoubts extends Tool {
        @Option(names = "--all", description = "Lists the settled ones too.")
        private boolean all;

        @Option(names = "--json", description = "Prints one JSON object on each line.")
        private boolean json;

        @Override
        public Integer call() {
            try (DoubtDesk desk = new DoubtDesk(config(), terminal())) {
                desk.list(all, json);
            }
            return ExitCode.OK;
        }
    }

    @Command(
            name = "resolve",
            description = "Records what the SMP's own records show of a write. Nothing is sent to the SMP.",
            exitCodeListHeading = ExitCode.HEADING,
            exitCodeList = {
                "0:The doubt has this verdict.",
                "1:No such doubt, it has another verdict, or Kafka is away.",
                ExitCode.USAGE_HELP
            })
    static final class Resolve extends Tool {
        private static final int MAX_TEXT = 4096;

        @Parameters(index = "0", paramLabel = "ID", description = "The write's requestId.")
        private String requestId = "";

        @Parameters(index = "1", paramLabel = "VERDICT", description = "applied or not-applied.")
        private String verdict = "";

        @Option(names = "--note", paramLabel = "TEXT", description = "The grounds for the verdict.")
        private @Nullable String note;

        @Option(names = "--by", paramLabel = "NAME", description = "Who decided. Default: this system user.")
        private String by = System.getProperty("user.name");

        @Option(names = "--source", paramLabel = "TOPIC/N", description = "Picks one where several doubts have the id.")
        private @Nullable String source;

        @Option(names = "--force", description = "Overrules an earlier verdict.")
        private boolean force;

        @Override
        public Integer call() throws InterruptedException {
            DoubtState state =
                    switch (verdict.toLowerCase(Locale.ROOT).replace('_', '-')) {
                        case "applied" -> DoubtState.APPLIED;
                        case "not-applied" -> DoubtState.NOT_APPLIED;
                        default -> throw mistake("The verdict is either applied or not-applied.");
                    };
            if (by.length() + (note == null ? 0 : note.length()) > MAX_TEXT) {
                throw mistake("Keep --note and --by within " + MAX_TEXT + " characters.");
            }
            try (DoubtDesk desk = new DoubtDesk(config(), terminal())) {
                desk.resolve(new DoubtDesk.Verdict(requestId, source, state, by, note, force));
            }
            return ExitCode.OK;
        }
    }
}
