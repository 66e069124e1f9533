package io.smoibridge.service.config;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.SettleRule;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** The {@code settle} section. */
final class SettleSettings {
    static final Setting<ZoneId> TIME_ZONE = Setting.optional(
                    "settle.time-zone",
                    Type.single("a time zone, such as Africa/Lagos or UTC", SettleSettings::zone),
                    "The zone of the times in the SMP's log. Needed once a [settle rule](doubts.md#asking-the-smp) names times.")
            .live();
    static final Setting<Duration> FIRST_ASK_AFTER = Setting.of(
                    "settle.first-ask-after",
                    Types.duration("100ms", "1h"),
                    "30s",
                    "From a doubt's opening to the first question. Each later pause is twice as long, up to an hour.")
            .live();
    static final Setting<Duration> LOG_COMPLETE_AFTER = Setting.optional(
                    "settle.log-complete-after",
                    Types.duration("0s", "7d"),
                    "The longest that a write can take from the bridge's socket into the SMP's log. Without it, the log never"
                            + " settles a doubt as `NOT_APPLIED`. **Too short a time can pay twice.**")
            .live();
    static final Setting<Duration> CLOCK_DIFFERENCE = Setting.of(
                    "settle.clock-difference",
                    Types.duration("0s", "24h"),
                    "5m",
                    "The most that the clocks of the bridges, the brokers and the SMP differ.")
            .live();
    static final Setting<Duration> GIVE_UP_AFTER = Setting.of(
                    "settle.give-up-after",
                    Types.duration("1s", "365d"),
                    "24h",
                    "An older doubt is left to a person. Keep it below the time for which the SMP keeps its log.")
            .live();
    static final Setting<Integer> MAX_RATE = Setting.of(
                    "settle.max-rate",
                    Types.number(1, 100),
                    "5",
                    "Questions a second from one instance. They count towards `smp.max-rate` too.")
            .live();

    private SettleSettings() {}

    static SettleConfig of(SettingValues values) {
        return new SettleConfig(
                values.find(TIME_ZONE).orElse(ZoneOffset.UTC),
                values.get(FIRST_ASK_AFTER),
                values.find(LOG_COMPLETE_AFTER).orElse(null),
                values.get(CLOCK_DIFFERENCE),
                values.get(GIVE_UP_AFTER),
                values.get(MAX_RATE),
                values.get(ServiceSettings.CLAIM_LEASE));
    }

    static void check(ConfigSection file, Catalogue catalogue) {
        if (!file.has(TIME_ZONE.key())
                && catalogue.settleRules().values().stream().anyMatch(SettleRule::usesTimes)) {
            file.error(
                    CatalogueSettings.FILES.key(),
                    "a settle rule asks the SMP's log by time, so set settle.time-zone to the zone of the SMP's clock");
        }
        SettleConfig config = of(file);
        Duration complete = config.logCompleteAfter();
        if (complete != null
                && complete.plus(config.claimLease())
                                .plus(config.clockDifference())
                                .compareTo(config.giveUpAfter())
                        >= 0) {
            file.error(
                    LOG_COMPLETE_AFTER.key(),
                    "with claim-lease and settle.clock-difference it passes settle.give-up-after; raise that");
        }
        if (config.firstAskAfter().compareTo(config.giveUpAfter()) >= 0) {
            file.error(GIVE_UP_AFTER.key(), "it must be longer than settle.first-ask-after");
        }
    }

    private static ZoneId zone(String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
