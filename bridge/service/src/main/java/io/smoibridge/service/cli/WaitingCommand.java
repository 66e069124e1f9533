package io.smoibridge.service.cli;

import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.Globs;
import io.smoibridge.service.config.RefuseRule;
import io.smoibridge.service.tools.books.Listing;
import io.smoibridge.service.tools.status.WaitingListing;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "waiting",
        sortOptions = false,
        description =
                "Lists the requests that wait, or those that a refuse rule with these parts would catch. Only reads Kafka.")
final class WaitingCommand extends Tool {
    @Option(
            names = "--key",
            split = ",",
            paramLabel = "PATTERN",
            description =
                    "The record key. In a pattern, * is any text and ? one character. Repeat an option for several.")
    private List<String> keys = new ArrayList<>();

    @Option(names = "--id", split = ",", paramLabel = "PATTERN", description = "The requestId.")
    private List<String> ids = new ArrayList<>();

    @Option(names = "--command", split = ",", paramLabel = "PATTERN", description = "The command's name.")
    private List<String> commands = new ArrayList<>();

    @Option(
            names = "--since",
            paramLabel = "TIME",
            converter = TimeArguments.ExactOrAgo.class,
            description = "Records that are dated then or later.")
    private @Nullable Instant since;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            converter = TimeArguments.ExactOrAgo.class,
            description = "Records that are dated earlier.")
    private @Nullable Instant until;

    @Option(names = "--refused", description = "Goes by the refuse rules of the configuration, which may be a draft.")
    private boolean refused;

    @Option(names = "--route", paramLabel = "TOPIC", description = "Only this request topic.")
    private @Nullable String topic;

    @Option(names = "--csv", description = "Prints all as CSV.")
    private boolean csv;

    @Option(names = "--json", description = "Prints all, with a JSON object on each line.")
    private boolean json;

    @Override
    public Integer call() {
        RefuseRule given = new RefuseRule(patterns(keys), patterns(ids), patterns(commands), since, until, null);
        if ((refused && !given.matchesAll()) || (csv && json)) {
            throw mistake(
                    csv && json ? "Give either --csv or --json." : "Give either --refused, or the parts of a rule.");
        }
        Configuration config = configWithoutSmp();
        new WaitingListing(config.cluster(), terminal())
                .show(
                        routes(config.cluster(), topic),
                        route -> refused ? route.refuse() : List.of(given),
                        csv ? Listing.Form.CSV : json ? Listing.Form.JSON : Listing.Form.TABLE);
        return ExitCode.OK;
    }

    private static @Nullable Globs patterns(List<String> given) {
        return given.isEmpty() ? null : new Globs(given);
    }
}
