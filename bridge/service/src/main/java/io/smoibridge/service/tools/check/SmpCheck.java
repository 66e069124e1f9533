package io.smoibridge.service.tools.check;

import io.smoibridge.client.Endpoint;
import io.smoibridge.client.SmoiProbe;
import io.smoibridge.client.SmoiSettings;
import io.smoibridge.service.tools.terminal.ToolException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tries the SMP's endpoints. After a login has failed it tries no other, since more failures may lock the account. */
record SmpCheck(SmoiSettings client, CheckReport report) {
    private static final Duration TIME_TO_STOP = Duration.ofSeconds(10);

    void logInToEach() {
        boolean loginFailed = false;
        for (Endpoint endpoint : client.endpoints()) {
            if (loginFailed) {
                skip(endpoint);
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

    void announceProbe(String msisdn, int runningInstances) throws InterruptedException {
        report.note(
                "probe",
                "It reads the account of " + msisdn + " and changes nothing. It logs in as " + client.user()
                        + " up to 64 times at once. If the SMP limits logins, or ends an older session for a new one, that can take sessions"
                        + " from a running bridge and leave its writes in doubt.");
        if (runningInstances > 0) {
            report.warn(
                    "probe",
                    "A bridge of this group is running. The probe starts in " + TIME_TO_STOP.toSeconds()
                            + " s; Ctrl-C stops it.");
            Thread.sleep(TIME_TO_STOP.toMillis());
        }
    }

    /** The settings for the first endpoint that works, which comes first in them. An endpoint that fails is then only a warning. */
    Optional<SmoiSettings> probe(String msisdn) {
        List<SmoiProbe.Finding> failures = new ArrayList<>();
        SmoiSettings learnt = null;
        List<Endpoint> untried = new ArrayList<>(client.endpoints());
        while (learnt == null
                && !untried.isEmpty()
                && failures.stream().noneMatch(failure -> failure.subject().equals("login"))) {
            learnt = probe(untried.remove(0), msisdn, failures);
        }
        for (SmoiProbe.Finding failure : failures) {
            String text = failure.detail() + ". " + failure.mend();
            if (learnt == null) {
                report.fail(failure.subject(), text);
            } else {
                report.warn(failure.subject(), text);
            }
        }
        for (Endpoint endpoint : untried) {
            if (learnt == null) {
                skip(endpoint);
            } else {
                report.skip("SMP", endpoint + " is taken to be alike; 'check' logs in to it");
            }
        }
        return Optional.ofNullable(learnt);
    }

    private @Nullable SmoiSettings probe(Endpoint endpoint, String msisdn, List<SmoiProbe.Finding> failures) {
        report.note("SMP", "probing " + endpoint);
        try {
            return SmoiProbe.learn(client, endpoint, msisdn, finding -> {
                        if (finding.mend() == null) {
                            report.ok(finding.subject(), finding.detail());
                        } else {
                            failures.add(new SmoiProbe.Finding(
                                    finding.subject(), endpoint + ": " + finding.detail(), finding.mend()));
                        }
                    })
                    .map(learnt -> learnt.toBuilder()
                            .endpoints(Stream.concat(Stream.of(endpoint), client.endpoints().stream())
                                    .toList())
                            .build())
                    .orElse(null);
        } catch (IllegalArgumentException e) {
            throw new ToolException("The probe cannot ask about that subscriber: " + e.getMessage(), e);
        }
    }

    private void skip(Endpoint endpoint) {
        report.skip("SMP", endpoint + " is not tried, since more failed logins may lock the account");
    }
}
