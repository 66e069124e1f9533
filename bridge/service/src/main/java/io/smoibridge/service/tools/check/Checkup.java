package io.smoibridge.service.tools.check;

import io.smoibridge.client.SmoiSettings;
import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.tools.terminal.Terminal;
import java.nio.file.Path;
import java.util.Optional;

/** Tries what a start needs, step by step, and changes nothing. Its methods return whether no step failed. */
public final class Checkup {
    private final Configuration config;
    private final Terminal terminal;
    private final CheckReport report;
    private final SmpCheck smp;

    /** @param client the configuration's, with any trace */
    public Checkup(Configuration config, SmoiSettings client, Terminal terminal) {
        this.config = config;
        this.terminal = terminal;
        this.report = new CheckReport(terminal);
        this.smp = new SmpCheck(client, report);
    }

    public boolean run(boolean logIn) throws InterruptedException {
        allButTheSmp();
        if (logIn) {
            smp.logInToEach();
        } else {
            report.skip("SMP", "not tried");
        }
        return report.conclude(
                logIn
                        ? "The bridge can start. Only a login was tried: before a first start, run 'check --probe MSISDN'."
                        : "The bridge can start, if the SMP lets it.");
    }

    /** Ends with the {@code smp} section of that configuration file, with what was learnt. */
    public boolean probe(String msisdn, Path file) throws InterruptedException {
        smp.announceProbe(msisdn, allButTheSmp());
        Optional<SmoiSettings> learnt = smp.probe(msisdn);
        boolean passed = report.conclude("The bridge can start with the settings below.");
        learnt.ifPresent(settings -> {
            terminal.line("");
            terminal.line("# In place of the smp section of " + file.getFileName()
                    + ". Keep within what the SMP's owner allows.");
            Configuration.smpSection(
                            file,
                            System.getenv(),
                            settings,
                            !settings.endpoints().equals(config.client().endpoints()))
                    .forEach(terminal::line);
        });
        return passed;
    }

    /** Returns how many instances are running, as far as Kafka tells. */
    private int allButTheSmp() throws InterruptedException {
        report.ok(
                "configuration",
                "routes: " + config.cluster().routes().size() + ", commands: "
                        + config.rules().catalogue().commands().size() + ", most in flight: "
                        + config.client().inFlightLimit());
        config.warnings().forEach(warning -> report.warn("configuration", warning));
        HostCheck.run(config.instance(), report);
        int running = new KafkaCheck(config.cluster(), config.rules().catalogue(), report)
                .run(config.instance().stateDir(), config.smpAddresses());
        RegistrySettings registry = config.cluster().registry();
        if (registry != null) {
            RegistryCheck.run(config.cluster(), registry, report);
        }
        return running;
    }
}
