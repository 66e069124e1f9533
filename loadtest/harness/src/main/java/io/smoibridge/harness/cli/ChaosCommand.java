package io.smoibridge.harness.cli;

import io.smoibridge.harness.chaos.Chaos;
import io.smoibridge.harness.chaos.FaultKind;
import io.smoibridge.harness.chaos.Plan;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "chaos",
        description =
                "Strikes bridge processes, Kafka and the SMP with faults under load, and audits the five promises."
                        + " Exits 1 on any breach.")
final class ChaosCommand implements Callable<Integer> {
    @Spec
    @SuppressWarnings("NullAway.Init")
    private CommandSpec command;

    @Mixin
    private final TestbedOptions testbed = new TestbedOptions();

    @Option(names = "--faults", paramLabel = "N", description = "They strike one after another.")
    private int faults = 50;

    @Option(
            names = "--only",
            paramLabel = "KIND",
            split = ",",
            converter = KindName.class,
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description =
                    "The kinds of fault: any of ${COMPLETION-CANDIDATES}. The last two strike only if named here.")
    private @Nullable Set<FaultKind> only;

    @Option(names = "--requests", paramLabel = "N", description = "At least; the load lasts as long as the faults.")
    private int requests = 500_000;

    @Option(
            names = "--settle",
            description = "Loads the bundled settle rules, and fails unless 99%% of the doubts settle with no person.")
    private boolean settle;

    @Override
    public Integer call() {
        Usage.requireRange(command, "--faults", faults, 0, 1_000);
        Usage.requireRange(command, "--requests", requests, 1, 5_000_000);
        Plan plan = testbed.plan(command, 1);
        Set<FaultKind> kinds = only == null ? FaultKind.defaults(plan.brokers()) : only;
        for (FaultKind kind : kinds) {
            Usage.require(command, plan.brokers() > 1 || !kind.needsSpareBrokers(), kind + " needs --brokers 3.");
            Usage.require(
                    command,
                    !kind.losesRecords() || (plan.brokers() == 1 && plan.kafka().isBundled()),
                    kind + " needs one broker of the default version.");
        }
        return new Chaos(settle ? plan.settling() : plan, faults, kinds, requests)
                        .run(command.commandLine().getOut())
                ? CommandLine.ExitCode.OK
                : CommandLine.ExitCode.SOFTWARE;
    }

    static final class KindName extends EnumName<FaultKind> {
        KindName() {
            super(FaultKind.class);
        }
    }
}
