package io.smoibridge.service.config;

import io.smoibridge.schemas.wire.Format;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** The settings at the top of the file, and the {@code admin}, {@code limits} and {@code log} sections. */
final class ServiceSettings {
    static final Setting<Boolean> PAUSED = Setting.of(
                    "paused",
                    Types.FLAG,
                    "false",
                    "[Sends nothing](change-settings.md#pause) to the SMP. Requests wait in Kafka.")
            .live();
    static final Setting<Duration> DEDUP_WINDOW = Setting.of(
            "dedup-window",
            Types.duration("1s", "365d"),
            "24h",
            "How long a `requestId` is safe to retry. A write whose record is older is refused.");
    static final Setting<Duration> CLOCK_SKEW = Setting.of(
            "clock-skew",
            Types.duration("0s", "24h"),
            "5m",
            "How far in the future a write's record may be dated, and how far the bridge's clock may be from the brokers'.");
    static final Setting<Duration> DRAIN_TIMEOUT = Setting.of(
            "drain-timeout",
            Types.duration("0s", "1h"),
            "20s",
            "How long a stop or a rebalance waits for ACKs. At most half of Kafka's `max.poll.interval.ms`.");
    static final Setting<Duration> CLAIM_LEASE = Setting.of(
            "claim-lease",
            Types.duration("100ms", "5m"),
            "5s",
            "How long a claimed write may wait to be sent. Below Kafka's `session.timeout.ms`.");
    static final Setting<Boolean> HOLD_FORMAT = Setting.of(
            "ledger.hold-format-1",
            Types.FLAG,
            "false",
            "Keeps the ledgers readable by 1.0.0 after an upgrade, so that you can go back. Nothing is forwarded meanwhile.");
    static final Setting<List<String>> ACCEPT_LOSS = Setting.optional(
            "ledger.accept-loss",
            Type.list("a list of topic-partition@page", Types.matching("topic-partition@page", "\\S+-\\d+@\\d+")),
            "Ledger pages that Kafka has [lost](recover.md#going-on-without-doubts), as the log names them.");
    static final Setting<Integer> STANDBY_PARTITIONS = Setting.of(
            "ledger.standby-partitions",
            Types.number(0, 100_000),
            "1000",
            "How many partitions of other instances this one follows, so that it can take them over at once.");
    static final Setting<Path> STATE_DIR = Setting.of(
            "state-dir", Types.PATH, "./state", "Holds the instance's id and a cache of the ledger. One per instance.");
    static final Setting<Format> EVENTS_FORMAT =
            Setting.of("events-format", Types.choice(Format.class), "json", "The format of notifications and doubts.");
    static final Setting<Boolean> MASK_NOTIFICATIONS = Setting.of(
            "notifications.mask-secrets",
            Types.FLAG,
            "false",
            "Publishes NOTIFY messages with `***` for the catalogue's secrets. **If false, a `CARDPIN` in one is published in clear.**");
    static final Setting<InetSocketAddress> ADMIN_LISTEN = Setting.of(
            "admin.listen",
            Types.address(),
            "127.0.0.1:9464",
            "Serves the status page, health and metrics, without authentication. Port 0 takes a free port.");

    static final Setting<Integer> BUFFER_RECORDS = Setting.of(
            "limits.buffer-records",
            Types.number(1, 100_000),
            "10000",
            "Unanswered requests held for one partition. One key's backlog beyond it delays the other keys.");
    static final Setting<Long> BUFFER_BYTES = Setting.of(
            "limits.buffer-bytes", Types.size("1KB", "16GB"), "64MB", "Unanswered requests held for all partitions.");
    static final Setting<Long> REPLY_BYTES = Setting.of(
            "limits.reply-bytes",
            Types.size("1KB", "512KB"),
            "256KB",
            "ACK text joined into one reply. Beyond it the reply is `truncated`.");
    static final Setting<Integer> NOTIFICATIONS = Setting.of(
            "limits.notifications",
            Types.number(1, 10_000_000),
            "10000",
            "NOTIFY messages held while Kafka is away. More are dropped and counted.");

    static final Setting<LogConfig.Level> LOG_LEVEL = Setting.of(
                    "log.level", Types.choice(LogConfig.Level.class), "info", "For the bridge's own lines.")
            .live();
    static final Setting<LogConfig.Level> LOG_KAFKA_LEVEL = Setting.of(
                    "log.kafka-level",
                    Types.choice(
                            List.of(LogConfig.Level.ERROR, LogConfig.Level.WARN, LogConfig.Level.INFO),
                            level -> level.name().toLowerCase(Locale.ROOT)),
                    "error",
                    "For Kafka's clients. Their debug level is not offered, since it prints records.")
            .live();
    static final Setting<LogConfig.Style> LOG_FORMAT =
            Setting.of("log.format", Types.choice(LogConfig.Style.class), "text", "JSON has one object on each line.");

    private ServiceSettings() {}

    static DedupWindow window(SettingValues file) {
        return new DedupWindow(file.get(DEDUP_WINDOW), file.get(CLOCK_SKEW));
    }

    static LedgerConfig ledger(SettingValues file, String group, DedupWindow window) {
        return new LedgerConfig(
                new LedgerRules(group, window, file.find(ACCEPT_LOSS).orElse(List.of())),
                file.get(CLAIM_LEASE),
                file.get(HOLD_FORMAT),
                file.get(STANDBY_PARTITIONS));
    }

    static InstanceConfig instance(SettingValues file, Path stateDir) {
        return new InstanceConfig(stateDir, file.get(ADMIN_LISTEN), file.get(DRAIN_TIMEOUT));
    }

    static Limits limits(SettingValues file) {
        return new Limits(
                file.get(BUFFER_RECORDS),
                file.get(BUFFER_BYTES),
                file.get(REPLY_BYTES).intValue(),
                file.get(NOTIFICATIONS));
    }

    static LogConfig log(SettingValues file) {
        return new LogConfig(file.get(LOG_LEVEL), file.get(LOG_KAFKA_LEVEL), file.get(LOG_FORMAT));
    }

    static void checkClaimLease(ConfigSection file, KafkaConfig kafka) {
        Duration lease = file.get(CLAIM_LEASE);
        Duration session = KafkaSettings.sessionTimeout(kafka);
        if (lease.compareTo(session) >= 0) {
            file.error(
                    file.has(CLAIM_LEASE.key()) ? CLAIM_LEASE.key() : "kafka.session.timeout.ms",
                    "claim-lease (" + lease.toMillis() + " ms) must be below kafka.session.timeout.ms ("
                            + session.toMillis()
                            + "), or an instance could send a write after its partition has moved");
        }
    }

    static void checkDrainTimeout(ConfigSection file, KafkaConfig kafka) {
        Duration drain = file.get(DRAIN_TIMEOUT);
        Duration maxPoll = KafkaSettings.maxPollInterval(kafka);
        if (drain.multipliedBy(2).compareTo(maxPoll) > 0) {
            file.error(
                    file.has(DRAIN_TIMEOUT.key()) ? DRAIN_TIMEOUT.key() : "kafka.max.poll.interval.ms",
                    "drain-timeout (" + drain.toMillis() + " ms) may be at most half of kafka.max.poll.interval.ms ("
                            + maxPoll.toMillis() + "), or the group could expel an instance while it drains");
        }
    }
}
