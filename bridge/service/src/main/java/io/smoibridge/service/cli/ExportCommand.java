package io.smoibridge.service.cli;

import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.tools.books.Exporter;
import io.smoibridge.service.tools.books.Listing;
import io.smoibridge.service.tools.books.Period;
import io.smoibridge.service.tools.terminal.Terminal;
import io.smoibridge.service.tools.terminal.ToolException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "export",
        description = "Lists every write of a period, with totals by command and state. Only reads Kafka.",
        exitCodeListHeading = ExitCode.HEADING,
        exitCodeList = {
            "0:The period is whole.",
            "1:Kafka is away, or the list could not be written.",
            ExitCode.USAGE_HELP,
            "9:Kafka no longer has all of the period."
        })
final class ExportCommand extends Tool {
    @Mixin
    private PeriodOptions times = new PeriodOptions();

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            converter = TimeArguments.Zone.class,
            description = "For the times that are given and printed, such as Africa/Lagos. Default: UTC.")
    private ZoneId zone = ZoneOffset.UTC;

    @Option(names = "--route", paramLabel = "TOPIC", description = "Only this request topic's writes.")
    private @Nullable String topic;

    @Option(names = "--csv", description = "Prints CSV, and the totals on standard error.")
    private boolean csv;

    @Option(names = "--json", description = "Prints a JSON object on each line, and the totals on standard error.")
    private boolean json;

    @Override
    public Integer call() {
        Period period = times.period(this, zone, Instant.now());
        if (period == null || (csv && json)) {
            throw mistake(period == null ? "Give --day, or --since and --until." : "Give either --csv or --json.");
        }
        Configuration config = configWithoutSmp();
        Terminal terminal = terminal();
        boolean whole = new Exporter(config.cluster(), config.rules().catalogue(), terminal)
                .run(
                        routes(config.cluster(), topic),
                        period,
                        zone,
                        csv ? Listing.Form.CSV : json ? Listing.Form.JSON : Listing.Form.TABLE);
        if (terminal.hasFailed()) {
            throw new ToolException("The list could not be written whole. Is the disk full?");
        }
        return whole ? ExitCode.OK : ExitCode.NEEDS_ATTENTION;
    }
}
