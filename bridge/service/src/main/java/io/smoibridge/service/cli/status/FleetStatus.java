package io.smoibridge.service.cli.status;

import io.smoibridge.service.cli.scan.ToolAdmin;
import io.smoibridge.service.cli.terminal.Terminal;
import io.smoibridge.service.config.BridgeConfig;
import java.time.Duration;
import java.util.List;

/** Shows the state of all instances, as far as Kafka knows it. */
public final class FleetStatus {
    private FleetStatus() {}

    /** Returns how bad the worst problem is. */
    public static Problem.Level show(BridgeConfig config, Duration maxAge, boolean json, Terminal terminal) {
        Fleet fleet = ToolAdmin.with(config.kafka(), admin -> new FleetSurvey(config, admin, terminal).take());
        List<Problem> problems = Diagnosis.of(fleet, maxAge);
        if (json) {
            terminal.json(StatusJson.of(fleet, problems));
        } else {
            new StatusText(fleet, terminal).print(problems);
        }
        return Problem.worst(problems);
    }
}
