package io.smoibridge.service.tools.status;

import io.smoibridge.schemas.Request;
import io.smoibridge.service.config.Cap;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.RefuseRule;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.tools.books.Listing;
import io.smoibridge.service.tools.scan.RequestLog;
import io.smoibridge.service.tools.scan.ToolAdmin;
import io.smoibridge.service.tools.scan.WaitingRequests;
import io.smoibridge.service.tools.terminal.Terminal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Lists the requests that wait, or those of them that a refuse rule would catch. */
public record WaitingListing(ClusterConfig config, Terminal terminal) {
    private static final int ROWS_FOR_PEOPLE = 20;
    private static final List<Listing.Column> COLUMNS = List.of(
            new Listing.Column("cameAt", Listing.Kind.TIME),
            Listing.Column.text("requestId"),
            Listing.Column.text("key"),
            Listing.Column.text("command"),
            new Listing.Column("amount", Listing.Kind.NUMBER),
            Listing.Column.text("source"));

    /** Each route's rules decide which of its requests are listed.  */
    public void show(List<Route> routes, Function<Route, List<RefuseRule>> rules, Listing.Form form) {
        Map<String, BacklogContents> caught = new LinkedHashMap<>();
        Map<String, Long> all = new HashMap<>();
        long unread = 0;
        try (Listing listing = new Listing(form, COLUMNS, terminal)) {
            for (Route route : routes) {
                BacklogContents own = caught.computeIfAbsent(route.requests(), first -> new BacklogContents());
                RequestLog log = ToolAdmin.with(
                        config.kafka(),
                        admin -> RequestLog.read(admin, config.kafka().groupId(), route));
                unread += log.partitions().stream()
                        .mapToLong(partition -> partition.heldBack().length())
                        .sum();
                unread += WaitingRequests.scan(config, log, ChronoUnit.FOREVER.getDuration(), (record, request) -> {
                    all.merge(route.requests(), 1L, Long::sum);
                    if (request != null
                            && rules.apply(route).stream()
                                    .anyMatch(rule -> rule.matches(
                                            RecordKeys.text(record.key()),
                                            request.getRequestId(),
                                            request.getCommand(),
                                            record.timestamp()))) {
                        own.visit(record, request);
                        if (form != Listing.Form.TABLE || own.count() <= ROWS_FOR_PEOPLE) {
                            listing.add(row(record, request));
                        }
                    }
                });
            }
        }
        Terminal summary = form == Listing.Form.TABLE ? terminal : terminal.remarks();
        caught.forEach((route, contents) -> {
            summary.line("");
            summary.line(route + ": " + StatusFormat.number(contents.count()) + " of "
                    + StatusFormat.number(all.getOrDefault(route, 0L)) + " waiting requests fit."
                    + (form == Listing.Form.TABLE && contents.count() > ROWS_FOR_PEOPLE
                            ? " --csv and --json list them all."
                            : ""));
            if (contents.count() > 0) {
                summary.table(contents.table());
            }
        });
        if (caught.values().stream().anyMatch(contents -> contents.count() > 0)) {
            summary.line("A retry of a write that has run is listed too. No rule stops its reply.");
        }
        if (unread > 0) {
            terminal.remark("Up to " + StatusFormat.number(unread)
                    + " more were not read: they lie behind an open transaction, or the schema registry is away.");
        }
    }

    private static List<String> row(ConsumerRecord<byte[], byte[]> record, Request request) {
        String amount = request.getParams().entrySet().stream()
                .filter(param -> Cap.AMOUNTS.contains(param.getKey().toUpperCase(Locale.ROOT)))
                .map(param -> param.getValue().toString())
                .filter(text -> text.matches("-?(0|[1-9]\\d{0,30})"))
                .findFirst()
                .orElse("");
        return List.of(
                record.timestamp() < 0
                        ? ""
                        : Instant.ofEpochMilli(record.timestamp()).toString(),
                request.getRequestId(),
                RecordKeys.text(record.key()),
                request.getCommand(),
                amount,
                record.topic() + "/" + record.partition() + "@" + record.offset());
    }
}
