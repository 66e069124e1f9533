package io.smoibridge.simulator;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** How a simulator starts. {@link Builder} has the defaults. */
public record SimulatorSettings(
        String host,
        int port,
        List<Operator> operators,
        Dialect dialect,
        Duration latency,
        Duration jitter,
        long seed,
        int subscribers,
        int vouchers,
        int maxSessions,
        Duration sessionIdleTimeout,
        boolean echoHeartbeats,
        boolean notifyOnRecharge,
        int batchSize,
        Duration batchPause,
        @Nullable SSLContext tls,
        boolean requireClientCertificate,
        Journal.Mode journal,
        int logRows,
        Clock clock) {

    public SimulatorSettings {
        operators = List.copyOf(operators);
        requireRange("port", port, 0, 65_535);
        requireRange("subscribers", subscribers, 0, 50_000_000);
        requireRange("vouchers", vouchers, 0, 50_000_000);
        requireRange("maxSessions", maxSessions, 0, 1_000_000);
        requireRange("logRows", logRows, 0, 10_000_000);
        // A larger part might not fit one frame.
        requireRange("batchSize", batchSize, 1, 1_000);
        requireSpan("latency", latency);
        requireSpan("jitter", jitter);
        requireSpan("sessionIdleTimeout", sessionIdleTimeout);
        requireSpan("batchPause", batchPause);
    }

    public static Builder builder() {
        return new Builder();
    }

    static void requireSpan(String name, Duration span) {
        if (span.isNegative() || span.compareTo(Duration.ofDays(1)) > 0) {
            throw new IllegalArgumentException(name + " must be between zero and a day");
        }
    }

    private static void requireRange(String name, int value, int min, int max) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(name + " must be from " + min + " to " + max + ", not " + value);
        }
    }

    /** For one thread. */
    public static final class Builder {
        private String host = "127.0.0.1";
        private int port;
        private List<Operator> operators = List.of(Operator.of("demo", "demo"));
        private Dialect dialect = Dialect.HUAWEI_100;
        private Duration latency = Duration.ZERO;
        private Duration jitter = Duration.ZERO;
        private long seed = 1;
        private int subscribers = 100_000;
        private int vouchers = 100_000;
        private int maxSessions = 10_000;
        private Duration sessionIdleTimeout = Duration.ZERO;
        private boolean echoHeartbeats = true;
        private boolean notifyOnRecharge = true;
        private int batchSize = 100;
        private Duration batchPause = Duration.ZERO;
        private @Nullable SSLContext tls;
        private boolean requireClientCertificate;
        private Journal.Mode journal = Journal.Mode.FULL;
        private int logRows;
        private Clock clock = Clock.systemUTC();

        private Builder() {}

        public Builder host(String value) {
            host = value;
            return this;
        }

        /** 0 takes any free port. */
        public Builder port(int value) {
            port = value;
            return this;
        }

        public Builder operators(Operator... value) {
            operators = List.of(value);
            return this;
        }

        public Builder dialect(Dialect value) {
            dialect = value;
            return this;
        }

        /** From a command's execution to its ACK, rounded up to the timer's next millisecond. Zero means at once. */
        public Builder latency(Duration value) {
            latency = value;
            return this;
        }

        /** The most that is added to the latency, evenly spread. */
        public Builder jitter(Duration value) {
            jitter = value;
            return this;
        }

        /** For the jitter and for faults that strike by chance. */
        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public Builder subscribers(int value) {
            subscribers = value;
            return this;
        }

        public Builder vouchers(int value) {
            vouchers = value;
            return this;
        }

        /** Over all connections. */
        public Builder maxSessions(int value) {
            maxSessions = value;
            return this;
        }

        /** A session with no command for this long is forgotten; heartbeats do not count. Zero means never. */
        public Builder sessionIdleTimeout(Duration value) {
            sessionIdleTimeout = value;
            return this;
        }

        public Builder echoHeartbeats(boolean value) {
            echoHeartbeats = value;
            return this;
        }

        public Builder notifyOnRecharge(boolean value) {
            notifyOnRecharge = value;
            return this;
        }

        /** Numbers, or rows, in one part of a batch. */
        public Builder batchSize(int value) {
            batchSize = value;
            return this;
        }

        /** Between the parts of a batch. */
        public Builder batchPause(Duration value) {
            batchPause = value;
            return this;
        }

        public Builder tls(@Nullable SSLContext value) {
            tls = value;
            return this;
        }

        public Builder requireClientCertificate(boolean value) {
            requireClientCertificate = value;
            return this;
        }

        public Builder journal(Journal.Mode value) {
            journal = value;
            return this;
        }

        /** How many top-ups and recharges {@code LIST PPS OPLOG} can list. With none, there is no such command. */
        public Builder logRows(int value) {
            logRows = value;
            return this;
        }

        /** Gives the date, in UTC, by which accounts age, and the times and the zone of the log. */
        public Builder clock(Clock value) {
            clock = value;
            return this;
        }

        public SimulatorSettings build() {
            return new SimulatorSettings(
                    host,
                    port,
                    operators,
                    dialect,
                    latency,
                    jitter,
                    seed,
                    subscribers,
                    vouchers,
                    maxSessions,
                    sessionIdleTimeout,
                    echoHeartbeats,
                    notifyOnRecharge,
                    batchSize,
                    batchPause,
                    tls,
                    requireClientCertificate,
                    journal,
                    logRows,
                    clock);
        }
    }
}
