package io.smoibridge.simulator.prepaid;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a subscriber may do.
 *
 * @param callRights 0 all calls, 1 incoming only, 2 outgoing only, 3 none
 * @param maxCharge the most that one recharge may bring
 * @param badPins wrong voucher PINs since the last right one
 * @param familyNumbers by position, 1 to 9; null without the family-number service
 */
public record Services(
        long subCos,
        int callRights,
        boolean roaming,
        boolean gprs,
        long maxCharge,
        int badPins,
        @Nullable Map<Integer, String> familyNumbers) {
    public static final int BAD_PINS_TO_BLACKLIST = 3;

    /** What a new subscriber gets. */
    public static final Services BASIC = new Services(1, 0, false, false, Long.MAX_VALUE, 0, null);

    public boolean blacklisted() {
        return badPins >= BAD_PINS_TO_BLACKLIST;
    }

    public Services withSubCos(long value) {
        return new Services(value, callRights, roaming, gprs, maxCharge, badPins, familyNumbers);
    }

    public Services withCallRights(int value) {
        return new Services(subCos, value, roaming, gprs, maxCharge, badPins, familyNumbers);
    }

    public Services withRoaming(boolean value) {
        return new Services(subCos, callRights, value, gprs, maxCharge, badPins, familyNumbers);
    }

    public Services withGprs(boolean value) {
        return new Services(subCos, callRights, roaming, value, maxCharge, badPins, familyNumbers);
    }

    public Services withMaxCharge(long value) {
        return new Services(subCos, callRights, roaming, gprs, value, badPins, familyNumbers);
    }

    public Services withBadPins(int value) {
        return new Services(subCos, callRights, roaming, gprs, maxCharge, value, familyNumbers);
    }

    public Services withFamilyNumbers(@Nullable Map<Integer, String> value) {
        return new Services(
                subCos, callRights, roaming, gprs, maxCharge, badPins, value == null ? null : Map.copyOf(value));
    }
}
