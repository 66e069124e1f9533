package io.smoibridge.service.cli;

import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.tools.check.Checkup;
import io.smoibridge.service.tools.terminal.TraceOutput;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        description =
                "Tries the configuration, this machine, Kafka, the topics and a login to each SMP endpoint. Changes nothing.",
        exitCodeListHeading = ExitCode.HEADING,
        exitCodeList = {"0:Every step passed, perhaps with warnings.", "1:A step failed.", ExitCode.USAGE_HELP})
final class CheckCommand extends Tool {
    @Option(
            names = "--probe",
            paramLabel = "MSISDN",
            description =
                    "Learns the SMP's dialect and limits with logins, and with reads of this subscriber's account. Prints the smp section to use.")
    private @Nullable String msisdn;

    @Option(
            names = "--no-login",
            description = "Leaves the SMP alone, for one whose logins could disturb a running bridge.")
    private boolean noLogin;

    @Option(
            names = "--trace",
            paramLabel = "FILE",
            description = "Writes the conversation with the SMP to a new file, with secrets and numbers masked.")
    private @Nullable Path traceFile;

    @Override
    public Integer call() throws InterruptedException {
        if (noLogin && (msisdn != null || traceFile != null)) {
            throw mistake("--probe and --trace need a login, so leave out --no-login.");
        }
        if (msisdn != null && !msisdn.matches("[0-9]{1,20}")) {
            throw mistake("Give --probe a subscriber's number as the SMP spells it, in digits alone.");
        }
        Configuration config = config();
        try (TraceOutput trace = new TraceOutput(traceFile, terminal())) {
            Checkup checkup = new Checkup(config, trace.appliedTo(config.client()), terminal());
            boolean passed = msisdn == null ? checkup.run(!noLogin) : checkup.probe(msisdn, file());
            return passed ? ExitCode.OK : ExitCode.FAILURE;
        }
    }
}
