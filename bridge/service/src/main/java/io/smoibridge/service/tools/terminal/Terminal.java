package io.smoibridge.service.tools.terminal;

import io.smoibridge.service.logging.Escapes;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** All that the tools print passes here, where control characters are escaped. Results go out, remarks to err. */
public final class Terminal {
    private static final int GAP = 2;
    private static final int WIDEST_ALIGNED = 60;

    private final PrintWriter out;
    private final PrintWriter err;

    public Terminal(PrintWriter out, PrintWriter err) {
        this.out = out;
        this.err = err;
    }

    public void line(String text) {
        print(out, text);
    }

    public void json(byte[] json) {
        line(new String(json, StandardCharsets.UTF_8));
    }

    public void remark(String text) {
        print(err, text);
    }

    /** A terminal whose results are remarks here, for what must not mix with a listing that a program reads. */
    public Terminal remarks() {
        return new Terminal(err, err);
    }

    /** Whether some of the results could not be written, as to a full disk. */
    public boolean hasFailed() {
        return out.checkError();
    }

    public void table(List<List<String>> rows) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int i = 0; i < row.size(); i++) {
                widths[i] = Math.max(widths[i], Math.min(WIDEST_ALIGNED, width(row.get(i))));
            }
        }
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < row.size(); i++) {
                line.append(Escapes.oneLine(row.get(i)))
                        .append(" ".repeat(Math.max(0, widths[i] - width(row.get(i))) + GAP));
            }
            line(line.toString().stripTrailing());
        }
    }

    /** Chinese characters take two columns. */
    private static int width(String cell) {
        return Escapes.oneLine(cell)
                .codePoints()
                .map(c -> Character.isIdeographic(c) ? 2 : 1)
                .sum();
    }

    private static void print(PrintWriter to, String text) {
        to.println(Escapes.oneLine(text));
        to.flush();
    }
}
