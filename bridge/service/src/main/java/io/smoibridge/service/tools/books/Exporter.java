package io.smoibridge.service.tools.books;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.tools.doubts.DoubtDesk;
import io.smoibridge.service.tools.terminal.Terminal;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;

/** Lists the writes of a period in the order of their sends, with totals. */
public record Exporter(ClusterConfig config, Catalogue catalogue, Terminal terminal) {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX");
    private static final List<Listing.Column> COLUMNS = List.of(
            new Listing.Column("sentAt", Listing.Kind.TIME),
            Listing.Column.text("requestId"),
            Listing.Column.text("key"),
            Listing.Column.text("command"),
            new Listing.Column("amount", Listing.Kind.NUMBER),
            Listing.Column.text("state"),
            Listing.Column.text("basis"),
            Listing.Column.text("source"),
            Listing.Column.text("sent"));

    /** Returns whether the period is whole. */
    public boolean run(List<Route> routes, Period period, ZoneId zone, Listing.Form form) {
        List<Doubt> doubts = DoubtDesk.find(
                config,
                terminal,
                doubt -> period.contains(doubt.getSentAt())
                        && routes.stream().anyMatch(route -> route.requests()
                                .equals(doubt.getSource().getTopic())));
        Totals totals = new Totals();
        Progress progress = new Progress(terminal, "writes read");
        Instant wholeSince;
        try (ExternalSort sorted = new ExternalSort()) {
            wholeSince = new WriteScan(config, period, doubts, write -> {
                        sorted.add(Math.max(0, write.sentAt().toEpochMilli()), write::writeTo);
                        totals.add(write.command(), write.state().name(), write.amount());
                        progress.run();
                    })
                    .run(routes);
            try (Listing listing = new Listing(form, COLUMNS, terminal)) {
                sorted.forEach((time, in) -> listing.add(row(Write.readFrom(in), zone)));
            }
        }
        Terminal summary = form == Listing.Form.TABLE ? terminal : terminal.remarks();
        summary.line("");
        summary.table(totals.table());
        if (wholeSince.isAfter(period.from())) {
            terminal.remark("The period is not whole. The ledgers have every write only since "
                    + TIME.format(wholeSince.atZone(zone)) + ", as Kafka has deleted or lost earlier pages.");
        }
        return !wholeSince.isAfter(period.from());
    }

    private List<String> row(Write write, ZoneId zone) {
        BigDecimal amount = write.amount();
        return List.of(
                TIME.format(write.sentAt().atZone(zone)),
                write.requestId(),
                write.key(),
                write.command(),
                amount == null ? "" : amount.toPlainString(),
                write.state().name(),
                write.basis() == null ? "" : write.basis().name(),
                write.source(),
                catalogue.secrets().mask(write.sent()));
    }
}
