package io.smoibridge.service.recovery;

import static io.smoibridge.service.CoreRig.ALICE;
import static io.smoibridge.service.CoreRig.PARTITION;
import static io.smoibridge.service.CoreRig.query;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.CoreRig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.forwarding.Records;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Flaw;
import io.smoibridge.service.ledger.InMemoryLedger;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.ReplySubject;
import io.smoibridge.service.topics.TopicFacts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LedgerOriginTest implements Cluster {

    private static final Route ROUTE = InMemoryLedger.CONFIG.cluster().routes().get(0);

    private final CoreRig rig = new CoreRig();
    private final Map<String, List<ConsumerRecord<byte[], byte[]>>> records = new HashMap<>();
    private final Map<TopicPartition, OffsetAndMetadata> commits = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private String forbidden = "";

    @Test
    void callersRequestsAndOtherProgramsRepliesAreNoSignOfAnEarlierLife() {
        add(ROUTE.requests(), rig.record(query("look")));
        add(ROUTE.replies(), reply("other.requests"));
        add(ROUTE.replies(), rig.record(query("no reply")));

        assertThat(flaw(null)).isEmpty();
        assertThat(flaw("the state folder knows another")).isPresent();
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "0, 25000", "25000, 0"})
    void aForwardedCopyNearEitherEndOfTheTopicIsOne(int before, int after) {
        ConsumerRecord<byte[], byte[]> request = rig.record(query("look"));
        log(ROUTE.requests()).addAll(Collections.nCopies(before, request));
        add(ROUTE.requests(), Records.forwarded(request));
        log(ROUTE.requests()).addAll(Collections.nCopies(after, request));

        assertThat(flaw(null)).isPresent();
    }

    @Test
    void soIsAReplyToTheRouteUntilNoRetryOfItsWriteCanCome() {
        add(ROUTE.replies(), reply(ROUTE.requests()));
        rig.time.advance(rig.config.cluster().window().retention());
        assertThat(flaw(null)).isPresent();

        rig.time.advance(Duration.ofMillis(1));

        assertThat(flaw(null)).isEmpty();
    }

    @Test
    void repliesThatCannotBeReadAreWorthAWarningOnlyIfRequestsWait() {
        forbidden = ROUTE.replies();
        assertThat(flaw(null)).isEmpty();
        assertThat(warnings).isEmpty();

        add(ROUTE.requests(), rig.record(query("look")));

        assertThat(flaw(null)).isEmpty();
        assertThat(warnings).hasSize(1);
    }

    @Test
    void aLedgerIsJudgedByItsLastPageBehindAnyNumberOfOwnersMarks() {
        add(ROUTE.ledger(), InMemoryLedger.firstPageOf(InMemoryLedger.ID));
        assertThat(flaw("a sign")).isEmpty();

        add(ROUTE.ledger(), InMemoryLedger.firstPageOf(new Uuid(2, 2)));
        for (int marks = 0; marks < 50; marks++) {
            assertThat(flaw(null)).contains(Flaw.COPY);
            add(ROUTE.ledger(), InMemoryLedger.ownersMark());
        }
    }

    @Test
    void onlyTheRoutesOwnCommitsThatNameTheLedgerVouchForIt() {
        commits.put(PARTITION, new OffsetAndMetadata(0, CommitMetadata.of(new Uuid(2, 2))));
        commits.put(new TopicPartition("other", 0), new OffsetAndMetadata(0, CommitMetadata.of(InMemoryLedger.ID)));
        assertThat(flaw("a sign")).isPresent();

        commits.put(PARTITION, new OffsetAndMetadata(0, CommitMetadata.of(InMemoryLedger.ID)));

        assertThat(flaw("a sign")).isEmpty();
    }

    private Optional<Flaw> flaw(String otherSign) {
        return new LedgerOrigin(
                        this, ROUTE, rig.kafka.formats(), rig.config.cluster().window(), rig.time, warnings::add)
                .flaw(otherSign);
    }

    private ConsumerRecord<byte[], byte[]> reply(String requests) {
        Reply reply = new ReplySubject("pay", CoreRig.TOP_UP, new Source(requests, 0, 0L))
                .unknown(ErrorCode.TIMEOUT, "No ACK");
        return rig.record(ALICE, rig.time.millis(), Wire.REPLY.json(reply));
    }

    private void add(String topic, ConsumerRecord<byte[], byte[]> record) {
        log(topic).add(record);
    }

    private List<ConsumerRecord<byte[], byte[]>> log(String topic) {
        return records.computeIfAbsent(topic, first -> new ArrayList<>());
    }

    /** All records are in each topic's last partition. */
    private List<ConsumerRecord<byte[], byte[]>> log(TopicPartition partition) {
        if (partition.topic().equals(forbidden)) {
            throw new TopicAuthorizationException(Set.of(forbidden));
        }
        return partition.partition() == 1 ? log(partition.topic()) : List.of();
    }

    @Override
    public Map<String, TopicFacts> topics() {
        return Stream.of(ROUTE.requests(), ROUTE.ledger(), ROUTE.replies())
                .collect(Collectors.toMap(name -> name, CoreRig::topic));
    }

    @Override
    public Map<TopicPartition, OffsetAndMetadata> commits() {
        return commits;
    }

    @Override
    public long start(TopicPartition partition) {
        return 0;
    }

    @Override
    public long end(TopicPartition partition, IsolationLevel isolation) {
        return log(partition).size();
    }

    @Override
    public long offsetAt(TopicPartition partition, long millis) {
        return log(partition).stream()
                .takeWhile(record -> record.timestamp() < millis)
                .count();
    }

    @Override
    public void read(TopicPartition partition, long from, long end, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        readUncommitted(partition, from, end).forEach(each);
    }

    @Override
    public List<ConsumerRecord<byte[], byte[]>> readUncommitted(TopicPartition partition, long from, long end) {
        return log(partition).stream().limit(Math.max(0, end)).skip(from).toList();
    }

    @Override
    public void write(List<ProducerRecord<byte[], byte[]>> written) {
        throw new AssertionError("A check must change nothing");
    }

    @Override
    public void commit(Map<TopicPartition, OffsetAndMetadata> offsets) {
        throw new AssertionError("A check must change nothing");
    }
}
