package io.smoibridge.service.request;

import static io.smoibridge.service.CoreRig.ALICE;
import static io.smoibridge.service.CoreRig.BOB;
import static io.smoibridge.service.CoreRig.describe;
import static io.smoibridge.service.CoreRig.query;
import static io.smoibridge.service.CoreRig.topUp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.mml.Value;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.service.CoreRig;
import io.smoibridge.service.smp.Permit;
import io.smoibridge.service.smp.ScriptedSmp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandSenderTest implements CommandSender.Listener {

    private final List<String> heard = new ArrayList<>();
    private CoreRig rig;
    private CommandSender.Dispatch dispatch;
    private boolean write;
    private Permit permit;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        Path busy = Files.writeString(folder.resolve("busy.yaml"), "retn: [{code: 23, text: Busy, effect: busy}]");
        rig = new CoreRig("catalogue.files: '" + busy + "'");
    }

    @ParameterizedTest
    @CsvSource({
        "RETN=0, pay SUCCEEDED",
        "RETN=1003, pay FAILED",
        "RETN=27, pay UNKNOWN SMP_ERROR",
        "RETN=42, pay UNKNOWN SMP_ERROR",
        "DESC=x, pay UNKNOWN BAD_ACK"
    })
    void aWritesAckEndsItWhateverItSays(String ack, String outcome) {
        dispatch(topUp("pay", ALICE));

        send().answer(ack);

        assertThat(heard).containsExactly(outcome);
        assertThat(rig.count("smoi.smp.duration")).isOne();
    }

    @ParameterizedTest
    @CsvSource({"true, TIMEOUT", "false, LINK_LOST"})
    void aWriteWithoutAnAnswerIsNeverSentAgainAndItsLateAckIsPassedOn(boolean timedOut, String code) {
        dispatch(topUp("pay", ALICE));
        ScriptedSmp.Send send = send();

        send.listener().unanswered(timedOut, true);
        send.listener().late(List.of(send.message("RETN=1003")));

        assertThat(heard).containsExactly("pay UNKNOWN " + code, "late pay FAILED");
    }

    @Test
    void aReadIsSentFiveTimesAtMost() {
        dispatch(query("look"));

        send().answer("RETN=27");
        IntStream.range(0, 4).forEach(i -> send().listener().unanswered(false, true));

        assertThat(heard).containsExactly("again 0", "again 0", "again 0", "again 0", "look UNKNOWN LINK_LOST");
    }

    @Test
    void aBusyCodeDoublesThePauseUpToALimit() {
        dispatch(topUp("pay", ALICE));

        IntStream.range(0, 8).forEach(i -> send().answer("RETN=23"));
        send().listener().notSent();

        assertThat(heard)
                .containsExactly(
                        "again 50",
                        "again 100",
                        "again 200",
                        "again 400",
                        "again 800",
                        "again 1600",
                        "again 3200",
                        "again 3200",
                        "again 0");
        assertThat(rig.count("smoi.smp.busy")).isEqualTo(8);
        assertThat(rig.smp.sickness()).isEmpty();
        rig.smp.tick();
        assertThat(rig.smp.limit()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void fiveUnknownWritesOpenTheBreakerWhoseProbeAsksForTheLastSubscriber(boolean answered) {
        for (int i = 0; i < 5; i++) {
            dispatch(topUp("pay", BOB));
            if (answered) {
                send().answer("RETN=36");
            } else {
                send().listener().unanswered(true, false);
            }
        }

        assertThat(rig.smp.sickness()).get().asString().contains(answered ? "RETN=36" : "no ACK");
        assertThat(rig.transport.last().command().name()).isEqualTo(CoreRig.QUERY);
        assertThat(rig.transport.last().command().params().get("MSISDN")).isEqualTo(Value.text(BOB));
    }

    @Test
    void aSendEndsWithItsLeaseOrItsDeadlineWhicheverComesFirst() {
        Request hurried = topUp("hurried", ALICE);
        hurried.setDeadline(rig.time.now().plusSeconds(1));

        dispatch(topUp("pay", ALICE));
        assertThat(send().sendBy() - rig.time.nanoTime())
                .isEqualTo(Duration.ofSeconds(3).toNanos());
        dispatch(hurried);
        assertThat(send().sendBy() - rig.time.nanoTime())
                .isEqualTo(Duration.ofSeconds(1).toNanos());
    }

    @Test
    void eachPartButTheLastIsStreamed() {
        Request request = query("look");
        request.setStream(true);
        dispatch(request);
        ScriptedSmp.Send send = send();

        rig.run(() -> send.part("RETN=0"));
        assertThat(heard).containsExactly("part 1");
        rig.run(() -> {
            send.part("RETN=0");
            send.answer("RETN=0");
        });

        assertThat(heard).containsExactly("part 1", "part 2", "look SUCCEEDED");
    }

    private void dispatch(Request request) {
        write = request.getCommand().equals(CoreRig.TOP_UP);
        dispatch = rig.sender().dispatch(rig.admit(request), this);
    }

    /** With a lease that began two seconds ago. */
    private ScriptedSmp.Send send() {
        if (permit != null) {
            permit.release();
        }
        permit = rig.smp
                .lane("route")
                .acquire(
                        new Permit.Holder() {
                            @Override
                            public void granted(Permit granted) {
                                granted.trySend();
                            }

                            @Override
                            public byte[] key() {
                                return BOB.getBytes(UTF_8);
                            }
                        },
                        write);
        dispatch.send(permit, rig.time.nanoTime() - Duration.ofSeconds(2).toNanos());
        return rig.transport.last();
    }

    @Override
    public void streamed(Reply part) {
        heard.add("part " + part.getPart());
    }

    @Override
    public void ended(Reply outcome) {
        heard.add(describe(outcome));
    }

    @Override
    public void endedLate(Reply outcome) {
        heard.add("late " + describe(outcome));
    }

    @Override
    public void sendAgain(Duration pause) {
        heard.add("again " + pause.toMillis());
    }
}
