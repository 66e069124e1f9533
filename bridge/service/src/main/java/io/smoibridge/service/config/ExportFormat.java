package io.smoibridge.service.config;

import io.smoibridge.codec.catalogue.Catalogue;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an operator says about the exports of the SMP's log. {@code docs/reconcile.md} describes the file.
 *
 * @param columns their names, for a file that has no headings; otherwise empty
 * @param time one column, or the date's and the time's
 * @param resultColumn null if the log holds only what succeeded
 * @param countryCode empty if numbers are spelt alike on both sides
 * @param tolerance how far a row's time may be from its write's
 * @param longestDelay how long a write might wait inside the SMP before it runs
 */
public record ExportFormat(
        Charset encoding,
        List<String> columns,
        List<String> time,
        String timeFormat,
        ZoneId zone,
        @Nullable String resultColumn,
        List<String> succeeded,
        List<String> failed,
        String countryCode,
        Duration tolerance,
        Duration longestDelay,
        List<Rows> commands) {

    /** Stands among parameters' names, which are in upper case. */
    public static final String REQUEST_ID = "requestId";

    /**
     * The rows of one command.
     *
     * @param match the column for each field, which is a parameter or {@link #REQUEST_ID}
     * @param unique the field in which no two writes agree, whoever sent them
     * @param where rows count only if these columns have these values
     * @param scale what to multiply a field's column by
     */
    public record Rows(
            String command,
            Map<String, String> match,
            @Nullable String unique,
            boolean onlyBridge,
            Map<String, String> where,
            Map<String, Integer> scale) {}

    /** Throws a {@link ConfigException} with every problem of the file. */
    public static ExportFormat load(Path file, Catalogue catalogue) {
        return ExportSettings.read(Configuration.textOf(file), file, catalogue);
    }

    /** A parameter's name or the id, in its one spelling. */
    public static String field(String name) {
        return name.equalsIgnoreCase(REQUEST_ID) ? REQUEST_ID : name.toUpperCase(Locale.ROOT);
    }
}
