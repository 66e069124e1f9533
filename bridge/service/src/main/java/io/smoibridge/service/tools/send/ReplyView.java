package io.smoibridge.service.tools.send;

import io.smoibridge.schemas.Part;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.tools.terminal.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A reply laid out for people. */
public final class ReplyView {
    private ReplyView() {}

    public static void print(Reply reply, Terminal terminal) {
        terminal.line(headline(reply));
        for (Part part : reply.getEarlierParts()) {
            terminal.line("earlier part: RETN=" + part.getRetn() + " " + part.getParams());
        }
        List<Map<String, String>> rows = reply.getRows();
        List<List<String>> fields = new ArrayList<>(fields(reply.getParams()));
        // One wide row, such as an account, reads better down the page.
        if (rows.size() == 1) {
            fields.addAll(fields(rows.get(0)));
        }
        terminal.table(fields);
        if (rows.size() > 1) {
            terminal.table(table(rows));
        }
        if (reply.getRaw() != null) {
            terminal.line("as the SMP wrote it: " + reply.getRaw());
        }
        if (reply.getTruncated()) {
            terminal.line("The answer was cut at limits.reply-bytes. The status covers all of it.");
        }
    }

    private static String headline(Reply reply) {
        StringBuilder line = new StringBuilder(reply.getStatus().name());
        if (reply.getRetn() != null) {
            line.append("  RETN=").append(reply.getRetn());
        }
        if (reply.getDesc() != null) {
            line.append("  ").append(reply.getDesc());
        }
        if (reply.getError() != null) {
            line.append("  ")
                    .append(reply.getError().getCode())
                    .append(": ")
                    .append(reply.getError().getMessage());
        }
        if (reply.getReplayed()) {
            // Of an UNKNOWN write, nobody can say that it had run.
            line.append(
                    reply.getStatus() == Status.UNKNOWN
                            ? "  (replayed: not sent again)"
                            : "  (replayed: this id had already run)");
        }
        return line.toString();
    }

    private static List<List<String>> fields(Map<String, String> values) {
        return values.entrySet().stream()
                .map(field -> List.of(field.getKey(), field.getValue()))
                .toList();
    }

    private static List<List<String>> table(List<Map<String, String>> rows) {
        List<String> columns =
                rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
        List<List<String>> table = new ArrayList<>(List.of(columns));
        rows.forEach(row -> table.add(
                columns.stream().map(column -> row.getOrDefault(column, "")).toList()));
        return table;
    }
}
