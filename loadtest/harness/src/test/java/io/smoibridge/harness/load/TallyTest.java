package io.smoibridge.harness.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TallyTest {
    private static final byte[] KEY = "013900000001".getBytes(UTF_8);

    private final Tally tally = new Tally();

    @Test
    void aSecondReplyAndAMissingOneDoNotCancelOut() {
        tally.add(0, KEY, about("013900000001"));
        tally.add(0, KEY, about("013900000001"));

        assertThat(tally.counts(2, 0)).isEqualTo(new Counts(2, 0, 1, 0, 1, 1, 0));
    }

    @Test
    void aReplyMayChangeTheNumbersPrefixButNotItsSubscriber() {
        tally.add(0, KEY, about("8613900000001"));
        assertThat(tally.counts(1, 0).misdirected()).isZero();

        tally.add(1, KEY, about("013900000002"));
        assertThat(tally.counts(2, 0).misdirected()).isOne();
    }

    @Test
    void endlessKindsOfErrorAreCountedInBoundedRoom() {
        for (int i = 0; i < 1_000; i++) {
            tally.add(i, KEY, reply(Status.FAILED).setRetn(i).build());
        }

        assertThat(tally.errors()).hasSize(51).first().isEqualTo(new Outcome("other", 950, ""));
    }

    private static Reply about(String msisdn) {
        return reply(Status.SUCCEEDED)
                .setRows(List.of(Map.of("MSISDN", msisdn)))
                .build();
    }

    private static Reply.Builder reply(Status status) {
        return Reply.newBuilder().setStatus(status).setSource(new Source("requests", 0, 0L));
    }
}
