package io.smoibridge.service.doubts;

import static org.assertj.core.api.Assertions.assertThat;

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
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An SMP that answers its log query honestly, and the same with one thing wrong that the rule does not expect. No verdict may be wrong. */
class DamagedLogTest implements Time, LogReader {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyyMMddHHmmss").withZone(ZoneOffset.UTC);
    private static final Configuration CONFIG =
            Doubts.config("time-zone: UTC, log-complete-after: 1m, clock-difference: 1s, max-rate: 100");
    private static final int SEEDS = Integer.getInteger("damage.seeds", 25);
    private static final int WRITES = 30;

    enum Damage {
        NONE,
        CUT_COMMENTS,
        PAGED,
        UNFINISHED,
        PART_LOST,
        RE_ENCODED,
        SHIFTED,
        BEGINS_LATE,
        LAGS,
        OTHER_NODE,
        MAJOR_UNITS,
        COUNTRY_CODE,
        EMPTY_IS_AN_ERROR,
        OTHER_COLUMNS
    }

    private record Sent(Doubt write, String number, int amount, boolean inDoubt, boolean ran) {}

    private final List<Sent> sent = new ArrayList<>();
    private Damage damage;
    private int degree;
    private long seconds;

    @ParameterizedTest
    @EnumSource
    void noVerdictIsWrong(Damage kind) {
        damage = kind;
        long doubts = 0;
        long settled = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            send(new Random(seed));
            Map<String, Doubt> verdicts = settle();
            for (Sent each : sent) {
                Doubt verdict = verdicts.get(each.write().getRequestId());
                assertThat(verdict == null || (verdict.getState() == DoubtState.APPLIED) == each.ran())
                        .as("seed %d: %s", seed, verdict)
                        .isTrue();
            }
            doubts += sent.stream().filter(Sent::inDoubt).count();
            settled += verdicts.size();
        }
        assertThat(100.0 * settled / doubts).isGreaterThanOrEqualTo(kind == Damage.NONE ? 99 : 0);
    }

    /** The first and the last are acknowledged, as some write before and after any doubt is. */
    private void send(Random random) {
        sent.clear();
        degree = random.nextInt(WRITES);
        for (int i = 0; i < WRITES; i++) {
            String number = "0803" + random.nextInt(5);
            int amount = List.of(1, 100, 10_000).get(random.nextInt(3));
            Doubt write = Doubts.about(
                    "order-" + i, "MODI PPS BALANCE:MSISDN=%s,INCRMENT=%d,COMMENT=gift".formatted(number, amount));
            write.setSentAt(Doubts.SENT_AT.plusSeconds(i));
            boolean inDoubt = i > 0 && i < WRITES - 1 && random.nextInt(3) == 0;
            sent.add(new Sent(write, number, amount, inDoubt, !inDoubt || random.nextBoolean()));
        }
    }

    private Map<String, Doubt> settle() {
        Map<String, Doubt> verdicts = new HashMap<>();
        List<UUID> closed = new ArrayList<>();
        seconds = WRITES;
        DoubtSettler settler = new DoubtSettler(
                CONFIG.rules(),
                CONFIG.settle(),
                this,
                (place, verdict, stillOpen) -> verdicts.put(verdict.getRequestId(), verdict) == null
                        && closed.add(new UUID(0, place.key()[0])),
                (doubt, spare) -> witnessesOf(doubt.doubt().getSentAt()),
                new BridgeMetrics(new SimpleMeterRegistry(), CONFIG.rules()),
                this);
        for (int i = 0; i < WRITES; i++) {
            Doubt write = sent.get(i).write();
            if (sent.get(i).inDoubt()) {
                settler.opened(
                        new UUID(0, i), new InquirySchedule.Place(0, new byte[] {(byte) i}), write, write.getSentAt());
            }
        }
        for (; seconds < 300; seconds++) {
            settler.advance();
            closed.forEach(settler::closed);
        }
        return verdicts;
    }

    private List<Inquiry> witnessesOf(Instant time) {
        List<Doubt> known =
                sent.stream().filter(each -> !each.inDoubt()).map(Sent::write).toList();
        int next = (int)
                known.stream().filter(write -> write.getSentAt().isBefore(time)).count();
        return known.subList(next - 1, next + 1).stream()
                .map(write -> Doubts.inquiry(write, write.getSentAt(), CONFIG))
                .toList();
    }

    @Override
    public CompletableFuture<List<Message>> ask(CommandSpec query, Command question, String terminal) {
        UnaryOperator<String> asked = name -> question.params().get(name) instanceof Value.Text text
                ? text.text()
                : ((Value.Bare) question.params().get(name)).text();
        List<String> rows = sent.stream()
                .filter(each -> each.ran()
                        && isLogged(each)
                        && (damage == Damage.COUNTRY_CODE ? "234" + each.number() : each.number())
                                .equals(asked.apply("MSISDN")))
                .filter(each -> timeOf(each).compareTo(asked.apply("STARTTIME")) >= 0
                        && timeOf(each).compareTo(asked.apply("ENDTIME")) <= 0)
                .map(this::row)
                .toList();
        List<String> page = rows.subList(rows.size() - Math.min(rows.size(), degree % 3), rows.size());
        String answer =
                switch (damage) {
                    case PAGED -> table("TOTAL=" + rows.size() + ",START=0,NUMOF=" + page.size(), page);
                    case UNFINISHED ->
                        table("ROWNUM=" + page.size() + ",FINISHED=" + (page.equals(rows) ? 1 : 0), page);
                    case PART_LOST -> table("ROWNUM=" + rows.size(), page);
                    default ->
                        rows.isEmpty() && damage == Damage.EMPTY_IS_AN_ERROR
                                ? "RETN=1403"
                                : table("ROWNUM=" + rows.size() + ",FINISHED=1", rows);
                };
        return CompletableFuture.completedFuture(List.of(MmlParser.parseMessage("ACK:LIST PPS OPLOG:" + answer)));
    }

    private boolean isLogged(Sent write) {
        return damage != Damage.OTHER_NODE
                && !(damage == Damage.BEGINS_LATE && sent.indexOf(write) < degree)
                && !(damage == Damage.LAGS && sent.indexOf(write) > degree);
    }

    private String timeOf(Sent write) {
        return TIME.format(
                write.write().getSentAt().plusSeconds(damage == Damage.SHIFTED ? (degree - WRITES / 2) * 1_800L : 0));
    }

    private String row(Sent write) {
        String mml = write.write().getSent();
        String comment = mml.substring(mml.indexOf("SB"), mml.length() - 1);
        return String.join(
                "|",
                "BALANCE",
                damage == Damage.MAJOR_UNITS
                        ? BigDecimal.valueOf(write.amount(), 2).toPlainString()
                        : "" + write.amount(),
                "0",
                switch (damage) {
                    case CUT_COMMENTS -> comment.substring(0, Math.min(degree, comment.length()));
                    case RE_ENCODED -> comment.toLowerCase(Locale.ROOT).replace("gift", "?");
                    default -> comment;
                },
                "");
    }

    private String table(String counts, List<String> rows) {
        return "RETN=0," + counts + ",ATTR=OPERATION&AMOUNT&ERRORTYPE&"
                + (damage == Damage.OTHER_COLUMNS ? "REMARK" : "COMMENT") + ",RESULT=\"" + String.join("&", rows)
                + "\"";
    }

    @Override
    public boolean serves(TopicPartition partition) {
        return true;
    }

    @Override
    public long nanoTime() {
        return TimeUnit.SECONDS.toNanos(seconds);
    }

    @Override
    public Instant now() {
        return Doubts.SENT_AT.plusSeconds(seconds);
    }
}
