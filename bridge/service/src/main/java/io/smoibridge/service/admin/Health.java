package io.smoibridge.service.admin;

import java.util.List;
import java.util.function.Supplier;

/**
 * What is wrong at the moment, empty when all is well. The admin thread asks, so none may block.
 *
 * @param whyNotLive what only a restart can mend
 * @param whyNotReady what keeps requests from being served
 */
public record Health(
        Supplier<List<String>> whyNotLive, Supplier<List<String>> whyNotReady, Supplier<Overview> overview) {
    public Health(Supplier<List<String>> whyNotLive, Supplier<List<String>> whyNotReady) {
        this(whyNotLive, whyNotReady, () -> Overview.NONE);
    }
}
