package io.smoibridge.simulator.prepaid;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The vouchers in stock, and which are spent. The simulator's event loop owns it. */
public final class Vouchers {
    private static final long FIRST_PIN = 7_314_159_265_358_979L;
    // So that a PIN with a wrong last digit is not the next voucher's.
    private static final long PIN_STEP = 7_919;
    private static final long FIRST_SEQUENCE = 26_000_000_000_000_000L;
    private static final long[] VALUES = {1_000, 2_000, 5_000, 10_000};
    private static final int MAX_SERIALS = 1_000_000;

    private final int count;
    private final BitSet used = new BitSet();
    private final Set<List<String>> usedSerials = new HashSet<>();

    Vouchers(int count) {
        this.count = count;
    }

    public static String pin(int index) {
        return Long.toString(FIRST_PIN + PIN_STEP * index);
    }

    public static String sequence(int index) {
        return Long.toString(FIRST_SEQUENCE + index);
    }

    public static long value(int index) {
        return VALUES[index % VALUES.length];
    }

    /** The voucher's index, or -1. */
    int byPin(String pin) {
        return index(pin, FIRST_PIN, PIN_STEP);
    }

    /** The voucher's index, or -1. */
    int bySequence(String sequence) {
        return index(sequence, FIRST_SEQUENCE, 1);
    }

    boolean isUsed(int index) {
        return used.get(index);
    }

    void spend(int index) {
        if (used.get(index)) {
            throw new Refusal(Retn.VOUCHER_USED);
        }
        used.set(index);
    }

    /** Spends a voucher of another issuer, of which only the batch and serial number are known. */
    void spend(String batch, String serial) {
        if (usedSerials.size() >= MAX_SERIALS) {
            throw new Refusal(Retn.BUSY);
        }
        if (!usedSerials.add(List.of(batch, serial))) {
            throw new Refusal(Retn.VOUCHER_USED);
        }
    }

    private int index(String digits, long first, long step) {
        if (digits.length() != Long.toString(first).length()) {
            return -1;
        }
        long distance = Long.parseLong(digits) - first;
        return distance >= 0 && distance % step == 0 && distance / step < count ? (int) (distance / step) : -1;
    }
}
