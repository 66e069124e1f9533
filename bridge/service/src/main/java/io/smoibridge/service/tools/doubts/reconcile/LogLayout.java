package io.smoibridge.service.tools.doubts.reconcile;

import io.smoibridge.codec.text.DelimitedText;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.tools.doubts.sheet.Cells;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the operator says about the export's columns.
 *
 * @param columns the column for each field, which is a parameter or {@link Write#REQUEST_ID}
 * @param unique the field in which no two writes agree, whoever sent them
 * @param where rows count only if these columns have these values
 * @param resultColumn null if the log holds only what succeeded
 */
public record LogLayout(
        Map<String, String> columns,
        @Nullable String unique,
        Map<String, String> where,
        String timeColumn,
        LogTimes times,
        @Nullable String resultColumn,
        List<String> succeeded,
        List<String> failed) {

    List<String> headings() {
        return Stream.of(
                        columns.values().stream(),
                        where.keySet().stream(),
                        Stream.of(timeColumn),
                        Stream.ofNullable(resultColumn))
                .flatMap(Function.identity())
                .distinct()
                .toList();
    }

    /** The fields by which a write's rows are looked up. */
    Collection<String> keyFields() {
        return unique == null ? columns.keySet() : List.of(unique);
    }

    /** {@code OPEN} for a result that is in neither list. */
    DoubtState meaning(String result) {
        if (resultColumn == null || isAmong(result, succeeded)) {
            return DoubtState.APPLIED;
        }
        return isAmong(result, failed) ? DoubtState.NOT_APPLIED : DoubtState.OPEN;
    }

    static boolean isAmong(String cell, List<String> values) {
        return values.stream()
                .map(DelimitedText::tidy)
                .anyMatch(value -> cell.equalsIgnoreCase(value) || Cells.says(cell, value));
    }
}
