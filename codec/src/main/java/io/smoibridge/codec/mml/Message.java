package io.smoibridge.codec.mml;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an SMP sent, read as far as it can be without guessing. The collections are wrapped, not copied.
 *
 * @param command normalised; empty if the message names none
 * @param retn null if it is missing, doubled or not a number, or if the counts that qualify it cannot be trusted
 * @param params by upper-case name, without RETN, DESC and a table that was read
 * @param rows the ATTR and RESULT table, by upper-case column name
 * @param text the whole payload
 * @param understood whether all of the text was read; if not, pass the text on
 */
public record Message(
        Kind kind,
        String command,
        @Nullable Integer retn,
        @Nullable String desc,
        Map<String, String> params,
        List<Map<String, String>> rows,
        String text,
        boolean understood) {

    /** Told by the prefix. */
    public enum Kind {
        ACK,
        NOTIFY,
        OTHER
    }

    public Message {
        params = Collections.unmodifiableMap(params);
        rows = rows.isEmpty() ? List.of() : Collections.unmodifiableList(rows);
    }

    /** Shows no values, as an SMP may echo a secret. */
    @Override
    public String toString() {
        return kind + ":" + command + "[RETN=" + retn + ", " + params.keySet() + ", " + rows.size() + " rows"
                + (understood ? "]" : ", not understood]");
    }
}
