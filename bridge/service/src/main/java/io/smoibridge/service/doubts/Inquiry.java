package io.smoibridge.service.doubts;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.SettleRule;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.service.config.SettleConfig;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An open doubt that the SMP's log can settle.
 *
 * @param sent without its masked secrets
 * @param completeAt from when a missing row means that the write did not run; null for never
 * @param isInOneQuestion whether the question spans all the time up to then
 */
record Inquiry(
        Doubt doubt,
        SettleRule rule,
        Command sent,
        String token,
        Instant openedAt,
        @Nullable Instant completeAt,
        boolean isInOneQuestion) {

    private static final Value MASK = new Value.Bare("***");

    /**
     * Null if the write has no rule, or its token is not known. What looks like one in an unrecorded write is the
     * caller's own text.
     *
     * @param recordTime of the record that opened the doubt
     */
    static @Nullable Inquiry of(Doubt doubt, Instant recordTime, Catalogue catalogue, SettleConfig settle) {
        SettleRule rule = catalogue.settleRules().get(doubt.getCommand());
        Command sent = rule == null ? null : parse(doubt.getSent());
        if (rule == null || sent == null || UnrecordedDoubts.includes(doubt)) {
            return null;
        }
        String token = rule.tag().tokenIn(sent, doubt.getSource().getTopic(), doubt.getRequestId());
        if (token == null) {
            return null;
        }
        // Not sentAt: that is when the claim was made, and its lease starts only when Kafka gets round to committing
        // it.
        Instant openedAt = Collections.max(List.of(recordTime, doubt.getSentAt()));
        Duration complete = settle.logCompleteAfter();
        Instant completeAt = complete == null
                ? null
                : openedAt.plus(settle.claimLease())
                        .plus(settle.clockDifference())
                        .plus(complete);
        boolean oneDay = completeAt != null
                && LocalDate.ofInstant(completeAt, settle.timeZone())
                        .equals(LocalDate.ofInstant(
                                doubt.getSentAt().minus(settle.clockDifference()), settle.timeZone()));
        return new Inquiry(doubt, rule, sent, token, openedAt, completeAt, oneDay || !rule.asksForOneDay());
    }

    /**
     * Two writes of one shape are spelt alike in all that a log may look them up by: the form of the number, and whether the token stands
     * alone. So a log that shows the one would show the other.
     */
    String shape() {
        StringBuilder shape = new StringBuilder(sent.name());
        sent.params().forEach((name, value) -> {
            String text = value instanceof Value.Text given ? given.text() : "";
            shape.append(' ').append(name);
            if (name.equals("MSISDN")) {
                shape.append(text.startsWith("0") ? "=0" : "=").append(text.length());
            } else if (text.startsWith(token)) {
                shape.append(text.equals(token) ? "=token" : "=more");
            }
        });
        return shape.toString();
    }

    /** Asks for all the time in which the write can have run so far. */
    Command question(Instant now, SettleConfig settle) {
        Instant from = doubt.getSentAt().minus(settle.clockDifference());
        Instant to = now.plus(settle.clockDifference()).plusSeconds(1);
        // Where summer time ends in between, an hour comes twice, and the window must hold both.
        List<ZoneOffset> offsets = List.of(
                settle.timeZone().getRules().getOffset(from),
                settle.timeZone().getRules().getOffset(to));
        Comparator<ZoneOffset> eastwards = Comparator.comparingInt(ZoneOffset::getTotalSeconds);
        return rule.question(
                sent,
                token,
                LocalDateTime.ofInstant(from, Collections.min(offsets, eastwards)),
                LocalDateTime.ofInstant(to, Collections.max(offsets, eastwards)));
    }

    private static @Nullable Command parse(String mml) {
        try {
            Command command = MmlParser.parseCommand(mml);
            Map<String, Value> shown = new LinkedHashMap<>(command.params());
            shown.values().removeIf(MASK::equals);
            return new Command(command.name(), shown);
        } catch (MmlException e) {
            return null;
        }
    }
}
