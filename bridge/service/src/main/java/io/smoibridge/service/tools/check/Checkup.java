package io.smoibridge.service.tools.check;

import io.smoibridge.client.Endpoint;
import io.smoibridge.client.SmoiProbe;
import io.smoibridge.client.SmoiSettings;
import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.tools.terminal.Terminal;

/** Tries what a start needs, step by step, and changes nothing. */
public final class Checkup {
    private Checkup() {}

    /** True if no step failed. */
    public static boolean run(Configuration config, Terminal terminal) throws InterruptedException {
        CheckReport report = new CheckReport(terminal);
        report.ok(
                "configuration",
                "routes: " + config.cluster().routes().size() + ", commands: "
                        + config.rules().catalogue().commands().size() + ", most in flight: "
                        + config.client().inFlightLimit());
        config.warnings().forEach(warning -> report.warn("configuration", warning));
        HostCheck.run(config.instance(), report);
        KafkaCheck.run(config.cluster(), config.instance().stateDir(), report);
        RegistrySettings registry = config.cluster().registry();
        if (registry != null) {
            RegistryCheck.run(config.cluster(), registry, report);
        }
        smp(config.client(), report);
        return report.conclude();
    }

    private static void smp(SmoiSettings client, CheckReport report) {
        boolean loginFailed = false;
        for (Endpoint endpoint : client.endpoints()) {
            if (loginFailed) {
                report.skip("SMP", endpoint + " is not tried, since more failed logins may lock the account");
                continue;
            }
            for (SmoiProbe.Result result : SmoiProbe.run(client, endpoint)) {
                String step = "SMP " + result.step();
                if (result.passed()) {
                    report.ok(step, result.detail());
                } else {
                    report.fail(step, result.detail() + ". " + result.mend());
                    loginFailed = result.step() == SmoiProbe.Step.LOGIN;
                }
            }
        }
    }
}
