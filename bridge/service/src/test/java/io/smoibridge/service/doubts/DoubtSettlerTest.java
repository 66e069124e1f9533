package io.smoibridge.service.doubts;

import static io.smoibridge.service.doubts.Doubts.SENT_AT;
import static io.smoibridge.service.doubts.Doubts.TOP_UP;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.time.Time;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/** The pace of the questions, on a clock that the test moves. */
class DoubtSettlerTest implements Time, LogReader {
    private static final List<Message> NO_ROWS = List.of(MmlParser.parseMessage("ACK:X:RETN=0,ROWNUM=0"));

    private final List<Long> askedAtSeconds = new ArrayList<>();
    private final List<Doubt> verdicts = new ArrayList<>();
    private CompletableFuture<List<Message>> answer = CompletableFuture.completedFuture(NO_ROWS);
    private final List<Doubt> witnesses =
            new ArrayList<>(List.of(Doubts.about("witness", TOP_UP.replace("139", "140"))));
    private boolean showsWitness = true;
    private boolean owner = true;
    private long seconds;
    private DoubtSettler settler;

    @Test
    void thePausesDoubleUntilItGivesUp() {
        start("give-up-after: 20m", 1);

        runUntil(4_000);

        assertThat(askedAtSeconds).containsExactly(30L, 90L, 210L, 450L, 930L);
        assertThat(verdicts).isEmpty();
    }

    @Test
    void itAsksAsSoonAsTheLogIsComplete() {
        start("log-complete-after: 95s, clock-difference: 0s", 1);

        runUntil(1_000);

        assertThat(askedAtSeconds).containsExactly(30L, 90L, 100L, 101L);
        assertThat(verdicts).extracting(Doubt::getState).containsExactly(DoubtState.NOT_APPLIED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aMissingRowProvesNothingUnlessTheLogShowsAWriteThatRan(boolean thereIsOne) {
        showsWitness = false;
        witnesses.removeIf(witness -> !thereIsOne);
        start("log-complete-after: 95s", 1);

        runUntil(4_000);

        assertThat(askedAtSeconds).hasSizeGreaterThan(3);
        assertThat(verdicts).isEmpty();
    }

    @Test
    void doubtsWhoseQuestionsAreRefusedHoldNoOtherUp() {
        start("max-rate: 1", 20);
        answer = CompletableFuture.completedFuture(List.of(MmlParser.parseMessage("ACK:X:RETN=1403")));

        runUntil(50);

        assertThat(askedAtSeconds).hasSize(20);
    }

    @Test
    void aSlowAnswerToAnEarlyQuestionProvesNoAbsenceAndNoOtherQuestionPassesIt() {
        start("log-complete-after: 95s, clock-difference: 0s", 5);
        answer = new CompletableFuture<>();
        runUntil(200);
        assertThat(askedAtSeconds).containsExactly(30L);

        answer.complete(NO_ROWS);
        settler.advance();

        assertThat(verdicts).isEmpty();
    }

    @Test
    void anUnrecordedWriteIsLeftToAPersonEvenIfItsCommandSeemsToHaveAToken() {
        Logger logger = (Logger) LoggerFactory.getLogger(DoubtSettler.class);
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        logger.setLevel(Level.WARN);
        logger.addAppender(log);
        try {
            start("log-complete-after: 95s", 0);
            Doubt doubt = Doubts.about("order", TOP_UP);
            doubt.setCause("UNRECORDED");
            settler.opened(new UUID(0, 0), new InquirySchedule.Place(0, new byte[1]), doubt, SENT_AT);

            runUntil(4_000);
        } finally {
            logger.detachAppender(log);
            logger.setLevel(null);
        }

        assertThat(verdicts).isEmpty();
        assertThat(askedAtSeconds).isEmpty();
        assertThat(log.list).singleElement().asString().contains("UNRECORDED", "token");
    }

    @Test
    void onlyThePartitionsOwnerAsks() {
        start("", 1);
        owner = false;
        runUntil(100);
        assertThat(askedAtSeconds).isEmpty();

        owner = true;
        runUntil(105);

        assertThat(askedAtSeconds).hasSize(1);
    }

    @Test
    void failingQueriesAreSentEverMoreSeldom() {
        start("max-rate: 1", 100);
        answer = CompletableFuture.completedFuture(List.of());

        runUntil(130);

        assertThat(askedAtSeconds).containsExactly(30L, 32L, 36L, 44L, 60L, 90L, 120L);
    }

    @Test
    void aFullScheduleLeavesDoubtsOutAndAsksForThemOnceItHasRoom() {
        Configuration config = Doubts.config("time-zone: UTC");
        Inquiry inquiry = Doubts.inquiry(Doubts.about("a", TOP_UP), SENT_AT, config);
        InquirySchedule schedule = new InquirySchedule(config.settle(), 2_000);
        schedule.add(new UUID(0, 1), new InquirySchedule.Place(0, new byte[1]), inquiry);
        schedule.add(new UUID(0, 2), new InquirySchedule.Place(0, new byte[1]), inquiry);
        assertThat(schedule.wantsRefill()).isFalse();

        schedule.remove(new UUID(0, 1));

        assertThat(schedule.due(Instant.MAX)).isNull();
        assertThat(schedule.wantsRefill()).isTrue();
    }

    private void start(String settings, int doubts) {
        Configuration config = Doubts.config("time-zone: UTC, " + settings);
        settler = new DoubtSettler(
                config.rules(),
                config.settle(),
                this,
                this::record,
                (doubt, spare) -> witnesses.stream()
                        .map(witness -> Doubts.inquiry(witness, SENT_AT, config))
                        .toList(),
                new BridgeMetrics(new SimpleMeterRegistry(), config.rules()),
                this);
        for (int i = 0; i < doubts; i++) {
            InquirySchedule.Place place = new InquirySchedule.Place(0, new byte[] {(byte) i});
            settler.opened(new UUID(0, i), place, Doubts.about("order-" + i, TOP_UP), SENT_AT);
        }
    }

    private boolean record(InquirySchedule.Place place, Doubt settled, BooleanSupplier stillOpen) {
        settler.closed(new UUID(0, place.key()[0]));
        return verdicts.add(settled);
    }

    private void runUntil(long second) {
        for (; seconds < second; seconds++) {
            settler.advance();
            settler.advance();
        }
    }

    @Override
    public boolean serves(TopicPartition partition) {
        return owner;
    }

    @Override
    public CompletableFuture<List<Message>> ask(CommandSpec query, Command question, String terminal) {
        if (((Value.Text) question.params().get("MSISDN")).text().contains("140")) {
            String sent = witnesses.get(0).getSent();
            return CompletableFuture.completedFuture(
                    !showsWitness
                            ? NO_ROWS
                            : List.of(MmlParser.parseMessage(
                                    "ACK:X:RETN=0,ATTR=OPERATION&AMOUNT&ERRORTYPE&COMMENT,RESULT=BALANCE|500|0|"
                                            + sent.substring(sent.indexOf("SB"), sent.length() - 1) + "|")));
        }
        askedAtSeconds.add(seconds);
        return answer;
    }

    @Override
    public long nanoTime() {
        return TimeUnit.SECONDS.toNanos(seconds);
    }

    @Override
    public Instant now() {
        return SENT_AT.plusSeconds(seconds);
    }
}
