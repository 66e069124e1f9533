package io.smoibridge.caller;

import io.smoibridge.schemas.Request;
import java.time.Duration;
import java.util.function.Function;

/** What {@link CallerBuilder} describes and has checked. The first four are topics. */
record CallerSettings(
        String requests,
        String replies,
        String doubts,
        String notifications,
        Duration timeout,
        Duration deadline,
        Duration resendAfter,
        int maxOutstanding,
        Function<Request, String> key) {}
