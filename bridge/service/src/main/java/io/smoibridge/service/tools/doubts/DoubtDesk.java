package io.smoibridge.service.tools.doubts;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.mml.Secrets;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.journal.Basis;
import io.smoibridge.service.tools.doubts.DoubtsTopic.Entry;
import io.smoibridge.service.tools.doubts.sheet.SheetFile;
import io.smoibridge.service.tools.doubts.sheet.WrongRows;
import io.smoibridge.service.tools.terminal.Terminal;
import io.smoibridge.service.tools.terminal.ToolException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where an operator looks doubts over and settles them. */
public final class DoubtDesk implements AutoCloseable {
    /** The most characters in a note. */
    public static final int MAX_TEXT = 4096;

    /** The source is {@code topic/partition} or {@code topic/partition@offset}, for an id that several doubts have. */
    public record Verdict(
            String requestId,
            @Nullable String source,
            DoubtState state,
            String by,
            @Nullable String note,
            boolean force) {}

    private final DoubtsTopic topic;
    private final Catalogue catalogue;
    private final Secrets secrets;
    private final Terminal terminal;

    public DoubtDesk(ClusterConfig config, Catalogue catalogue, Terminal terminal) {
        this.topic = new DoubtsTopic(config, terminal);
        this.catalogue = catalogue;
        this.secrets = catalogue.secrets();
        this.terminal = terminal;
    }

    public static Optional<DoubtState> verdictOf(String word) {
        return switch (word.toLowerCase(Locale.ROOT).replace('_', '-').replace(' ', '-')) {
            case "applied" -> Optional.of(DoubtState.APPLIED);
            case "not-applied" -> Optional.of(DoubtState.NOT_APPLIED);
            default -> Optional.empty();
        };
    }

    /** Those whose present state is wanted, oldest first. */
    public static List<Doubt> find(ClusterConfig config, Terminal terminal, Predicate<Doubt> wanted) {
        try (DoubtsTopic topic = new DoubtsTopic(config, terminal)) {
            return topic.find(wanted).stream().map(Entry::doubt).toList();
        }
    }

    public void list(DoubtFilter filter, DoubtListing listing) {
        listing.print(topic.find(filter), filter, terminal);
    }

    public void resolve(Verdict verdict) throws InterruptedException {
        List<Entry> entries = ofOneWrite(verdict);
        String note = verdict.note();
        List<Entry> settled = new ArrayList<>();
        for (Entry entry : entries) {
            DoubtState state = entry.doubt().getState();
            if (state == DoubtState.OPEN || verdict.force()) {
                settled.add(entry.settled(verdict.state(), verdict.by(), note == null ? null : secrets.mask(note)));
            } else if (state != verdict.state()) {
                throw new ToolException(alreadySettled(entry.doubt()) + ". Add --force to overrule that.");
            }
        }
        Doubt doubt = entries.get(0).doubt();
        if (settled.isEmpty()) {
            terminal.line(alreadySettled(doubt) + ".");
            return;
        }
        topic.replace(settled, Basis.OPERATOR, catalogue);
        terminal.line(doubt.getRequestId() + " is settled as " + verdict.state() + ": " + doubt.getSent());
    }

    public void resolveAll(SheetFile sheet, String by, boolean force) throws InterruptedException {
        VerdictFile file = new VerdictFile(sheet, new WrongRows(terminal));
        List<Entry> settled = file.settle(topic.find(file::concerns), by, force, secrets);
        topic.replace(settled, Basis.OPERATOR, catalogue);
        terminal.line("Recorded "
                + tally(settled.stream().map(entry -> entry.doubt().getState()).toList()) + "." + file.leftAlone());
    }

    @Override
    public void close() {
        topic.close();
    }

    static String alreadySettled(Doubt doubt) {
        return doubt.getRequestId() + " was already settled as " + doubt.getState() + " by "
                + requireNonNullElse(doubt.getResolvedBy(), "someone");
    }

    public static String tally(List<DoubtState> verdicts) {
        return Stream.of(DoubtState.APPLIED, DoubtState.NOT_APPLIED)
                .map(state -> verdicts.stream().filter(state::equals).count() + " " + state)
                .collect(Collectors.joining(" and "));
    }

    private List<Entry> ofOneWrite(Verdict verdict) {
        List<Entry> found = topic.find(doubt -> doubt.getRequestId().equals(verdict.requestId())).stream()
                .filter(entry -> verdict.source() == null || entry.isFrom(verdict.source()))
                .toList();
        if (found.isEmpty()) {
            throw new ToolException("No doubt has the id " + verdict.requestId()
                    + (verdict.source() == null ? "" : " in " + verdict.source() + " (TOPIC/N or TOPIC/N@OFFSET)")
                    + ". 'smoi-bridge doubts list' shows them.");
        }
        if (!Entry.areOneWrite(found)) {
            throw new ToolException(
                    "Several doubts have this id. Add --source as TOPIC/N or TOPIC/N@OFFSET, to pick one of "
                            + found.stream().map(Entry::source).toList() + ".");
        }
        return found;
    }
}
