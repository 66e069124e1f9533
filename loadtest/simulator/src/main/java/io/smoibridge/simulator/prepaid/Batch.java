package io.smoibridge.simulator.prepaid;

import java.util.Iterator;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** A write over many numbers. Each call does one part and reports the running totals. */
final class Batch implements Supplier<Outcome> {
    private final Iterator<String> numbers;
    private final int partSize;
    private final Predicate<String> change;
    private int succeeded;
    private int failed;

    /** {@code change} says whether it could be applied to that number. */
    Batch(Iterator<String> numbers, int partSize, Predicate<String> change) {
        this.numbers = numbers;
        this.partSize = partSize;
        this.change = change;
    }

    @Override
    public Outcome get() {
        StringJoiner failures = new StringJoiner("&");
        for (int i = 0; i < partSize && numbers.hasNext(); i++) {
            String number = numbers.next();
            if (change.test(number)) {
                succeeded++;
            } else {
                failed++;
                failures.add(number);
            }
        }
        return Outcome.success()
                .changed(succeeded > 0)
                .field("SUCCNUM", succeeded)
                .field("FAILNUM", failed)
                .field("FAILLIST", failures)
                .field("FINISHED", numbers.hasNext() ? 0 : 1)
                .nextPart(numbers.hasNext() ? this : null);
    }
}
