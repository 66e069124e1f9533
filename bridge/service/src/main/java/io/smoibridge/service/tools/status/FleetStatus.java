package io.smoibridge.service.tools.status;

import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.tools.scan.ToolAdmin;
import io.smoibridge.service.tools.terminal.Terminal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Shows the state of all instances, as far as Kafka knows it. */
public final class FleetStatus {
    private FleetStatus() {}

    /** Returns how bad the worst problem is. */
    public static Problem.Level show(
            ClusterConfig config, Path stateDir, Duration maxAge, boolean json, Terminal terminal) {
        Fleet fleet =
                ToolAdmin.with(config.kafka(), admin -> new FleetSurvey(config, stateDir, admin, terminal).take());
        List<Problem> problems = Diagnosis.of(fleet, maxAge);
        if (json) {
            terminal.json(StatusJson.of(fleet, problems));
        } else {
            new StatusText(fleet, terminal).print(problems);
        }
        return Problem.worst(problems);
    }
}
