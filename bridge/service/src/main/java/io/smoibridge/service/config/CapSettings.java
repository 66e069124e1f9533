package io.smoibridge.service.config;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.catalogue.ParamSpec;
import io.smoibridge.codec.mml.Command;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** One item of a route's {@code caps}. */
final class CapSettings {
    private static final Type<Long> LIMIT = Types.matching(
                    "a whole number of up to 15 digits, above 0", "[1-9][0-9]{0,14}")
            .map(Long::valueOf);

    static final Setting<String> COMMAND =
            Setting.required("command", Types.TEXT.map(Command::normalise), "A write of the catalogue.");
    static final Setting<String> AMOUNT = Setting.optional(
            "amount",
            Types.TEXT.map(Command::normalise),
            "The parameter that holds the amount, if not `INCRMENT` or `VALUE`.");
    static final Setting<Long> EACH = Setting.optional("each", LIMIT, "The largest amount of one write.");
    static final Setting<Duration> PERIOD =
            Setting.of("period", Types.duration("1s", "24h"), "1h", "For the three below.");
    static final Setting<Long> KEY_WRITES = Setting.optional("key-writes", LIMIT, "The most writes for one key.");
    static final Setting<Long> KEY_SUM = Setting.optional("key-sum", LIMIT, "The largest sum for one key.");
    static final Setting<Long> ROUTE_SUM =
            Setting.optional("route-sum", LIMIT, "The sum of all keys and instances, past which the route is held.");

    private CapSettings() {}

    static Cap read(ConfigSection item, Catalogue catalogue) {
        String command = item.find(COMMAND).orElse("");
        CommandSpec spec = catalogue.find(command);
        List<String> params = spec == null
                ? List.of()
                : spec.params().stream()
                        .filter(param -> !param.secret())
                        .map(ParamSpec::name)
                        .toList();
        Cap cap = new Cap(
                command,
                item.find(AMOUNT)
                        .or(() -> Cap.AMOUNTS.stream().filter(params::contains).findFirst())
                        .orElse(null),
                item.find(EACH).orElse(Cap.NONE),
                item.get(PERIOD),
                item.find(KEY_WRITES).orElse(Cap.NONE),
                item.find(KEY_SUM).orElse(Cap.NONE),
                item.find(ROUTE_SUM).orElse(Cap.NONE));
        List<Setting<Long>> limits = List.of(EACH, KEY_WRITES, KEY_SUM, ROUTE_SUM);
        limits.forEach(item::refuseBlank);
        if (!command.isEmpty() && (spec == null || spec.readOnly())) {
            item.error(COMMAND.key(), "is no write of the catalogue; `smoi-bridge commands` lists them");
        } else if (limits.stream().noneMatch(limit -> item.has(limit.key()))) {
            item.error(EACH.key(), "give each, key-writes, key-sum or route-sum");
        } else if (spec != null
                && Stream.of(EACH, KEY_SUM, ROUTE_SUM).anyMatch(limit -> item.has(limit.key()))
                && (cap.amount() == null || !params.contains(cap.amount()))) {
            item.error(AMOUNT.key(), "give the parameter of " + command + " that holds the amount: one of " + params);
        }
        item.refuseUnknownKeys();
        return cap;
    }
}
