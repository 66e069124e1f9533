package io.smoibridge.service.request;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.service.config.CommandRules;
import io.smoibridge.service.metrics.BridgeMetrics;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts the SMP's return codes, and warns once of each that the catalogue lacks. Such a code is read by a rule of thumb,
 * which is wrong if it is the SMP's own time-out. Owned by the pipeline thread.
 */
final class ReturnCodeReporter {
    private static final Logger LOG = LoggerFactory.getLogger(ReturnCodeReporter.class);
    private static final int MOST_REPORTED = 100;
    private static final int LONGEST_DESC = 120;

    /** A subscriber's number or a PIN, which an SMP may quote without its name. */
    private static final Pattern LONG_NUMBER = Pattern.compile("\\d{6,}");

    private record Code(String service, int retn) {}

    private final Set<Code> reported = new HashSet<>();
    private final CommandRules rules;
    private final BridgeMetrics metrics;

    ReturnCodeReporter(CommandRules rules, BridgeMetrics metrics) {
        this.rules = rules;
        this.metrics = metrics;
    }

    void saw(CommandSpec spec, Message part) {
        Integer retn = part.retn();
        if (retn == null || retn == 0) {
            return;
        }
        metrics.returnCode(retn);
        if (reported.size() < MOST_REPORTED
                && !rules.catalogue().lists(spec.service(), retn)
                && reported.add(new Code(spec.service(), retn))) {
            boolean smpsOwn = retn < Catalogue.FIRST_SERVICE_CODE;
            LOG.warn(
                    "{} got RETN={} ({}), which the catalogue does not list, so a write with it ends {}. Ask the SMP's owner whether such"
                            + " a write can have run, and add to a catalogue file: retn: [{code: {}, text: ..., effect: refused}]."
                            + " The other effects are uncertain and busy.{}",
                    spec.name(),
                    retn,
                    desc(part),
                    smpsOwn && !rules.unlistedCodesRefuse() ? "UNKNOWN" : "FAILED",
                    retn,
                    smpsOwn ? " If every command gets it, try smp.quote-strings, or a sent-as in the catalogue." : "");
        }
    }

    private String desc(Message part) {
        String desc = rules.catalogue().secrets().mask(requireNonNullElse(part.desc(), "no DESC"));
        String masked = LONG_NUMBER.matcher(desc).replaceAll("***");
        return masked.substring(0, Math.min(masked.length(), LONGEST_DESC));
    }
}
