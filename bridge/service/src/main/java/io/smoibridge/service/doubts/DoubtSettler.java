package io.smoibridge.service.doubts;

import io.smoibridge.codec.catalogue.InvalidCommandException;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.Secrets;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Source;
import io.smoibridge.service.config.CommandRules;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.config.SettleConfig;
import io.smoibridge.service.doubts.InquirySchedule.Item;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/**
 * Asks the SMP's log about the open doubts of the partitions that this instance serves, one question at a time. All that
 * it knows comes from the doubts topic, so a restart or a hand-over loses nothing. Owned by the follower's thread.
 */
final class DoubtSettler {

    /** As {@code resolvedBy} shows it. */
    static final String SETTLED_BY = "SMP log";

    /** Records a verdict. */
    interface Verdicts {
        /** False if another verdict came first. {@code stillOpen} is asked once the topic has been read to its end. */
        boolean record(InquirySchedule.Place place, Doubt settled, BooleanSupplier stillOpen);
    }

    private record Asked(Item item, Instant at, String question, CompletableFuture<List<Message>> answer) {}

    private static final Logger LOG = LoggerFactory.getLogger(DoubtSettler.class);
    private static final Duration LOOK_AT_OWNER_EVERY = Duration.ofSeconds(2);
    private static final Duration LONGEST_GAP = Duration.ofSeconds(30);
    private static final int MAX_UNRECORDED = 10_000;

    private final CommandRules rules;
    private final SettleConfig config;
    private final LogReader smp;
    private final Verdicts verdicts;
    private final BridgeMetrics metrics;
    private final Time time;
    private final InquirySchedule schedule;
    private final Secrets secrets;
    private final Duration shortestGap;

    /** Some of the open doubts that have a rule and cannot use it. They come by the thousand, so they share a warning. */
    private final Set<UUID> unrecorded = new HashSet<>();

    private Duration gap;
    private long lastAskedAt;
    private boolean failing;
    private boolean warnedOfUnrecorded;
    private @Nullable Asked asked;

    DoubtSettler(
            CommandRules rules,
            SettleConfig config,
            LogReader smp,
            Verdicts verdicts,
            BridgeMetrics metrics,
            Time time) {
        this.rules = rules;
        this.config = config;
        this.smp = smp;
        this.verdicts = verdicts;
        this.metrics = metrics;
        this.time = time;
        schedule = new InquirySchedule(config, InquirySchedule.BUDGET_BYTES);
        secrets = rules.catalogue().secrets();
        shortestGap = Duration.ofSeconds(1).dividedBy(config.maxRate());
        gap = shortestGap;
        lastAskedAt = time.nanoTime() - gap.toNanos();
    }

    void opened(UUID id, InquirySchedule.Place place, Doubt doubt, Instant recordTime) {
        if (UnrecordedDoubts.includes(doubt)
                && rules.catalogue().settleRules().containsKey(doubt.getCommand())
                && unrecorded.size() < MAX_UNRECORDED) {
            unrecorded.add(id);
        }
        Inquiry inquiry = isTooOld(doubt) ? null : Inquiry.of(doubt, recordTime, rules.catalogue(), config);
        if (inquiry == null) {
            schedule.remove(id);
        } else {
            schedule.add(id, place, inquiry);
        }
    }

    void closed(UUID id) {
        unrecorded.remove(id);
        schedule.remove(id);
    }

    boolean wantsRefill() {
        return asked == null && schedule.wantsRefill();
    }

    /** Takes the next step, if it is time for one. Returns whether there is work under way or waiting. */
    boolean advance() {
        warnOfUnrecorded();
        if (asked != null && asked.answer().isDone()) {
            Asked answered = asked;
            asked = null;
            conclude(answered);
        }
        Item next = asked == null ? nextOwn() : null;
        if (next != null && time.nanoTime() - lastAskedAt >= gap.toNanos()) {
            lastAskedAt = time.nanoTime();
            asked = ask(next);
        }
        return asked != null || next != null;
    }

    private void warnOfUnrecorded() {
        if (!unrecorded.isEmpty() && !warnedOfUnrecorded) {
            warnedOfUnrecorded = true;
            LOG.warn(
                    "The SMP's log does not settle doubts with the cause UNRECORDED: neither their tokens nor the times of"
                            + " their sends are known. They are left to a person; 'smoi-bridge doubts list --cause UNRECORDED' shows them.");
        }
        unrecorded.clear();
    }

