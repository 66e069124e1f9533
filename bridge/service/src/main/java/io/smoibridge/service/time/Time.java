package io.smoibridge.service.time;

import java.time.Instant;

/** Both clocks that the bridge reads. Safe for any thread. */
public interface Time {

    Time SYSTEM = new Time() {
        @Override
        public long nanoTime() {
            return System.nanoTime();
        }

        @Override
        public Instant now() {
            return Instant.now();
        }

        @Override
        public long millis() {
            return System.currentTimeMillis();
        }
    };

    /** Never goes back, and runs on while the process is frozen. Only differences mean anything. */
    long nanoTime();

    Instant now();

    default long millis() {
        return now().toEpochMilli();
    }
}
