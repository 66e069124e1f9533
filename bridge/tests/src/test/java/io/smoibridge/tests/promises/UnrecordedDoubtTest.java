package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.doubts.DoubtRecords;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.simulator.Fault;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.operator.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class UnrecordedDoubtTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final Tools tools = Tools.of(rig);

    @Test
    void aRowThatAnUnrecordedWriteMayHaveMadeHoursAfterItsRequestSettlesNoDoubt() throws IOException {
        rig.startBridge();
        rig.smp().faults().next(1, Fault.refuse(27));
        assertThat(rig.ask(Requests.topUp("refused", ALICE, 5)).getStatus()).isEqualTo(Status.UNKNOWN);
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        openUnrecorded("lost", now.minus(Duration.ofHours(20)));
        rig.doubts().await(2);
        Path log = Files.writeString(
                Files.createDirectories(tools.folder()).resolve("log.csv"), "Time,Number\n" + now + "," + ALICE);

        assertThat(tools.run(
                                "doubts",
                                "reconcile",
                                log.toString(),
                                "--command=" + Requests.TOP_UP,
                                "--cause=SMP_ERROR",
                                "--match=MSISDN=Number",
                                "--only-bridge",
                                "--only-successes",
                                "--time-column=Time",
                                "--time-format=yyyy-MM-dd'T'HH:mm:ssX",
                                "--zone=UTC")
                        .expect(0)
                        .out())
                .containsPattern("refused +OPEN +Line 2 could belong to lost");
        assertThat(tools.run("find", "lost").expect(0).out()).contains("may have been sent at");
    }

    private void openUnrecorded(String id, Instant dated) {
        DoubtRecords records = new DoubtRecords(rig.names().doubts(), Encoding.JSON);
        ClaimMetadata stamp = new ClaimMetadata(0, dated.toEpochMilli(), new Digest(0, 0), 99, dated.toEpochMilli());
        Entry.Claim claim = new Entry.Claim(
                id, stamp, ALICE, Requests.TOP_UP, Requests.TOP_UP + ":MSISDN=" + ALICE + ",INCRMENT=5");
        Reply unknown = Reply.newBuilder()
                .setStatus(Status.UNKNOWN)
                .setError(new ReplyError(ErrorCode.UNRECORDED.name(), ""))
                .setSource(new Source(rig.names().requests(), 0, stamp.offset()))
                .build();
        rig.caller(rig.names().doubts()).send(records.opening(claim, unknown, true));
    }
}
