package io.smoibridge.service.reply;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.catalogue.RetnMeaning;
import java.util.HashSet;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Says what a return code means for a command. The manual's table of the codes below 1000 is lost, and one of them may be
 * the SMP's own time-out. So where the catalogue lacks such a code, a write may have run. For one thread.
 */
public final class RetnInterpreter {

    private static final Logger LOG = LoggerFactory.getLogger(RetnInterpreter.class);
    private static final RetnMeaning MAY_HAVE_RUN =
            new RetnMeaning("Not in the catalogue", RetnMeaning.Effect.UNCERTAIN, false);
    private static final int MOST_REPORTED = 100;

    private final Set<Integer> reported = new HashSet<>();
    private final Catalogue catalogue;
    private final boolean unlistedCodesRefuse;

    public RetnInterpreter(Catalogue catalogue, boolean unlistedCodesRefuse) {
        this.catalogue = catalogue;
        this.unlistedCodesRefuse = unlistedCodesRefuse;
    }

    RetnMeaning meaning(CommandSpec spec, int retn) {
        if (spec.readOnly()
                || unlistedCodesRefuse
                || retn >= Catalogue.FIRST_SERVICE_CODE
                || catalogue.lists(spec.service(), retn)) {
            return catalogue.meaning(spec.service(), retn);
        }
        if (reported.size() < MOST_REPORTED && reported.add(retn)) {
            LOG.warn(
                    "{} got RETN={}, which the catalogue does not list, so such writes end UNKNOWN. Ask the SMP's owner"
                            + " what it means, and add to a catalogue file: retn: [{code: {}, text: ..., effect: refused}]."
                            + " The other effects are busy and uncertain.",
                    spec.name(),
                    retn,
                    retn);
        }
        return MAY_HAVE_RUN;
    }
}
