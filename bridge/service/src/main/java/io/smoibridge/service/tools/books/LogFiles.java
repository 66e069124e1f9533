package io.smoibridge.service.tools.books;

import io.smoibridge.codec.text.Printable;
import io.smoibridge.service.config.ExportFormat;
import io.smoibridge.service.tools.doubts.sheet.SheetFile;
import io.smoibridge.service.tools.doubts.sheet.WrongRows;
import io.smoibridge.service.tools.terminal.Terminal;
import io.smoibridge.service.tools.terminal.ToolException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the files of an export, one row at a time. */
final class LogFiles {
    private LogFiles() {}

    /** Throws {@link ToolException} if any row is wrong, or there is none. */
    static void read(
            List<Path> files, ExportFormat format, LogLayout layout, Terminal terminal, Consumer<LogRow> rows) {
        WrongRows wrong = new WrongRows(terminal);
        Progress progress = new Progress(terminal, "rows read");
        AtomicLong all = new AtomicLong();
        AtomicLong own = new AtomicLong();
        for (Path file : files) {
            String name = String.valueOf(file.getFileName());
            new SheetFile(file, format.encoding(), format.columns())
                    .read(layout.headings(), Long.MAX_VALUE - 1, wrong, row -> {
                        String place = row.part().isEmpty() ? name : name + "/" + Printable.excerpt(row.part());
                        all.incrementAndGet();
                        progress.run();
                        LogRow read = parse(
                                layout,
                                row,
                                place,
                                wrong,
                                files.size() > 1 || !row.part().isEmpty());
                        if (read != null) {
                            own.incrementAndGet();
                            rows.accept(read);
                        }
                    });
        }
        wrong.refuseAny();
        // A day may well have no rows of one command among several.
        if ((format.commands().size() == 1 ? own : all).get() == 0) {
            throw new ToolException(files.stream().map(Path::toString).collect(Collectors.joining(", "))
                    + " has no rows" + (all.get() == 0 ? "." : " that pass its where."));
        }
    }

    private static @Nullable LogRow parse(
            LogLayout layout, SheetFile.Row row, String file, WrongRows wrong, boolean nameFile) {
        try {
            return layout.read(row, file);
        } catch (IllegalArgumentException e) {
            wrong.add("Line " + row.line() + (nameFile ? " of " + file : ""), String.valueOf(e.getMessage()));
            return null;
        }
    }
}
