package io.smoibridge.service.config;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.wire.Format;
import java.util.List;

/** One item of {@code routes}. */
final class RouteSettings {
    static final Type<Globs> COMMANDS = Type.list(
                    "a list of patterns", Types.TEXT.map(pattern -> pattern.replaceAll("\\s+", " ")))
            .map(Globs::new);

    static final Setting<String> REQUESTS = Setting.of(
            "requests", Types.TOPIC, "smoi.requests", "The topic to serve. Its ledger is `<requests>.ledger`.");
    static final Setting<String> REPLIES = Setting.of(
            "replies",
            Types.TOPIC,
            "smoi.replies",
            "Where replies go, and copies of writes' replies that a header sends elsewhere. Routes may share it.");
    static final Setting<Globs> ALLOW = Setting.of(
                    "allow", COMMANDS, "*", "The commands that this route may run, such as `\"DISP *\"`.")
            .live();
    static final Setting<List<RefuseRule>> REFUSE = Setting.<List<RefuseRule>>optional(
                    "refuse",
                    Type.items("a list of [rules](#a-routes-refuse-rules)"),
                    "Requests to [turn away](stop.md).")
            .live();
    static final Setting<List<Cap>> CAPS = Setting.<List<Cap>>optional(
                    "caps",
                    Type.items("a list of [caps](#a-routes-caps)"),
                    "[Limits](stop.md#caps) on what writes may pay.")
            .live();
    static final Setting<Boolean> REFUSE_KEYS_IN_DOUBT = Setting.of(
                    "refuse-keys-in-doubt",
                    Types.FLAG,
                    "false",
                    "Refuses a key's writes [while it has an open doubt](stop.md#keys-in-doubt).")
            .live();
    static final Setting<Integer> MAX_RATE = Setting.of(
                    "max-rate",
                    Types.number(0, 10_000_000),
                    "0",
                    "This route's commands a second, for each instance; 0 is no limit of its own.")
            .live();
    static final Setting<Integer> PRIORITY = Setting.of(
                    "priority",
                    Types.number(-100, 100),
                    "0",
                    "A route with a higher number [goes first](scale.md#priorities) when the SMP is the limit.")
            .live();
    static final Setting<Globs> REPLY_TOPICS = Setting.of(
            "reply-topics",
            Type.list("a list of patterns", Types.TEXT).map(Globs::new),
            "*reply*, *replies*",
            "The topics to which a request's header may send its reply. `[]` allows none.");
    static final Setting<String> TERMINAL = Setting.optional(
            "terminal", Types.HEADER_FIELD, "The terminal named in this route's commands, if not `smp.terminal`.");
    static final Setting<Format> REPLY_FORMAT = Setting.optional(
            "reply-format",
            Types.choice(Format.class),
            "The format of all replies. Without it, each comes in the format of its request.");

    private RouteSettings() {}

    static Route of(SettingValues route) {
        return new Route(
                route.get(REQUESTS),
                route.get(REPLIES),
                route.get(ALLOW),
                route.find(REFUSE).orElse(List.of()),
                route.find(CAPS).orElse(List.of()),
                route.get(REFUSE_KEYS_IN_DOUBT),
                route.get(MAX_RATE),
                route.get(PRIORITY),
                route.get(REPLY_TOPICS),
                route.find(TERMINAL).orElse(null),
                route.find(REPLY_FORMAT).orElse(null));
    }

    /** Names a route's values by its topic, since routes may change places. */
    static String prefix(Route route) {
        return "routes[" + route.requests() + "].";
    }

    static Route read(ConfigSection route, Catalogue catalogue) {
        route.readItems(REFUSE, item -> RefuseSettings.read(item, catalogue));
        route.readItems(CAPS, item -> CapSettings.read(item, catalogue));
        Route read = of(route);

        // An unset variable must not turn a read-only route into one that may move money.
        if (route.has(ALLOW.key()) && route.isBlank(ALLOW)) {
            route.error(ALLOW.key(), "is empty; list the commands, or remove it to allow all");
        }
        if (read.caps().stream()
                        .map(cap -> List.of(cap.command(), cap.period()))
                        .distinct()
                        .count()
                < read.caps().size()) {
            route.error(CAPS.key(), "has two caps with one command and period; give their limits in one");
        }
        route.refuseUnknownKeys();
        route.recordValues(prefix(read));
        return read;
    }

    static void warnOfIdlePatterns(ConfigSection route, Catalogue catalogue) {
        warnOfIdlePatterns(route, ALLOW.key(), route.get(ALLOW), catalogue);
    }

    static void warnOfIdlePatterns(ConfigSection route, String key, Globs commands, Catalogue catalogue) {
        for (String pattern : commands.patterns()) {
            Globs alone = Globs.of(pattern);
            if (catalogue.commands().stream().noneMatch(command -> alone.matches(command.name()))) {
                route.warning(key, "\"" + pattern + "\" matches nothing that 'smoi-bridge commands' lists");
            }
        }
    }
}
