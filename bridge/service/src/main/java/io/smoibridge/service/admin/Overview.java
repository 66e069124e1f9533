package io.smoibridge.service.admin;

import io.smoibridge.service.ledger.InstanceState;
import java.util.List;
import java.util.Map;

/**
 * What the status page shows beyond the health checks and the meters.
 *
 * @param backlogs what fills each route's
 * @param warnings whole sentences
 */
public record Overview(InstanceState state, Map<String, String> backlogs, List<String> warnings) {
    public static final Overview NONE = new Overview(InstanceState.CALM, Map.of(), List.of());
}
