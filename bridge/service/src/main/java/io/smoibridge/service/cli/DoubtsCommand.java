package io.smoibridge.service.cli;

import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.tools.doubts.DoubtDesk;
import io.smoibridge.service.tools.doubts.DoubtFilter;
import io.smoibridge.service.tools.doubts.DoubtListing;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "doubts",
        description = "Lists and settles the writes that ended UNKNOWN.",
        subcommands = {DoubtsCommand.ListDoubts.class, DoubtsCommand.Resolve.class, ReconcileDoubtsCommand.class})
final class DoubtsCommand {

    private static DoubtDesk desk(Tool tool) {
        Configuration config = tool.configWithoutSmp();
        return new DoubtDesk(config.cluster(), config.rules().catalogue(), tool.terminal());
    }

    @Command(name = "list", description = "Lists the open doubts, oldest first.")
    static final class ListDoubts extends Tool {
        @Option(names = "--all", description = "Lists the settled ones too.")
        private boolean all;

        @Option(
                names = "--state",
                paramLabel = "STATE",
                split = ",",
                description =
                        "open, applied, not-applied, or settled for the last two. Shows who settled each, and why.")
        private List<String> states = new ArrayList<>();

        @Option(names = "--command", paramLabel = "NAME", description = "Only doubts about this command.")
        private List<String> commands = new ArrayList<>();

        @Mixin
        private DoubtOptions.Selection selection = new DoubtOptions.Selection();

        @Option(names = "--json", description = "Prints one JSON object on each line.")
        private boolean json;

        @Option(names = "--csv", description = "Prints CSV, which 'resolve --file' reads once verdicts are filled in.")
        private boolean csv;

        @Option(names = "--count", description = "Prints only how many there are.")
        private boolean count;

        @Override
        public Integer call() {
            DoubtFilter filter = selection.filter(this, states(), commands);
            DoubtListing listing = listing();
            try (DoubtDesk desk = desk(this)) {
                desk.list(filter, listing);
            }
            return ExitCode.OK;
        }

        private List<DoubtState> states() {
            if (states.isEmpty()) {
                return all ? List.of() : List.of(DoubtState.OPEN);
            }
            if (all) {
                throw mistake("Give either --all or --state.");
            }
            return states.stream().flatMap(this::statesOf).distinct().toList();
        }

        private Stream<DoubtState> statesOf(String word) {
            return switch (word.toLowerCase(Locale.ROOT)) {
                case "open" -> Stream.of(DoubtState.OPEN);
                case "settled" -> Stream.of(DoubtState.APPLIED, DoubtState.NOT_APPLIED);
                default ->
                    Stream.of(DoubtDesk.verdictOf(word)
                            .orElseThrow(() -> mistake("--state is open, applied, not-applied or settled.")));
            };
        }

        private DoubtListing listing() {
            if (json ? csv || count : csv && count) {
                throw mistake("Give only one of --json, --csv and --count.");
            }
            if (json) {
                return DoubtListing.JSON;
            }
            if (csv) {
                return DoubtListing.CSV;
            }
            return count ? DoubtListing.COUNT : DoubtListing.TABLE;
        }
    }

    @Command(
            name = "resolve",
            description = "Records what the SMP's own records show of a write, or of many. Nothing is sent to the SMP.",
            exitCodeListHeading = ExitCode.HEADING,
            exitCodeList = {
                "0:Each doubt has its verdict.",
                "1:No such doubt, it has another verdict, a row is wrong, or Kafka is away.",
                ExitCode.USAGE_HELP
            })
    static final class Resolve extends Tool {
        @Parameters(index = "0", arity = "0..1", paramLabel = "ID", description = "The write's requestId.")
        private @Nullable String requestId;

        @Parameters(index = "1", arity = "0..1", paramLabel = "VERDICT", description = "applied or not-applied.")
        private @Nullable String verdict;

        @Option(
                names = "--file",
                paramLabel = "FILE",
                description =
                        "CSV with the columns requestId and verdict, and if you like note and source. If a row is wrong, nothing is recorded.")
        private @Nullable Path verdicts;

        @Option(names = "--note", paramLabel = "TEXT", description = "The grounds for the verdict.")
        private @Nullable String note;

        @Option(
                names = "--source",
                paramLabel = "TOPIC/N[@OFFSET]",
                description = "Picks one where several doubts have the id. 'list' shows each one's source.")
        private @Nullable String source;

        @Option(names = "--force", description = "Overrules an earlier verdict.")
        private boolean force;

        @Mixin
        private DoubtOptions.Settling settling = new DoubtOptions.Settling();

        @Override
        public Integer call() throws InterruptedException {
            if (verdicts == null) {
                resolveOne();
            } else {
                resolveAll(verdicts);
            }
            return ExitCode.OK;
        }

        private void resolveOne() throws InterruptedException {
            if (requestId == null || verdict == null) {
                throw mistake("Give an ID and a VERDICT, or --file.");
            }
            DoubtState state = DoubtDesk.verdictOf(verdict)
                    .orElseThrow(() -> mistake("The verdict is either applied or not-applied."));
            var given = new DoubtDesk.Verdict(requestId, source, state, settling.by(this, note), note, force);
            try (DoubtDesk desk = desk(this)) {
                desk.resolve(given);
            }
        }

        private void resolveAll(Path file) throws InterruptedException {
            if (requestId != null || note != null || source != null) {
                throw mistake("With --file, the ids, verdicts, notes and sources come from the file's columns.");
            }
            String by = settling.by(this, null);
            try (DoubtDesk desk = desk(this)) {
                desk.resolveAll(settling.sheet(file), by, force);
            }
        }
    }
}
