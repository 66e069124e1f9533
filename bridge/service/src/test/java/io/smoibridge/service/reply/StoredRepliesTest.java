package io.smoibridge.service.reply;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.ledger.Entry;
import org.junit.jupiter.api.Test;

class StoredRepliesTest {

    @Test
    void anOutcomeThatCannotBeReadIsUnknownAndNeverARefusal() {
        ReplySubject subject = new ReplySubject("id", "MODI PPS BALANCE", new Source("requests", 0, 7L));
        byte[] ofAnotherVersion = Wire.REPLY.avro(subject.blank(Status.SUCCEEDED));
        ofAnotherVersion[2]++;
        ClaimMetadata stamp = new ClaimMetadata(1, 2, new Digest(3, 4), 7, 5);

        Reply reply = StoredReplies.read(new Entry.Outcome("id", stamp, ofAnotherVersion), subject);

        assertThat(reply.getStatus()).isEqualTo(Status.UNKNOWN);
        assertThat(reply.getError().getCode()).isEqualTo("UNREADABLE_OUTCOME");
    }
}
