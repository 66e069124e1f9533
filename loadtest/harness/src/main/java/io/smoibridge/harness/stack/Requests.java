package io.smoibridge.harness.stack;

import io.smoibridge.schemas.Request;
import java.util.LinkedHashMap;
import java.util.Map;

/** The requests that the harness sends most. */
public final class Requests {
    public static final String QUERY = "DISP PPS ACNTINFO";
    public static final String TOP_UP = "MODI PPS BALANCE";

    private Requests() {}

    public static Request of(String requestId, String command, Map<String, ?> params) {
        return new Request(requestId, command, new LinkedHashMap<>(params), null, false);
    }

    public static Request query(String requestId, String msisdn) {
        return of(requestId, QUERY, Map.of("MSISDN", msisdn));
    }

    /** The id also goes in COMMENT, which is how the audit finds the write in the simulator's journal. */
    public static Request topUp(String requestId, String msisdn, long amount) {
        return of(requestId, TOP_UP, Map.of("MSISDN", msisdn, "INCRMENT", amount, "COMMENT", requestId));
    }

    /** The MSISDN where there is exactly one, and otherwise the id. */
    public static String keyOf(Request request) {
        return request.getParams().get("MSISDN") instanceof String msisdn ? msisdn : request.getRequestId();
    }
}
