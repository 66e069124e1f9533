package io.smoibridge.harness.audit;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.JournalEntry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes up the records of a run on one account. A reply or doubt belongs to the latest request. */
final class Story {
    private static final String MSISDN = "13900000000";
    private static final long AMOUNT = 10;

    final Evidence evidence = new Evidence();

    private final List<JournalEntry> journal = new ArrayList<>();
    private long offset = -1;
    private int partition;
    private String key = MSISDN;
    private String id = "";

    /** For the records that follow. */
    Story in(int partition) {
        this.partition = partition;
        return this;
    }

    /** For the records that follow. */
    Story quoted() {
        return keyed('"' + MSISDN + '"');
    }

    Story keyed(String key) {
        this.key = key;
        return this;
    }

    /** For the records that follow. */
    Story plain() {
        return keyed(MSISDN);
    }

    Story topUp(String id) {
        return topUp(id, AMOUNT);
    }

    Story topUp(String id, long amount) {
        return ask(Requests.topUp(id, MSISDN, amount));
    }

    Story plainTopUp(String id) {
        return ask(Requests.of(id, Requests.TOP_UP, Map.of("MSISDN", MSISDN, "INCRMENT", AMOUNT)));
    }

    Story query() {
        return ask(Requests.query("query", MSISDN));
    }

    Story garbage() {
        return ask(null);
    }

    Story ran(@Nullable String comment, long balance) {
        return execute(Requests.TOP_UP, comment, 0, balance, true);
    }

    Story refused(String comment, int retn) {
        return execute(Requests.TOP_UP, comment, retn, -1, false);
    }

    Story read(long balance) {
        return execute(Requests.QUERY, null, 0, balance, false);
    }

    Story succeeded(long balance) {
        return answer(success(balance));
    }

    Story replayed(long balance) {
        return answer(success(balance).setReplayed(true));
    }

    Story failed(int retn) {
        return answer(Reply.newBuilder().setStatus(Status.FAILED).setRetn(retn));
    }

    Story rejected(String code) {
        return answer(Reply.newBuilder().setStatus(Status.REJECTED).setError(new ReplyError(code, "")));
    }

    Story unknown() {
        return answer(Reply.newBuilder().setStatus(Status.UNKNOWN).setError(new ReplyError("TIMEOUT", "")));
    }

    Story doubt(DoubtState state) {
        return doubt(state, partition + "@" + offset + "/" + id);
    }

    Story doubt(DoubtState state, String recordKey) {
        evidence.doubt(
                recordKey,
                new Doubt(id, source(), key, Requests.TOP_UP, "", Instant.EPOCH, "TIMEOUT", state, null, null, null));
        return this;
    }

    Findings judge() {
        return evidence.judge(journal);
    }

    private Story ask(@Nullable Request request) {
        offset++;
        id = request == null ? "" : request.getRequestId();
        evidence.request(source(), key, request);
        return this;
    }

    private Story execute(String command, @Nullable String comment, int retn, long balance, boolean changed) {
        journal.add(new JournalEntry(
                journal.size(), command, MSISDN, comment, changed ? AMOUNT : 0, retn, balance, changed, 1, 1, ""));
        return this;
    }

    private static Reply.Builder success(long balance) {
        return Reply.newBuilder()
                .setStatus(Status.SUCCEEDED)
                .setRetn(0)
                .setParams(Map.of("LASTBALANCE", Long.toString(balance)));
    }

    private Story answer(Reply.Builder reply) {
        evidence.reply(key, reply.setRequestId(id).setSource(source()).build());
        return this;
    }

    private Source source() {
        return new Source("requests", partition, offset);
    }
}
