package io.smoibridge.service.tools.books;

import io.smoibridge.codec.text.Printable;
import io.smoibridge.service.config.ExportFormat;
import io.smoibridge.service.tools.doubts.sheet.SheetFile;
import io.smoibridge.service.tools.doubts.sheet.WrongRows;
import io.smoibridge.service.tools.terminal.Terminal;
import io.smoibridge.service.tools.terminal.ToolException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the files of an export, one row at a time. */
final class LogFiles {
    /** Hears what the files hold. */
    interface Reader {
        void add(LogRow row);

        /** A row that {@code where} leaves out, and that could be read as one of the command's. */
        default void leftOut(LogRow row) {}

        /** A sign that rows may be lost. */
        default void damaged(String why) {}
    }

    private LogFiles() {}

    /** Throws {@link ToolException} if any row is wrong, or there is none. */
    static void read(List<Path> files, ExportFormat format, LogLayout layout, Terminal terminal, Reader rows) {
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
                        if (!layout.passesWhere(row)) {
                            Optional.ofNullable(parse(layout, row, place, why -> {}))
                                    .ifPresent(rows::leftOut);
                            return;
                        }
                        LogRow read = parse(
                                layout,
                                row,
                                place,
                                why -> wrong.add(
                                        "Line " + row.line()
                                                + (files.size() > 1
                                                                || !row.part().isEmpty()
                                                        ? " of " + place
                                                        : ""),
                                        why));
                        if (read != null) {
                            own.incrementAndGet();
                            rows.add(read);
                        }
                    });
            wrong.takeSuspicion()
                    .ifPresent(why ->
                            rows.damaged(why.replaceFirst("^Line \\d+", "$0 of " + Matcher.quoteReplacement(name))
                                    + ". The export may not be whole."));
        }
        wrong.refuseAny();
        // A day may well have no rows of one command among several.
        if ((format.commands().size() == 1 ? own : all).get() == 0) {
            throw new ToolException(files.stream().map(Path::toString).collect(Collectors.joining(", "))
                    + " has no rows" + (all.get() == 0 ? "." : " that pass its where."));
        }
    }

    private static @Nullable LogRow parse(LogLayout layout, SheetFile.Row row, String file, Consumer<String> wrong) {
        try {
            return layout.read(row, file);
        } catch (IllegalArgumentException e) {
            wrong.accept(String.valueOf(e.getMessage()));
            return null;
        }
    }
}
