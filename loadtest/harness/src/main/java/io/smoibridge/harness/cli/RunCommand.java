package io.smoibridge.harness.cli;

import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.load.EmbeddedStack;
import io.smoibridge.harness.load.LoadRun;
import io.smoibridge.harness.load.Measurement;
import io.smoibridge.harness.load.Pace;
import io.smoibridge.harness.load.Plan;
import io.smoibridge.harness.load.Target;
import io.smoibridge.harness.load.Traffic;
import io.smoibridge.harness.load.report.Check;
import io.smoibridge.harness.load.report.Figures;
import io.smoibridge.harness.load.report.Results;
import io.smoibridge.harness.load.report.TextReport;
import io.smoibridge.harness.load.report.Thresholds;
import io.smoibridge.harness.load.traffic.Keys;
import io.smoibridge.harness.load.traffic.Mix;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.simulator.Simulator;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "run",
        abbreviateSynopsis = true,
        description = "Sends load through a bridge, checks every reply, and reports throughput and latency.",
        footer = "%nExit codes: 0 passed, 1 failed a check or could not run, 2 wrong usage.")
final class RunCommand implements Callable<Integer> {
    private static final int NUMBERS_SHOWN = 10;

    /** Flat out for longer, a run is sure to outgrow the audit. */
    private static final Duration LONGEST_AUDITED_FLAT_OUT = Duration.ofMinutes(10);

    @Spec
    @SuppressWarnings("NullAway.Init")
    private CommandSpec command;

    @Option(names = "--dry-run", description = "Shows the setup and the first numbers, and sends nothing.")
    private boolean dryRun;

    @ArgGroup(validate = false, order = 1, heading = "%nPace:%n")
    private PaceOptions pace = new PaceOptions();

    @ArgGroup(validate = false, order = 2, heading = "%nTraffic:%n")
    private TrafficOptions traffic = new TrafficOptions();

    @ArgGroup(validate = false, order = 3, heading = "%nThe embedded stack, which is the default:%n")
    private StackOptions stack = new StackOptions();

    @ArgGroup(validate = false, order = 4, heading = "%nYour own Kafka and bridge:%n")
    private OwnKafkaOptions own = new OwnKafkaOptions();

    @ArgGroup(validate = false, order = 5, heading = "%nResults:%n")
    private ResultOptions result = new ResultOptions();

    private final List<Check> checks = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    @Override
    public Integer call() {
        checkChoiceOfStack();
        result.checkFiles(command);
        Thresholds thresholds = result.thresholds(command);
        Plan plan = pace.plan(command);
        Mix mix = traffic.mix(command, !own.isChosen());
        Keys keys = traffic.keys(command, notes::add);
        Target target = own.isChosen() ? own.target(command, mix, traffic) : null;
        Map<String, String> setup = describe(plan, mix, keys, target);
        text().setup(setup);
        notes.forEach(note -> text().setup(Map.of("Note", note)));
        if (dryRun) {
            text().setup(Map.of("First numbers", firstNumbers(keys)));
            return CommandLine.ExitCode.OK;
        }

        Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        Traffic requests = mix.over(keys, traffic.seed());
        Measurement measured = target == null ? runEmbedded(plan, keys, requests) : send(target, plan, requests);
        checks.addAll(0, thresholds.judge(measured));
        Results results = new Results(result.title(), started, setup, plan, measured, checks, notes);
        text().summary(results);
        result.write(results);
        return results.passed() ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
    }

    private void checkChoiceOfStack() {
        if (own.isChosen()) {
            refuse(StackOptions.class, " is for the embedded stack, and does not go with your own Kafka.");
            Usage.require(command, pace.isChosen(), "Say what your SMP can bear, with --rate, --ramp or --flat-out.");
        } else {
            refuse(OwnKafkaOptions.class, " needs --kafka.");
            Usage.require(command, traffic.format() != Format.REGISTRY, "The embedded stack has no schema registry.");
            stack.check(command);
        }
    }

    private void refuse(Class<?> group, String why) {
        for (OptionSpec option : command.commandLine().getParseResult().matchedOptions()) {
            boolean member = option.group() != null && option.group().typeInfo().getType() == group;
            Usage.require(command, !member, option.longestName() + why);
        }
    }

    private Measurement runEmbedded(Plan plan, Keys keys, Traffic requests) {
        boolean journal = plan.pace() instanceof Pace.FlatOut
                ? plan.duration().compareTo(LONGEST_AUDITED_FLAT_OUT) <= 0
                : plan.scheduled() <= EmbeddedStack.MAX_AUDITED;
        command.commandLine().getOut().printf("%nStarting Kafka, the simulator and the bridge.%n");
        try (Workspace workspace = Workspace.create("smoi-load")) {
            Simulator smp = workspace.start(() -> stack.startSimulator(keys, traffic.hasFile(), journal));
            EmbeddedStack embedded = new EmbeddedStack(workspace, smp);
            stack.startBridges(embedded);
            stack.beginFaults(smp);
            Measurement measured = send(embedded.target(traffic.format()), plan, requests);
            for (String log : embedded.stopBridges()) {
                checks.add(new Check("The bridge kept running", false, "it ended"));
                notes.add("A bridge ended during the run. Its log ends:\n" + log);
            }
            if (journal && measured.counts().sent() <= EmbeddedStack.MAX_AUDITED) {
                Findings findings = embedded.audit();
                checks.add(Thresholds.audit(findings));
                findings.breaches().forEach(breach -> notes.add(breach.toString()));
            } else {
                notes.add("The replies were not held against the SMP's journal. That is done for at most "
                        + Figures.of(EmbeddedStack.MAX_AUDITED) + " requests in this heap, or 10 minutes flat out.");
            }
            return measured;
        }
    }

    private Measurement send(Target target, Plan plan, Traffic requests) {
        TextReport text = text();
        Measurement measured = LoadRun.run(target, plan, requests, sample -> text.progress(plan, sample));
        if (measured.counts().unanswered() > 0) {
            notes.add("No reply came for " + Figures.of(plan.replyTimeout()) + ". Check that a bridge is ready and"
                    + " serves these topics. The unanswered requests stay in Kafka, and it may still run them.");
        }
        return measured;
    }

    private Map<String, String> describe(Plan plan, Mix mix, Keys keys, @Nullable Target target) {
        Map<String, String> setup = new LinkedHashMap<>();
        setup.put("Pace", PaceOptions.describe(plan));
        setup.put("Commands", mix + ", as " + traffic.format());
        setup.put("Subscribers", traffic.describe(keys));
        if (target == null) {
            stack.describe(setup);
        } else {
            setup.put("Kafka", target.toString());
        }
        setup.put(
                "Machine",
                Runtime.getRuntime().availableProcessors() + " cores, " + System.getProperty("os.name") + ", Java "
                        + Runtime.version().feature() + (target == null ? ", shared by all of these" : ""));
        return setup;
    }

    private static String firstNumbers(Keys keys) {
        return IntStream.range(0, Math.min(keys.count(), NUMBERS_SHOWN))
                .mapToObj(keys::number)
                .collect(Collectors.joining(" "));
    }

    private TextReport text() {
        return new TextReport(command.commandLine().getOut());
    }
}
