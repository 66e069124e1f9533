package io.smoibridge.harness.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Ports;
import io.smoibridge.simulator.Dialect;
import io.smoibridge.simulator.Faults;
import io.smoibridge.simulator.Journal;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.simulator.playback.Playback;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "smp",
        description = "Runs the simulated SMP until Ctrl-C. Its operator is demo, with the password demo.",
        footerHeading = "%nFaults, for --fault or as lines on standard input:%n",
        footer = {Faults.SYNTAX, SmpConsole.SYNTAX})
final class SmpCommand implements Callable<Integer> {
    @Spec
    @SuppressWarnings("NullAway.Init")
    private CommandSpec command;

    @Option(names = "--host", paramLabel = "ADDRESS", description = "Where to listen; 0.0.0.0 in a container.")
    private String host = Ports.LOOPBACK;

    @Option(names = "--port", paramLabel = "PORT", description = "0 takes a free one.")
    private int port = 19_999;

    @Option(names = "--dialect", paramLabel = "NAME", description = "${COMPLETION-CANDIDATES}.")
    private Dialect dialect = Dialect.HUAWEI_100;

    @Option(names = "--latency", paramLabel = "TIME", defaultValue = "0ms", description = "From a command to its ACK.")
    private Duration latency = Duration.ZERO;

    @Option(
            names = "--jitter",
            paramLabel = "TIME",
            defaultValue = "0ms",
            description = "The most that is added to it.")
    private Duration jitter = Duration.ZERO;

    @Option(names = "--subscribers", paramLabel = "N", description = "Active accounts, from 13900000000 up.")
    private int subscribers = 100_000;

    @Option(names = "--max-sessions", paramLabel = "N", description = "Logins beyond it are refused.")
    private int maxSessions = 10_000;

    @Option(names = "--log-rows", paramLabel = "N", description = "The writes that LIST PPS OPLOG remembers.")
    private int logRows = 100_000;

    @Option(names = "--seed", paramLabel = "N", description = "For the jitter, and for faults that strike by chance.")
    private long seed = 1;

    @Option(
            names = "--fault",
            paramLabel = "FAULT",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "Such as 'drop-ack 0.01' or 'habit one-transaction'. May be repeated.")
    private List<String> faults = new ArrayList<>();

    @Option(
            names = "--play",
            paramLabel = "FILE",
            description = "Plays the SMP's side of a file from --trace, and simulates nothing.")
    private @Nullable Path trace;

    @Override
    public Integer call() throws InterruptedException {
        Usage.requireRange(command, "--port", port, 0, Usage.LAST_PORT);
        if (trace != null) {
            return play(trace);
        }
        try (Simulator smp = start()) {
            for (String fault : faults) {
                apply(smp, fault);
            }
            PrintWriter out = command.commandLine().getOut();
            out.println("The simulated SMP is ready at " + host + ":" + smp.port()
                    + ". Type a fault, or help. Ctrl-C stops it.");
            new SmpConsole(smp, out).serve(new InputStreamReader(System.in, UTF_8));
            // In a container or a script, standard input ends at once.
            new CountDownLatch(1).await();
        }
        return CommandLine.ExitCode.OK;
    }

    private int play(Path file) throws InterruptedException {
        PrintWriter out = command.commandLine().getOut();
        try (Playback playback = Playback.start(file, host, port, out::println)) {
            out.println("Playing " + file + " at " + host + ":" + playback.port() + ". Ctrl-C stops it.");
            new CountDownLatch(1).await();
            return CommandLine.ExitCode.OK;
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), file + ": " + e.getMessage());
        } catch (IOException e) {
            throw new HarnessException("Cannot play " + file + " at " + host + ":" + port + ": " + e.getMessage(), e);
        }
    }

    private Simulator start() {
        try {
            return Simulator.start(SimulatorSettings.builder()
                    .host(host)
                    .port(port)
                    .dialect(dialect)
                    .latency(latency)
                    .jitter(jitter)
                    .subscribers(subscribers)
                    .maxSessions(maxSessions)
                    .logRows(logRows)
                    .seed(seed)
                    .journal(Journal.Mode.COUNTS)
                    .build());
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), e.getMessage());
        } catch (IllegalStateException e) {
            throw new HarnessException(String.valueOf(e.getMessage()), e);
        }
    }

    private void apply(Simulator smp, String fault) {
        try {
            smp.faults().apply(fault);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), "--fault: " + e.getMessage());
        }
    }
}
