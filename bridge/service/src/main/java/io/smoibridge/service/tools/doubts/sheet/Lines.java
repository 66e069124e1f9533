package io.smoibridge.service.tools.doubts.sheet;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of one table, as they are read. */
interface Lines {
    /** Null at the end. */
    @Nullable
    List<String> next() throws IOException;

    /** Of the row that was read last. */
    long number();

    /** Whether times may be a spreadsheet's numbers of days. */
    default boolean isWorkbook() {
        return false;
    }
}
