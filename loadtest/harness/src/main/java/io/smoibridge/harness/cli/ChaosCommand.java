package io.smoibridge.harness.cli;

import io.smoibridge.harness.chaos.Chaos;
import io.smoibridge.harness.chaos.FaultKind;
import io.smoibridge.harness.chaos.Plan;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.GroupProtocol;
import picocli.CommandLine;
import picocli.CommandLine.Command;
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

    @Option(names = "--seed", paramLabel = "N", description = "Fixes the requests, the faults and their victims.")
    private long seed = 1;

    @Option(names = "--instances", paramLabel = "N", description = "Bridge processes.")
    private int instances = 3;

    @Option(names = "--faults", paramLabel = "N", description = "They strike one after another.")
    private int faults = 50;

    @Option(
            names = "--only",
            paramLabel = "KIND",
            split = ",",
            converter = KindName.class,
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "The kinds of fault, if not all of ${COMPLETION-CANDIDATES}.")
    private Set<FaultKind> kinds = EnumSet.allOf(FaultKind.class);

    @Option(names = "--requests", paramLabel = "N", description = "At least; the load lasts as long as the faults.")
    private int requests = 500_000;

    @Option(names = "--rate", paramLabel = "N", description = "Requests a second.")
    private int rate = 2_000;

    @Option(
            names = "--group-protocol",
            paramLabel = "NAME",
            defaultValue = "classic",
            description = "classic or consumer.")
    private GroupProtocol protocol = GroupProtocol.CLASSIC;

    @Option(
            names = "--keep",
            paramLabel = "RUNS",
            defaultValue = "failed",
            description = "Which runs keep their folder of logs and data: failed, all or none.")
    private Chaos.Keep keep = Chaos.Keep.FAILED;

    @Override
    public Integer call() {
        Usage.requireRange(command, "--instances", instances, 1, 12);
        Usage.requireRange(command, "--faults", faults, 0, 1_000);
        Usage.requireRange(command, "--requests", requests, 1, 5_000_000);
        Usage.requireRange(command, "--rate", rate, 100, 100_000);
        Plan plan = new Plan(seed, instances, faults, kinds, requests, rate, protocol);
        return Chaos.run(plan, keep, command.commandLine().getOut())
                ? CommandLine.ExitCode.OK
                : CommandLine.ExitCode.SOFTWARE;
    }

    /** Picocli's own error would list each kind in two spellings. */
    static final class KindName implements CommandLine.ITypeConverter<FaultKind> {
        @Override
        public FaultKind convert(String name) {
            Set<FaultKind> all = EnumSet.allOf(FaultKind.class);
            return all.stream()
                    .filter(kind -> kind.toString().equalsIgnoreCase(name))
                    .findFirst()
                    .orElseThrow(() -> new CommandLine.TypeConversionException("give one of " + all));
        }
    }
}
