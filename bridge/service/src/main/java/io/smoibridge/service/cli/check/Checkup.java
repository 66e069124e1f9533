package io.smoibridge.service.cli.check;

import io.smoibridge.client.Endpoint;
import io.smoibridge.client.SmoiProbe;
import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.service.cli.terminal.Terminal;
import io.smoibridge.service.config.BridgeConfig;

/** Tries what a start needs, step by step, and changes nothing. */
public final class Checkup {
    private Checkup() {}

    /** True if no step failed. */
    public static boolean run(BridgeConfig config, Terminal terminal) throws InterruptedException {
        CheckReport report = new CheckReport(terminal);
        report.ok(
                "configuration",
                "routes: " + config.routes().size() + ", commands: "
                        + config.smp().catalogue().commands().size() + ", most in flight: "
                        + config.smp().inFlightLimit());
        config.warnings().forEach(warning -> report.warn("configuration", warning));
        HostCheck.run(config, report);
        KafkaCheck.run(config, report);
        RegistrySettings registry = config.registry();
        if (registry != null) {
            RegistryCheck.run(config, registry, report);
        }
        smp(config, report);
        return report.conclude();
    }

    private static void smp(BridgeConfig config, CheckReport report) {
        boolean loginFailed = false;
        for (Endpoint endpoint : config.smp().endpoints()) {
            if (loginFailed) {
                report.skip("SMP", endpoint + " is not tried, since more failed logins may lock the account");
                continue;
            }
            for (SmoiProbe.Result result : SmoiProbe.run(config.smp(), endpoint)) {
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
