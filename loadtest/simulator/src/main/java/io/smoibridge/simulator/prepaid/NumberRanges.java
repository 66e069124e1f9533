package io.smoibridge.simulator.prepaid;

import io.smoibridge.codec.mml.Value;
import java.util.ArrayDeque;
import java.util.Iterator;

/** Walks the lists and ranges of a batch's {@code MSISDN}, all of which are checked before the first is used. */
final class NumberRanges implements Iterator<String> {
    private static final int MAX_NUMBERS = 1_000_000;
    // Only this many last digits count up, so that a number of 20 digits needs no more than a long.
    private static final int COUNTED_DIGITS = 18;

    private final ArrayDeque<Run> runs = new ArrayDeque<>();
    private long done;

    private record Run(String prefix, int width, long first, long size) {
        String number(long offset) {
            String digits = Long.toString(first + offset);
            return prefix + "0".repeat(width - digits.length()) + digits;
        }
    }

    NumberRanges(Params params) {
        long total = 0;
        for (Value item : params.items("MSISDN")) {
            Run run = item instanceof Value.Range range ? run(range.from(), range.to()) : run(item, item);
            total += run.size();
            if (total > MAX_NUMBERS) {
                throw Params.wrong("MSISDN", "covers more than " + MAX_NUMBERS + " numbers");
            }
            runs.add(run);
        }
    }

    @Override
    public boolean hasNext() {
        return !runs.isEmpty();
    }

    @Override
    public String next() {
        Run run = runs.getFirst();
        String number = run.number(done++);
        if (done == run.size()) {
            runs.removeFirst();
            done = 0;
        }
        return number;
    }

    private static Run run(Value start, Value end) {
        String from = Params.phoneNumber("MSISDN", start);
        String to = Params.phoneNumber("MSISDN", end);
        int fixed = Math.max(0, from.length() - COUNTED_DIGITS);
        String prefix = from.substring(0, fixed);
        if (from.length() != to.length() || from.compareTo(to) > 0 || !to.startsWith(prefix)) {
            throw Params.wrong("MSISDN", "needs a range that rises between numbers of one length");
        }
        long first = Long.parseLong(from.substring(fixed));
        return new Run(prefix, from.length() - fixed, first, Long.parseLong(to.substring(fixed)) - first + 1);
    }
}