    private @Nullable Item nextOwn() {
        Instant now = time.now();
        for (Item item = schedule.due(now); item != null; item = schedule.due(now)) {
            Source source = item.inquiry.doubt().getSource();
            boolean own = smp.serves(new TopicPartition(source.getTopic(), source.getPartition()));
            if (isTooOld(item.inquiry.doubt())) {
                schedule.remove(item.id);
                if (own) {
                    report(item, "settle.give-up-after has passed, so it is left to a person");
                }
            } else if (own) {
                return item;
            } else {
                schedule.postpone(item, now.plus(LOOK_AT_OWNER_EVERY));
            }
        }
        return null;
    }

    private Asked ask(Item item) {
        Inquiry inquiry = item.inquiry;
        Instant now = time.now();
        try {
            Command question = inquiry.question(now, config);
            return new Asked(
                    item,
                    now,
                    secrets.describe(question),
                    smp.ask(inquiry.rule().query(), question, terminalOf(inquiry.doubt())));
        } catch (InvalidCommandException | MmlException e) {
            return new Asked(item, now, "", CompletableFuture.failedFuture(e));
        }
    }

    private static Finding weigh(Asked answered) {
        try {
            return LogEvidence.weigh(
                    answered.item().inquiry, answered.at(), answered.answer().join());
        } catch (CompletionException e) {
            return new Finding.NoAnswer("it cannot be sent: " + Futures.cause(e).getMessage());
        }
    }

    private void conclude(Asked answered) {
        Item item = answered.item();
        Finding finding = weigh(answered);
        pace(finding, item);
        schedule.askAgain(item, answered.at(), time.now());
        if (finding instanceof Finding.Unclear unclear) {
            report(item, unclear.why());
        } else if (finding instanceof Finding.Verdict verdict && !isTooOld(item.inquiry.doubt())) {
            // The question may have waited long for its permit, and the SMP may have dropped old rows by then.
            record(item, verdict, answered.question());
        }
    }

    /** A query that fails may be a burden to the SMP, so each failure in a row doubles the gap between questions. */
    private void pace(Finding finding, Item item) {
        if (finding instanceof Finding.NoAnswer failure) {
            gap = Collections.min(List.of(gap.multipliedBy(2), LONGEST_GAP));
            if (!failing) {
                LOG.warn(
                        "{} cannot settle doubts for now: {}",
                        item.inquiry.rule().query(),
                        failure.why());
            }
        } else {
            gap = shortestGap;
        }
        failing = finding instanceof Finding.NoAnswer;
        metrics.logQueried(!failing);
    }

    private void record(Item item, Finding.Verdict verdict, String question) {
        String note = question + " " + secrets.mask(verdict.evidence());
        Doubt settled = Doubt.newBuilder(item.inquiry.doubt())
                .setState(verdict.state())
                .setResolvedAt(time.now())
                .setResolvedBy(SETTLED_BY)
                .setNote(note)
                .build();
        if (verdicts.record(item.place, settled, () -> schedule.holds(item))) {
            metrics.doubtSettled(verdict.state());
            try (MDC.MDCCloseable id = MDC.putCloseable("requestId", settled.getRequestId())) {
                LOG.info("The SMP's log settled the doubt about {}: {}", settled.getCommand(), verdict.state());
            }
        }
    }

    private void report(Item item, String why) {
        if (!why.equals(item.reported)) {
            item.reported = why;
            Doubt doubt = item.inquiry.doubt();
            try (MDC.MDCCloseable id = MDC.putCloseable("requestId", doubt.getRequestId())) {
                LOG.warn("The SMP's log does not settle the doubt about {}: {}", doubt.getCommand(), secrets.mask(why));
            }
        }
    }

    private boolean isTooOld(Doubt doubt) {
        return doubt.getSentAt().plus(config.giveUpAfter()).isBefore(time.now());
    }

    /** The write's own, since an SMP may show a terminal only what that terminal did. */
    private @Nullable String terminalOf(Doubt doubt) {
        return rules.route(doubt.getSource().getTopic()).map(Route::terminal).orElse(null);
    }
}
