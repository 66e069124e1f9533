package io.smoibridge.service.tools.find;

import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.CommandRules;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.tools.terminal.Terminal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Searches for requests, and prints what became of each. */
public final class Finder {
    private Finder() {}

    /** Returns whether any was found. */
    public static boolean find(ClusterConfig config, CommandRules rules, Query query, boolean json, Terminal terminal)
            throws InterruptedException {
        Search.Findings found;
        try (RecordFormats formats = RecordFormats.failingFast(config.registry())) {
            found = new Search(config, query, formats, terminal).run();
        }
        for (Trace trace : found.traces()) {
            Masking masking = new Masking(rules, trace.arrival == null ? null : trace.arrival.request());
            if (json) {
                terminal.json(TraceJson.of(trace, masking));
            } else {
                TraceText.print(trace, masking, terminal);
                terminal.line("");
            }
        }
        if (found.traces().isEmpty()) {
            Consumer<String> tell = json ? terminal::remark : terminal::line;
            tell.accept(nothingArrived(query));
        }
        found.gaps().forEach(terminal::remark);
        return !found.traces().isEmpty();
    }

    private static String nothingArrived(Query query) {
        String what = Stream.of(
                        query.id() == null ? null : "the id " + query.id(),
                        query.key() == null ? null : "the key " + query.key())
                .filter(Objects::nonNull)
                .collect(Collectors.joining(" and "));
        return "No request with " + what + " has arrived in "
                + query.routes().stream().map(Route::requests).collect(Collectors.joining(" or "))
                + (query.since().equals(Instant.EPOCH)
                        ? ""
                        : " since " + query.since().truncatedTo(ChronoUnit.SECONDS))
                + (query.until().equals(Instant.MAX)
                        ? ""
                        : " before " + query.until().truncatedTo(ChronoUnit.SECONDS))
                + "."
                + (query.key() == null ? "" : " Give a key as callers write it, with or without the country code.");
    }
}
