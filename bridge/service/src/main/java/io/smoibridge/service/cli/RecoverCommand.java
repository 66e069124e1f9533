package io.smoibridge.service.cli;

import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.ledger.Flaw;
import io.smoibridge.service.tools.recover.Recovery;
import io.smoibridge.service.tools.recover.RecoveryOptions;
import io.smoibridge.service.tools.recover.RecoveryText;
import io.smoibridge.service.tools.scan.ToolAdmin;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "recover",
        description =
                "Lets the bridge go on after a move to a mirrored or restored Kafka, a lost ledger, lost ledger pages or a"
                        + " transaction that hangs. It says what it finds and would do, and changes nothing without --execute."
                        + " Nothing is sent to the SMP.",
        exitCodeListHeading = ExitCode.HEADING,
        exitCodeList = {
            "0:There is nothing to recover, or it has been recovered.",
            "1:It could not be done. It is safe to run it again.",
            ExitCode.USAGE_HELP,
            ExitCode.NEEDS_ATTENTION + ":There is something to recover, and --execute was not given."
        })
final class RecoverCommand extends Tool {

    @Option(names = "--execute", description = "Does it. Every instance must be stopped.")
    private boolean execute;

    @Option(
            names = "--restored",
            description = "Kafka has gone back to a snapshot or a backup, which nothing in it shows.")
    private boolean restored;

    @Option(
            names = "--stopped-at",
            paramLabel = "TIME",
            converter = TimeArguments.ExactOrAgo.class,
            description =
                    "No bridge has run since, at any site. Writes that came well after this are new, and get no doubt.")
    private @Nullable Instant stoppedAt;

    @Option(
            names = "--trust-replies",
            description = "A write that the ledger lacks takes the outcome in its reply, and gets no doubt.")
    private boolean trustReplies;

    @Option(names = "--route", paramLabel = "TOPIC", description = "Only the route with this request topic.")
    private @Nullable String route;

    @Override
    public Integer call() {
        Configuration config = configWithoutSmp();
        List<Route> routes = routes(config.cluster(), route);
        if (stoppedAt != null && stoppedAt.isAfter(Instant.now())) {
            throw mistake("--stopped-at lies in the future.");
        }
        RecoveryOptions options = new RecoveryOptions(
                execute, restored, stoppedAt == null ? Flaw.UNKNOWN : stoppedAt.toEpochMilli(), trustReplies);
        RecoveryText text = new RecoveryText(terminal(), options);
        boolean needed = ToolAdmin.with(config.cluster().kafka(), admin -> new Recovery(
                        config.cluster(),
                        config.rules().catalogue(),
                        config.instance().stateDir(),
                        admin,
                        options,
                        text)
                .run(routes));
        text.conclude(needed);
        return needed && !execute ? ExitCode.NEEDS_ATTENTION : ExitCode.OK;
    }
}
