package io.smoibridge.service.cli;

import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.ExportFormat;
import io.smoibridge.service.tools.books.Period;
import io.smoibridge.service.tools.books.Reconciler;
import io.smoibridge.service.tools.doubts.DoubtFilter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "reconcile",
        description =
                "Judges one command's open doubts by an export of the SMP's log. Records nothing without --record.",
        sortOptions = false,
        abbreviateSynopsis = true,
        exitCodeListHeading = ExitCode.HEADING,
        exitCodeList = {
            "0:The doubts were judged. Some may still be open.",
            "1:The file cannot be used, a row is wrong, or Kafka is away.",
            ExitCode.USAGE_HELP
        })
final class ReconcileDoubtsCommand extends Tool {
    private static final Duration SHORTEST_DELAY = Duration.ofMinutes(1);

    @Parameters(paramLabel = "FILE", description = "The export, with a row of headings.")
    private Path export = Path.of("");

    @Option(
            names = "--command",
            paramLabel = "NAME",
            required = true,
            description = "The command whose rows the export holds.")
    private String command = "";

    @Mixin
    private LogLayoutOptions columns = new LogLayoutOptions();

    @Option(
            names = "--tolerance",
            paramLabel = "DURATION",
            converter = TimeArguments.Length.class,
            description = "How far a row's time may be from its write's. Default: 2m.")
    private Duration tolerance = Duration.ofMinutes(2);

    @Option(
            names = "--longest-delay",
            paramLabel = "DURATION",
            converter = TimeArguments.Length.class,
            description = "How long a write might wait inside the SMP before it runs. Default: 1h.")
    private Duration longestDelay = Duration.ofHours(1);

    @Option(
            names = "--complete-from",
            paramLabel = "TIME",
            converter = TimeArguments.Exact.class,
            description =
                    "States that the export lacks no row of the command from then, such as 2026-03-01T00:00+08:00.")
    private @Nullable Instant completeFrom;

    @Option(
            names = "--complete-to",
            paramLabel = "TIME",
            converter = TimeArguments.Exact.class,
            description = "The end of that period. Only within it does a missing row mean NOT_APPLIED.")
    private @Nullable Instant completeTo;

    @Option(names = "--record", description = "Records the verdicts.")
    private boolean record;

    @Mixin
    private DoubtOptions.Settling settling = new DoubtOptions.Settling();

    @Mixin
    private DoubtOptions.Selection selection = new DoubtOptions.Selection();

    @Override
    public Integer call() throws InterruptedException {
        DoubtFilter filter = selection.filter(this, List.of(DoubtState.OPEN), List.of(command));
        Period complete = completePeriod();
        ExportFormat format = columns.format(
                this, filter.commands().get(0), settling.sheet(export).encoding(), tolerance, longestDelay);
        String by = settling.by(this, null);
        Configuration config = configWithoutSmp();
        try (Reconciler reconciler = new Reconciler(
                config.cluster(), config.rules().catalogue(), format, List.of(export), complete, terminal())) {
            if (!reconciler.judge(filter)) {
                return ExitCode.OK;
            }
            if (record) {
                reconciler.record(by);
            } else {
                terminal().line("Nothing was recorded. Add --record to record these verdicts.");
            }
        }
        return ExitCode.OK;
    }

    private @Nullable Period completePeriod() {
        if (longestDelay.compareTo(SHORTEST_DELAY) < 0) {
            throw mistake("--longest-delay is at least 1m, since a write may run after the bridge has given it up.");
        }
        if (completeFrom == null && completeTo == null) {
            return null;
        }
        if (completeFrom == null || completeTo == null || !completeFrom.isBefore(completeTo)) {
            throw mistake("Give both --complete-from and a later --complete-to.");
        }
        if (completeTo.isAfter(Instant.now())) {
            throw mistake("--complete-to is in the future. Give a time before the export was made.");
        }
        return new Period(completeFrom, completeTo);
    }
}
