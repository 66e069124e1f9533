package io.smoibridge.service.cli;

import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.ExportFormat;
import io.smoibridge.service.doubts.DoubtRecords;
import io.smoibridge.service.tools.books.Listing;
import io.smoibridge.service.tools.books.LogTimes;
import io.smoibridge.service.tools.books.Period;
import io.smoibridge.service.tools.books.Reconciler;
import io.smoibridge.service.tools.books.Report;
import io.smoibridge.service.tools.terminal.Terminal;
import io.smoibridge.service.tools.terminal.ToolException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "reconcile",
        sortOptions = false,
        description =
                "Holds the bridge's writes against an export of the SMP's log, in both directions, and judges the open doubts. A period states that the files are complete for it.",
        exitCodeListHeading = ExitCode.HEADING,
        exitCodeList = {
            "0:All agrees.",
            "1:A file cannot be used, a row is wrong, or Kafka is away.",
            ExitCode.USAGE_HELP,
            "9:There are differences or open doubts, or Kafka no longer has all of the period."
        })
final class ReconcileCommand extends Tool {
    @Parameters(arity = "1..*", paramLabel = "FILE", description = "The export: text, gzip, zip or xlsx.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--format",
            paramLabel = "FILE",
            required = true,
            description = "The description of the site's exports.")
    private Path description = Path.of("");

    @Mixin
    private PeriodOptions times = new PeriodOptions();

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Writes every difference there, as CSV, or as JSON if the name ends in .json or .jsonl.")
    private @Nullable Path out;

    @Option(names = "--dry-run", description = "Records no verdict.")
    private boolean dryRun;

    @Override
    public Integer call() throws InterruptedException {
        Configuration config = configWithoutSmp();
        ExportFormat format = ExportFormat.load(description, config.rules().catalogue());
        Period complete = times.period(this, format.zone(), null);
        checkArguments(format, complete);
        try (PrintWriter differences = out == null ? null : new PrintWriter(Files.newBufferedWriter(out));
                Reconciler reconciler = new Reconciler(
                        config.cluster(), config.rules().catalogue(), format, files, complete, terminal())) {
            Listing.Form form = String.valueOf(out).matches("(?i).*\\.jsonl?") ? Listing.Form.JSON : Listing.Form.CSV;
            boolean agree = reconciler.check(
                    Report.of(terminal(), differences == null ? null : new Terminal(differences, differences), form));
            if (differences != null && differences.checkError()) {
                throw new ToolException(out + " could not be written whole. Is the disk full?");
            }
            if (reconciler.hasVerdicts() && !dryRun) {
                reconciler.record(DoubtRecords.BY_RECONCILE);
            }
            return agree && !(dryRun && reconciler.hasVerdicts()) ? ExitCode.OK : ExitCode.NEEDS_ATTENTION;
        } catch (IOException e) {
            throw new ToolException(
                    "Cannot write " + out + ". Check that its folder exists, and may be written to.", e);
        }
    }

    private void checkArguments(ExportFormat format, @Nullable Period complete) {
        if (complete != null && complete.to().isAfter(Instant.now())) {
            throw mistake("The period ends in the future. Give one that ended before the export was made.");
        }
        List<Path> all = Stream.concat(
                        Stream.of(files, List.of(description)).flatMap(List::stream), Stream.ofNullable(out))
                .map(file -> file.toAbsolutePath().normalize())
                .toList();
        if (all.stream().distinct().count() < all.size()) {
            throw mistake("A file is named twice.");
        }
        try {
            LogTimes.checked(format.timeFormat());
        } catch (IllegalArgumentException e) {
            throw mistake("time-format in " + description + " is not a pattern such as dd/MM/yyyy HH:mm:ss. "
                    + e.getMessage());
        }
    }
}
