package io.smoibridge.service.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Status;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.tools.send.DirectSender;
import io.smoibridge.service.tools.send.KafkaSender;
import io.smoibridge.service.tools.send.RefusedException;
import io.smoibridge.service.tools.send.SendDialogue;
import io.smoibridge.service.tools.send.TypedCommand;
import io.smoibridge.service.tools.terminal.TraceOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "send",
        description = "Sends one MML command through Kafka and a running bridge, and prints the reply.",
        exitCodeListHeading = ExitCode.HEADING,
        exitCodeList = {
            "0:SUCCEEDED",
            "1:Not sent: Kafka or the SMP could not be reached.",
            ExitCode.USAGE_HELP,
            "4:REJECTED: not sent.",
            "5:FAILED: the SMP refused.",
            "6:PARTIAL: applied in part.",
            "7:UNKNOWN, or no reply in time: it may have run."
        })
final class SendCommand extends Tool {
    private static final int MAX_INPUT_BYTES = 256 << 10;

    @Parameters(
            arity = "1..*",
            paramLabel = "MML",
            description = "Such as 'DISP PPS ACNTINFO:MSISDN=13900001234'. Give - to read it from standard input,"
                    + " which keeps a PIN out of the process list.")
    private List<String> words = new ArrayList<>();

    @Option(
            names = "--id",
            description = "The requestId. A write is safe to repeat under the same id. Default: a new one.")
    private @Nullable String id;

    @Option(names = "--key", description = "The record key. Default: the MSISDN, or else the id.")
    private @Nullable String key;

    @Option(names = "--route", paramLabel = "TOPIC", description = "The request topic. Default: the first route's.")
    private @Nullable String topic;

    @Option(names = "--direct", description = "Logs in to the SMP itself: no Kafka, no ledger, no allow list.")
    private boolean direct;

    @Option(
            names = "--even-if-paused",
            description = "With --direct: sends a write although the configuration says paused: true.")
    private boolean evenIfPaused;

    @Option(
            names = "--trace",
            paramLabel = "FILE",
            description = "With --direct: writes the conversation to a new file, with secrets and numbers masked.")
    private @Nullable Path traceFile;

    @Option(names = "--json", description = "Prints the reply as JSON.")
    private boolean json;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "How long to wait. The command is not sent any later. Default: 30.")
    private int timeoutSeconds = 30;

    @Override
    public Integer call() throws IOException {
        if (direct && (id != null || key != null)) {
            throw mistake("--id and --key mean nothing with --direct, which has no protection against repeats.");
        }
        if (traceFile != null && !direct) {
            throw mistake("--trace needs --direct. For a running bridge, set smp.wire-trace.");
        }
        if (evenIfPaused && !direct) {
            throw mistake("--even-if-paused needs --direct. A paused bridge sends nothing.");
        }
        if (timeoutSeconds < 1) {
            throw mistake("Give --timeout as a number of seconds, at least 1.");
        }
        Configuration config = direct ? config() : configWithoutSmp();
        Route route = routes(config.cluster(), topic).get(0);
        Duration timeout = Duration.ofSeconds(timeoutSeconds);
        try {
            TypedCommand typed = TypedCommand.parse(mml(), config.rules());
            SendDialogue dialogue = new SendDialogue(terminal(), json);
            if (!direct) {
                return ExitCode.of(
                        dialogue.throughKafka(new KafkaSender(config.cluster(), route), typed, id, key, timeout));
            }
            if (config.flow().paused() && !typed.spec().readOnly() && !evenIfPaused) {
                throw new RefusedException(
                        "the configuration says paused: true, and this is a write; add --even-if-paused to send it all the same");
            }
            try (TraceOutput trace = new TraceOutput(traceFile, terminal())) {
                DirectSender sender =
                        new DirectSender(trace.appliedTo(config.client()), config.rules(), config.limits(), route);
                return ExitCode.of(dialogue.show(sender.send(typed, timeout)));
            }
        } catch (RefusedException e) {
            terminal().remark("Not sent: " + e.getMessage());
            return ExitCode.of(Status.REJECTED);
        }
    }

    private String mml() throws IOException {
        if (!words.equals(List.of("-"))) {
            return intact(String.join(" ", words));
        }
        byte[] input = System.in.readNBytes(MAX_INPUT_BYTES + 1);
        if (input.length > MAX_INPUT_BYTES) {
            throw mistake("Standard input holds more than one frame can carry.");
        }
        return intact(new String(input, UTF_8).replace("\uFEFF", "").strip());
    }

    private String intact(String text) {
        if (text.indexOf('\uFFFD') >= 0) {
            throw mistake("The command has characters that could not be decoded. Give it as UTF-8 on standard input.");
        }
        return text;
    }
}
