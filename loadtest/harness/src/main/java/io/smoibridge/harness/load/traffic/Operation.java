package io.smoibridge.harness.load.traffic;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import java.util.Locale;
import java.util.Map;

/** The commands that a mix can hold. */
enum Operation {
    QUERY,
    TOP_UP,
    VALIDITY;

    private static final long VALID_DAYS = 365;

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Request request(String id, String msisdn) {
        return switch (this) {
            case QUERY -> Requests.query(id, msisdn);
            case TOP_UP -> Requests.topUp(id, msisdn, 1);
            // Counted from today, so that a busy account never runs out of dates.
            case VALIDITY ->
                Requests.of(
                        id,
                        "MODI PPS VALIDITY",
                        Map.of("MSISDN", msisdn, "INCRMENT", VALID_DAYS, "FLAG", 1L, "COMMENT", id));
        };
    }
}
