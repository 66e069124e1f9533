package io.smoibridge.service.config;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Reads the file that describes a site's exports. */
final class ExportSettings {
    private static final Type<List<String>> TEXTS = Type.list("a list", Types.TEXT);

    private static final Setting<Charset> ENCODING = Setting.of("encoding", Types.CHARSET, "UTF-8", "");
    private static final Setting<List<String>> COLUMNS = Setting.optional("columns", TEXTS, "");
    private static final Setting<List<String>> TIME = Setting.required(
            "time",
            Type.nonEmptyList("a column, or a list of two", Types.TEXT).map(columns -> {
                Types.require(columns.size() <= 2);
                return columns;
            }),
            "");
    private static final Setting<String> TIME_FORMAT = Setting.of("time-format", Types.TEXT, "yyyy-MM-dd HH:mm:ss", "");
    private static final Setting<ZoneId> ZONE = Setting.required("zone", SettleSettings.TIME_ZONE.type(), "");
    private static final Setting<String> RESULT = Setting.optional("result", Types.TEXT, "");
    private static final Setting<List<String>> SUCCEEDED = Setting.optional("succeeded", TEXTS, "");
    private static final Setting<List<String>> FAILED = Setting.optional("failed", TEXTS, "");
    private static final Setting<Boolean> ONLY_SUCCESSES = Setting.of("only-successes", Types.FLAG, "false", "");
    private static final Setting<String> COUNTRY_CODE =
            Setting.optional("country-code", Types.matching("1 to 3 digits", "[1-9][0-9]{0,2}"), "");
    private static final Setting<Duration> TOLERANCE = Setting.of("tolerance", Types.duration("1s", "24h"), "2m", "");
    private static final Setting<Duration> LONGEST_DELAY =
            Setting.of("longest-delay", Types.duration("1m", "24h"), "1h", "");
    private static final Setting<String> COMMAND = Setting.required("command", Types.TEXT.map(Command::normalise), "");
    private static final Setting<String> UNIQUE = Setting.optional("unique", Types.TEXT.map(ExportFormat::field), "");
    private static final Setting<Boolean> ONLY_BRIDGE = Setting.of("only-bridge", Types.FLAG, "false", "");

    private ExportSettings() {}

    static ExportFormat read(String yaml, Path path, Catalogue catalogue) {
        Problems problems = new Problems(path.toString());
        ConfigSection file =
                new ConfigSection(YamlFile.parse(yaml, problems), Placeholders.beside(path, Map.of()), problems);
        ExportFormat format = new ExportFormat(
                file.get(ENCODING),
                file.find(COLUMNS).orElse(List.of()),
                file.find(TIME).orElse(List.of()),
                file.get(TIME_FORMAT),
                file.find(ZONE).orElse(ZoneOffset.UTC),
                file.find(RESULT).orElse(null),
                file.find(SUCCEEDED).orElse(List.of()),
                file.find(FAILED).orElse(List.of()),
                file.find(COUNTRY_CODE).orElse(""),
                file.get(TOLERANCE),
                file.get(LONGEST_DELAY),
                file.items("commands").stream()
                        .map(section -> rows(section, catalogue))
                        .toList());
        if (file.get(ONLY_SUCCESSES)
                ? format.resultColumn() != null
                : format.resultColumn() == null || format.succeeded().isEmpty()) {
            file.error(RESULT.key(), "give either result with succeeded, or only-successes: true");
        }
        if (format.succeeded().stream()
                .anyMatch(value -> format.failed().stream().anyMatch(value::equalsIgnoreCase))) {
            file.error(FAILED.key(), "a result cannot be in both succeeded and failed");
        }
        if (format.commands().size() > 1
                && format.commands().stream().anyMatch(rows -> rows.where().isEmpty())) {
            file.error("commands", "give each command a where, which picks its rows");
        }
        file.refuseUnknownKeys();
        problems.throwIfAny();
        return format;
    }

    private static ExportFormat.Rows rows(ConfigSection section, Catalogue catalogue) {
        String command = section.find(COMMAND).orElse("");
        Map<String, String> match = map(section, "match.", ExportFormat::field, Types.TEXT);
        String unique = section.find(UNIQUE)
                .orElse(match.containsKey(ExportFormat.REQUEST_ID) ? ExportFormat.REQUEST_ID : null);
        ExportFormat.Rows rows = new ExportFormat.Rows(
                command,
                match,
                unique,
                section.get(ONLY_BRIDGE),
                map(section, "where.", column -> column, Types.TEXT),
                map(section, "scale.", ExportFormat::field, Types.number(1, 1_000_000)));
        CommandSpec spec = catalogue.find(command);
        if (!command.isEmpty() && (spec == null || spec.readOnly())) {
            section.error(COMMAND.key(), "is no write of the catalogue; `smoi-bridge commands` lists them");
        }
        for (String field : match.keySet()) {
            if (spec != null
                    && !field.equals(ExportFormat.REQUEST_ID)
                    && spec.params().stream().noneMatch(param -> param.name().equals(field) && !param.secret())) {
                section.error("match." + field, "give requestId, or a parameter of " + command + " that is not secret");
            }
        }
        if (match.isEmpty()
                || (unique != null && !match.containsKey(unique))
                || !match.keySet().containsAll(rows.scale().keySet())) {
            section.error(
                    "match",
                    "give the column of each parameter, such as {MSISDN: Number}, and of those under unique and scale");
        } else if (unique == null && !rows.onlyBridge()) {
            section.error(
                    UNIQUE.key(),
                    "a row with the same values could come from another system; give unique, or where and only-bridge: true");
        }
        section.refuseUnknownKeys();
        return rows;
    }

    private static <T> Map<String, T> map(
            ConfigSection section, String prefix, UnaryOperator<String> names, Type<T> type) {
        Map<String, T> map = new LinkedHashMap<>();
        for (String key : section.keysUnder(prefix)) {
            section.find(Setting.required(key, type, ""))
                    .ifPresent(value -> map.put(names.apply(key.substring(prefix.length())), value));
        }
        return map;
    }
}
