package io.smoibridge.harness.load;

/** How fast requests are sent. Rates are in requests a second. */
public sealed interface Pace {

    static Pace steady(double rate) {
        return new OpenLoop(rate, rate);
    }

    /** Warms up at the first rate, and moves evenly to the second while it measures. */
    static Pace ramp(double from, double to) {
        return new OpenLoop(from, to);
    }

    static Pace flatOut(int outstanding) {
        return new FlatOut(outstanding);
    }

    /** Each request is due at a time that is fixed beforehand, however slow the replies are. */
    record OpenLoop(double from, double to) implements Pace {
        public OpenLoop {
            if (!(from > 0 && to > 0)) {
                throw new IllegalArgumentException("A rate must be above zero.");
            }
        }

        /** How many requests are due in all. */
        long count(double warmUpSeconds, double seconds) {
            return (long) Math.ceil(from * warmUpSeconds + (from + to) / 2 * seconds);
        }

        /** In seconds from the start: the time at which the area under the rate reaches {@code sequence}. */
        double due(long sequence, double warmUpSeconds, double seconds) {
            double measured = sequence - from * warmUpSeconds;
            if (measured <= 0) {
                return sequence / from;
            }
            double rateThen = Math.sqrt(from * from + 2 * (to - from) * measured / seconds);
            return warmUpSeconds + 2 * measured / (from + rateThen);
        }
    }

    /** A request goes as soon as fewer than {@code outstanding} are unanswered. */
    record FlatOut(int outstanding) implements Pace {}
}
