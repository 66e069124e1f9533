package io.smoibridge.service.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The {@code topics} section, and the rule that each topic serves one purpose. */
final class TopicSettings {
    static final Setting<String> NOTIFICATIONS =
            Setting.of("topics.notifications", Types.TOPIC, "smoi.notifications", "Takes the SMP's NOTIFY messages.");
    static final Setting<String> DOUBTS =
            Setting.of("topics.doubts", Types.TOPIC, "smoi.doubts", "Takes each write that ended `UNKNOWN`.");
    static final Setting<String> DEAD_LETTERS = Setting.of(
            "topics.dead-letters", Types.TOPIC, "smoi.dead-letters", "Takes records that could not be decoded.");
    static final Setting<String> JOURNAL = Setting.optional(
            "topics.journal",
            Types.TOPIC,
            "Takes [the journal](billing.md), with an entry for each write. Without it there is none.");
    static final Setting<Boolean> CREATE = Setting.of(
            "topics.create", Types.FLAG, "true", "Creates missing topics. If false, the bridge says what to create.");
    static final Setting<Integer> PARTITIONS = Setting.of(
            "topics.partitions",
            Types.number(1, 10_000),
            "6",
            "For topics that the bridge creates. A ledger follows its request topic.");
    static final Setting<Integer> REPLICATION_FACTOR = Setting.of(
            "topics.replication-factor",
            Type.single(
                    "a whole number from 1 to 100, or -1",
                    text -> text.equals("-1") ? -1 : Types.number(1, 100).parse(text)),
            "-1",
            "For topics that the bridge creates; -1 takes the cluster's default, but at least 3 where there are three brokers.");

    private record Use(String key, boolean shareable) {}

    private TopicSettings() {}

    static TopicsConfig of(SettingValues file) {
        return new TopicsConfig(
                file.get(NOTIFICATIONS),
                file.get(DOUBTS),
                file.get(DEAD_LETTERS),
                file.find(JOURNAL).orElse(null),
                file.get(PARTITIONS),
                file.get(REPLICATION_FACTOR).shortValue(),
                file.get(CREATE),
                file.get(ServiceSettings.MASK_NOTIFICATIONS));
    }

    static void refuseCollisions(
            ConfigSection file, TopicsConfig topics, List<ConfigSection> sections, List<Route> routes) {
        Map<String, Use> uses = new HashMap<>();
        for (int i = 0; i < routes.size(); i++) {
            ConfigSection section = sections.get(i);
            Route route = routes.get(i);
            if (use(uses, route.requests(), section, RouteSettings.REQUESTS)) {
                use(uses, route.ledger(), section, RouteSettings.REQUESTS);
            }
            use(uses, route.replies(), section, RouteSettings.REPLIES);
        }
        use(uses, topics.notifications(), file, NOTIFICATIONS);
        use(uses, topics.doubts(), file, DOUBTS);
        use(uses, topics.deadLetters(), file, DEAD_LETTERS);
        Optional.ofNullable(topics.journal()).ifPresent(journal -> use(uses, journal, file, JOURNAL));
    }

    private static boolean use(Map<String, Use> uses, String topic, ConfigSection section, Setting<String> setting) {
        Use use = new Use(section.name(setting.key()), setting.equals(RouteSettings.REPLIES));
        Use earlier = uses.putIfAbsent(topic, use);
        if (earlier == null || (earlier.shareable() && use.shareable())) {
            return true;
        }
        section.error(setting.key(), "the topic " + topic + " is taken by " + earlier.key() + "; give each its own");
        return false;
    }
}
