package io.smoibridge.service.tools.doubts.reconcile;

import io.smoibridge.schemas.DoubtState;

/**
 * What the log says about one doubt.
 *
 * @param verdict {@code OPEN} where the log proves nothing
 * @param why the evidence, or what stands in the way
 */
public record Finding(Write doubt, DoubtState verdict, String why) {}
