package io.smoibridge.service.cli;

import io.smoibridge.service.config.ExportFormat;
import io.smoibridge.service.tools.books.LogTimes;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code doubts reconcile} that describe the export's columns. */
final class LogLayoutOptions {
    @Option(
            names = "--match",
            paramLabel = "PARAM=COLUMN",
            required = true,
            description = "The column that holds a parameter of the command, or its requestId. Repeat it for each.")
    private Map<String, String> match = new LinkedHashMap<>();

    @Option(
            names = "--unique",
            paramLabel = "PARAM",
            description = "The matched parameter that differs in every write, such as a COMMENT with a token.")
    private @Nullable String unique;

    @Option(
            names = "--only-bridge",
            description =
                    "States that all rows come from writes through this bridge. Needed where no unique id is matched.")
    private boolean onlyBridge;

    @Option(
            names = "--where",
            paramLabel = "COLUMN=VALUE",
            description = "Takes only these rows, such as one operation or one operator account.")
    private Map<String, String> where = new LinkedHashMap<>();

    @Option(
            names = "--time-column",
            paramLabel = "COLUMN",
            required = true,
            description = "The column with the date and time.")
    private String timeColumn = "";

    @Option(names = "--time-format", paramLabel = "PATTERN", description = "A Java pattern. Default: ${DEFAULT-VALUE}.")
    private String timeFormat = "yyyy-MM-dd HH:mm:ss";

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            required = true,
            description = "The log's time zone, such as Asia/Shanghai or +08:00.")
    private ZoneId zone = ZoneOffset.UTC;

    @Option(
            names = "--result-column",
            paramLabel = "COLUMN",
            description = "The column that says whether a row succeeded.")
    private @Nullable String resultColumn;

    @Option(names = "--succeeded", paramLabel = "VALUE", split = ",", description = "The results that mean APPLIED.")
    private List<String> succeeded = new ArrayList<>();

    @Option(
            names = "--failed",
            paramLabel = "VALUE",
            split = ",",
            description = "The results that mean NOT_APPLIED. Any other result settles nothing.")
    private List<String> failed = new ArrayList<>();

    @Option(
            names = "--only-successes",
            description = "States that the log holds no failures, in place of --result-column.")
    private boolean onlySuccesses;

    ExportFormat format(Tool tool, String command, Charset encoding, Duration tolerance, Duration longestDelay) {
        Map<String, String> columns = new LinkedHashMap<>();
        match.forEach((name, column) -> columns.put(ExportFormat.field(name), column));
        ExportFormat.Rows rows =
                new ExportFormat.Rows(command, columns, uniqueField(tool, columns), onlyBridge, where, Map.of());
        return new ExportFormat(
                encoding,
                List.of(),
                List.of(timeColumn),
                timeFormat(tool),
                zone,
                resultColumn(tool),
                succeeded,
                failed,
                "",
                tolerance,
                longestDelay,
                List.of(rows));
    }

    private @Nullable String uniqueField(Tool tool, Map<String, String> columns) {
        String field = unique == null ? ExportFormat.REQUEST_ID : ExportFormat.field(unique);
        if (columns.containsKey(field)) {
            return field;
        }
        if (unique != null) {
            throw tool.mistake("--unique needs its column: add --match " + field + "=COLUMN.");
        }
        if (!onlyBridge) {
            throw tool.mistake(
                    "A row with the same values could come from another system. Match an id with --match"
                            + " requestId=COLUMN or --unique, or keep the bridge's own rows with --where and add --only-bridge.");
        }
        return null;
    }

    private @Nullable String resultColumn(Tool tool) {
        boolean described = onlySuccesses
                ? resultColumn == null && succeeded.isEmpty() && failed.isEmpty()
                : resultColumn != null && !succeeded.isEmpty();
        if (!described) {
            throw tool.mistake("Give either --result-column with --succeeded, or --only-successes.");
        }
        if (succeeded.stream().anyMatch(value -> failed.stream().anyMatch(value::equalsIgnoreCase))) {
            throw tool.mistake("A result cannot be in both --succeeded and --failed.");
        }
        return resultColumn;
    }

    private String timeFormat(Tool tool) {
        try {
            return LogTimes.checked(timeFormat);
        } catch (IllegalArgumentException e) {
            throw tool.mistake("--time-format is not a pattern such as dd/MM/yyyy HH:mm:ss. " + e.getMessage());
        }
    }
}
