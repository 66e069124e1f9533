package io.smoibridge.service.reply;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.catalogue.RetnMeaning;

/**
 * Says what a return code means for a command. The manual's table of the codes below 1000 is lost, and one of them may be
 * the SMP's own time-out. So where the catalogue lacks such a code, a write may have run.
 */
public final class RetnInterpreter {

    private static final RetnMeaning MAY_HAVE_RUN =
            new RetnMeaning("Not in the catalogue", RetnMeaning.Effect.UNCERTAIN, false);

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
        return MAY_HAVE_RUN;
    }
}
