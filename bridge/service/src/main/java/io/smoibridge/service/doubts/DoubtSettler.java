package io.smoibridge.service.doubts;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.codec.catalogue.InvalidCommandException;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.Secrets;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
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
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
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

    /** Records a verdict. */
    interface Verdicts {
        /** False if another verdict came first. {@code stillOpen} is asked once the topic has been read to its end. */
        boolean record(InquirySchedule.Place place, Doubt settled, BooleanSupplier stillOpen);
    }

    /**
     * A question that is under way. Before a missing row counts, the log is asked about the witnesses, and then about the doubt once more, in
     * case another node has begun to answer.
     *
     * @param about the doubt, or a witness
     * @param next the questions that are still to come
     */
    private record Asked(
            Item item,
            Inquiry about,
            List<Inquiry> next,
            boolean witnessed,
            Instant at,
            String question,
            CompletableFuture<List<Message>> answer) {}

    private static final Logger LOG = LoggerFactory.getLogger(DoubtSettler.class);
    private static final Duration LOOK_AT_OWNER_EVERY = Duration.ofSeconds(2);
    private static final Duration LONGEST_GAP = Duration.ofSeconds(30);
    private static final int MAX_UNRECORDED = 10_000;
    private static final int MAX_SHAPES = 100;

    private final CommandRules rules;
    private final SettleConfig config;
    private final LogReader smp;
    private final Verdicts verdicts;
    private final Witnesses witnesses;
    private final BridgeMetrics metrics;
    private final Time time;
    private final InquirySchedule schedule;
    private final Secrets secrets;
    private final Duration shortestGap;

    /** Some of the open doubts that have a rule and cannot use it. They come by the thousand, so they share a warning. */
    private final Set<UUID> unrecorded = new HashSet<>();

    /** The latest doubt of each shape that the log has shown as applied. */
    private final Map<String, Inquiry> shown = new HashMap<>();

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
            Witnesses witnesses,
            BridgeMetrics metrics,
            Time time) {
        this.rules = rules;
        this.config = config;
        this.smp = smp;
        this.verdicts = verdicts;
        this.witnesses = witnesses;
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
            asked = ask(next, List.of(next.inquiry), false);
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

    private Asked ask(Item item, List<Inquiry> questions, boolean witnessed) {
        Inquiry about = questions.get(0);
        List<Inquiry> next = questions.subList(1, questions.size());
        Instant now = time.now();
        try {
            Command question = about.question(now, config);
            return new Asked(
                    item,
                    about,
                    next,
                    witnessed,
                    now,
                    secrets.describe(question),
                    smp.ask(about.rule().query(), question, terminalOf(about.doubt())));
        } catch (InvalidCommandException | MmlException e) {
            return new Asked(item, about, next, witnessed, now, "", CompletableFuture.failedFuture(e));
        }
    }

    private void conclude(Asked answered) {
        Item item = answered.item();
        LogAnswer answer = read(answered);
        Finding finding = answer == null || !answered.next().isEmpty() ? null : Judge.judge(answer);
        List<Inquiry> next = answer != null && answer.showsApplied() ? answered.next() : List.of();
        if (finding != null && finding.why().equals(LogAnswer.UNWITNESSED)) {
            List<Inquiry> around = witnesses.around(item.inquiry, shown.get(item.inquiry.shape()));
            next = around.isEmpty()
                    ? around
                    : Stream.concat(around.stream(), Stream.of(item.inquiry)).toList();
            finding = Finding.open(
                    "No write of its kind is known to have run around it, so nothing shows that this log would have it.");
        }
        if (!next.isEmpty()) {
            asked = ask(item, next, next.size() == 1);
            return;
        }
        schedule.askAgain(item, answered.at(), time.now());
        if (answer != null) {
            act(
                    item,
                    requireNonNullElse(
                            finding,
                            Finding.open(
                                    "The log does not show "
                                            + answered.about().doubt().getRequestId()
                                            + " either, which ran. It may be another node's, or the rule may ask in the wrong way.")),
                    answered.question());
        }
    }

    /** Null if the question has failed. One that got no answer may be a burden to the SMP, so each in a row doubles the gap between questions. */
    private @Nullable LogAnswer read(Asked answered) {
        List<Message> parts =
                answered.answer().exceptionally(unsent -> List.of()).join();
        Optional<String> failure = answered.answer()
                .handle((came, unsent) -> unsent == null
                        ? LogAnswer.failure(answered.about().rule(), came)
                        : Optional.of(
                                "it cannot be sent: " + Futures.cause(unsent).getMessage()))
                .join();
        // A refusal may concern this doubt alone, and must not hold the others up.
        gap = parts.isEmpty() ? Collections.min(List.of(gap.multipliedBy(2), LONGEST_GAP)) : shortestGap;
        if (failure.isPresent() && !failing) {
            LOG.warn(
                    "{} cannot settle doubts for now: {}",
                    answered.about().rule().query(),
                    failure.get());
        }
        failing = failure.isPresent();
        metrics.logQueried(!failing);
        return failing ? null : new LogAnswer(answered.about(), answered.at(), parts, answered.witnessed());
    }

    private void act(Item item, Finding finding, String question) {
        if (finding.state() == DoubtState.APPLIED
                && (shown.size() < MAX_SHAPES || shown.containsKey(item.inquiry.shape()))) {
            shown.put(item.inquiry.shape(), item.inquiry);
        }
        // The question may have waited long for its permit, and the SMP may have dropped old rows by then.
        if (finding.state() != DoubtState.OPEN && !isTooOld(item.inquiry.doubt())) {
            record(item, finding, question);
        } else if (finding.state() == DoubtState.OPEN && !finding.why().equals(LogAnswer.NOT_YET)) {
            report(item, finding.why());
        }
    }

    private void record(Item item, Finding verdict, String question) {
        String note = question + " " + secrets.mask(verdict.why());
        Doubt settled = Doubt.newBuilder(item.inquiry.doubt())
                .setState(verdict.state())
                .setResolvedAt(time.now())
                .setResolvedBy(DoubtRecords.BY_SMP_LOG)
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
