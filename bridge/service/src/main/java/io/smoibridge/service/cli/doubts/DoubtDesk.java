package io.smoibridge.service.cli.doubts;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.cli.terminal.Terminal;
import io.smoibridge.service.cli.terminal.ToolException;
import io.smoibridge.service.config.BridgeConfig;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where an operator looks doubts over and settles them. */
public final class DoubtDesk implements AutoCloseable {
    /** The source is {@code topic/partition}, and is needed only where several doubts have the id. */
    public record Verdict(
            String requestId,
            @Nullable String source,
            DoubtState state,
            String by,
            @Nullable String note,
            boolean force) {}

    private final DoubtsTopic topic;
    private final Terminal terminal;

    public DoubtDesk(BridgeConfig config, Terminal terminal) {
        this.topic = new DoubtsTopic(config, terminal);
        this.terminal = terminal;
    }

    public void list(boolean settledToo, boolean json) {
        List<Doubt> doubts = topic.find(doubt -> settledToo || doubt.getState() == DoubtState.OPEN).stream()
                .map(DoubtsTopic.Entry::doubt)
                .toList();
        if (json) {
            doubts.forEach(doubt -> terminal.json(Wire.DOUBT.json(doubt)));
        } else if (doubts.isEmpty()) {
            terminal.line(settledToo ? "No doubts." : "No open doubts.");
        } else {
            List<List<String>> rows = new ArrayList<>();
            rows.add(List.of("REQUEST ID", "STATE", "CAUSE", "SENT AT", "SOURCE", "SENT"));
            doubts.forEach(doubt -> rows.add(row(doubt)));
            terminal.table(rows);
        }
    }

    public void resolve(Verdict verdict) throws InterruptedException {
        DoubtsTopic.Entry entry = only(verdict);
        Doubt doubt = entry.doubt();
        String already = doubt.getRequestId() + " was already settled as " + doubt.getState() + " by "
                + Objects.requireNonNullElse(doubt.getResolvedBy(), "someone") + ".";
        if (doubt.getState() == verdict.state() && !verdict.force()) {
            terminal.line(already);
            return;
        }
        if (doubt.getState() != DoubtState.OPEN && !verdict.force()) {
            throw new ToolException(already + " Add --force to overrule that.");
        }
        topic.replace(
                entry,
                Doubt.newBuilder(doubt)
                        .setState(verdict.state())
                        .setResolvedAt(Instant.now())
                        .setResolvedBy(verdict.by())
                        .setNote(verdict.note())
                        .build());
        terminal.line(doubt.getRequestId() + " is settled as " + verdict.state() + ": " + doubt.getSent());
    }

    @Override
    public void close() {
        topic.close();
    }

    private DoubtsTopic.Entry only(Verdict verdict) {
        List<DoubtsTopic.Entry> found = topic.find(doubt -> doubt.getRequestId().equals(verdict.requestId())
                && (verdict.source() == null || verdict.source().equals(source(doubt))));
        if (found.isEmpty()) {
            throw new ToolException("No doubt has the id " + verdict.requestId()
                    + (verdict.source() == null ? "" : " in " + verdict.source())
                    + ". 'smoi-bridge doubts list' shows them.");
        }
        if (found.size() > 1) {
            throw new ToolException("Several doubts have this id. Add --source with one of "
                    + found.stream().map(entry -> source(entry.doubt())).toList() + ".");
        }
        return found.get(0);
    }

    private static List<String> row(Doubt doubt) {
        return List.of(
                doubt.getRequestId(),
                doubt.getState().name(),
                doubt.getCause(),
                doubt.getSentAt().truncatedTo(ChronoUnit.SECONDS).toString(),
                source(doubt),
                doubt.getSent());
    }

    private static String source(Doubt doubt) {
        Source source = doubt.getSource();
        return source.getTopic() + "/" + source.getPartition();
    }
}
