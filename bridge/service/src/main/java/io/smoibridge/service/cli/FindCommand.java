package io.smoibridge.service.cli;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.tools.find.Finder;
import io.smoibridge.service.tools.find.Query;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "find",
        description = "Shows what became of a request, or of a subscriber's requests. It sends nothing.",
        sortOptions = false,
        exitCodeListHeading = ExitCode.HEADING,
        exitCodeList = {
            "0:A request was found, whatever became of it.",
            "1:Kafka or the schema registry could not be searched, or too many requests match.",
            ExitCode.USAGE_HELP,
            ExitCode.NOT_FOUND + ":No such request has arrived."
        })
final class FindCommand extends Tool {
    private static final Duration KEY_HISTORY = Duration.ofHours(24);

    @Parameters(arity = "0..1", paramLabel = "ID", description = "A requestId.")
    private @Nullable String id;

    @Option(
            names = "--key",
            paramLabel = "KEY",
            description = "A record key, as a rule the MSISDN. Beside an ID, it makes the search quicker.")
    private @Nullable String key;

    @Option(
            names = "--since",
            paramLabel = "TIME",
            converter = TimeArguments.ExactOrAgo.class,
            description = "2026-03-01T14:00+08:00, or 2h for two hours ago. Default: all that Kafka holds for an ID,"
                    + " and 24 hours for a key alone.")
    private @Nullable Instant since;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            converter = TimeArguments.ExactOrAgo.class,
            description = "Only requests that came before then.")
    private @Nullable Instant until;

    @Option(names = "--route", paramLabel = "TOPIC", description = "Only this request topic. Default: every route's.")
    private @Nullable String route;

    @Option(names = "--all-partitions", description = "Looks for a key in all of every partition, which is slower.")
    private boolean allPartitions;

    @Option(names = "--json", description = "Prints one JSON object for each request, each on one line.")
    private boolean json;

    @Override
    public Integer call() throws InterruptedException {
        if ((id == null && key == null) || "".equals(id) || "".equals(key)) {
            throw mistake("Give an ID, or --key with a subscriber's number.");
        }
        Instant from = requireNonNullElseGet(since, this::defaultSince);
        if (until != null && !from.isBefore(until)) {
            throw mistake("--since must be earlier than --until.");
        }
        Configuration config = configWithoutSmp();
        Query query = new Query(
                id, key, from, requireNonNullElse(until, Instant.MAX), routes(config.cluster(), route), allPartitions);
        return Finder.find(config.cluster(), config.rules(), query, json, terminal())
                ? ExitCode.OK
                : ExitCode.NOT_FOUND;
    }

    private Instant defaultSince() {
        return id != null
                ? Instant.EPOCH
                : requireNonNullElse(until, Instant.now()).minus(KEY_HISTORY);
    }
}
