package io.smoibridge.harness.load.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.harness.load.CommandFigures;
import io.smoibridge.harness.load.Measurement;
import io.smoibridge.harness.load.Outcome;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** A run as one page, which has no script and fetches nothing. */
public final class HtmlReport {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "d MMMM yyyy, HH:mm 'UTC'", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);
    private static final String PAGE = """
            <!doctype html>
            <html lang='en'>
            <head>
            <meta charset='utf-8'>
            <meta http-equiv='Content-Security-Policy' content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name='viewport' content='width=device-width, initial-scale=1'>
            <title>{}</title>
            <style>{}</style>
            </head>
            <body>
            {}
            <div class='tiles'>{}</div>
            {}
            <div class='panels'>{}</div>
            <div class='panels'>{}{}{}</div>
            {}
            <footer>Latency runs from the moment when a request was due until its committed reply was read. The tiles, the
            commands and the latency charts leave out the warm-up. The checks and the list of errors include it.</footer>
            </body>
            </html>
            """;

    private HtmlReport() {}

    public static String of(Results results) {
        return Markup.of(
                        PAGE,
                        results.title(),
                        styleSheet(),
                        header(results),
                        tiles(results),
                        Markup.each(results.remarks(), remark -> Markup.of("<p class='note'>{}</p>", remark)),
                        commands(results.measured().commands()),
                        new Charts(results).all(),
                        checks(results.checks()),
                        setup(results.setup()),
                        errors(results.measured().errors()))
                .toString();
    }

    private static Markup header(Results results) {
        long failed = results.checks().stream().filter(check -> !check.passed()).count();
        return Markup.of(
                "<header><div><h1>{}</h1><p>{}</p></div><strong class='verdict {}'>{}</strong></header>",
                results.title(),
                TIME.format(results.started()),
                failed == 0 ? "good" : "bad",
                failed == 0
                        ? "Passed"
                        : "Failed " + failed + " of " + results.checks().size() + " checks");
    }

    private static Markup tiles(Results results) {
        Measurement measured = results.measured();
        return Markup.of(
                "{}{}{}{}",
                tile("replies/s", Figures.of(measured.throughput())),
                Markup.each(
                        Results.PERCENTILES,
                        each -> tile(
                                Figures.percentile(each) + ", ms",
                                results.hasLatency() ? Figures.of(measured.latencyMs(each)) : "none")),
                tile("requests", Figures.of(measured.overall().requests())),
                tile("errors", Figures.of(measured.overall().errors())));
    }

    private static Markup tile(String label, String value) {
        return Markup.of("<div><b>{}</b>{}</div>", value, label);
    }

    private static Markup commands(List<CommandFigures> commands) {
        return Markup.of(
                "<section class='commands'><h2>Commands</h2><table><tr>{}</tr>{}</table></section>",
                Markup.each(CommandTable.headings(), heading -> Markup.of("<th>{}</th>", heading)),
                Markup.each(
                        commands,
                        command -> Markup.of(
                                "<tr>{}</tr>",
                                Markup.each(CommandTable.row(command), cell -> Markup.of("<td>{}</td>", cell)))));
    }

    private static Markup checks(List<Check> checks) {
        return table(
                "Checks",
                Markup.each(
                        checks,
                        check -> Markup.of(
                                "<tr><td class='{}'>{}</td><td>{}</td><td class='figure'>{}</td></tr>",
                                check.passed() ? "good" : "bad",
                                check.passed() ? "ok" : "failed",
                                check.name(),
                                check.found())));
    }

    private static Markup setup(Map<String, String> setup) {
        return table(
                "Setup",
                Markup.each(
                        setup.entrySet(),
                        row -> Markup.of("<tr><th>{}</th><td>{}</td></tr>", row.getKey(), row.getValue())));
    }

    private static Markup errors(List<Outcome> errors) {
        Markup rows = Markup.each(
                errors,
                error -> Markup.of(
                        "<tr><th>{}</th><td>{}</td><td class='figure'>{}</td></tr>",
                        error.kind(),
                        error.example(),
                        Figures.of(error.count())));
        return errors.isEmpty() ? rows : table("Errors of the whole run, each with its first message", rows);
    }

    private static Markup table(String title, Markup rows) {
        return Markup.of("<section><h2>{}</h2><table>{}</table></section>", title, rows);
    }

    private static Markup styleSheet() {
        try (InputStream css = Objects.requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
            return Markup.of(new String(css.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
