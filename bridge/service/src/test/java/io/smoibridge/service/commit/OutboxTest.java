package io.smoibridge.service.commit;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.CoreRig;
import io.smoibridge.service.ledger.InMemoryLedger;
import io.smoibridge.service.ledger.PartitionLedger;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OutboxTest {

    private final CoreRig rig = new CoreRig();
    private PartitionLedger.ClaimGroup claims;

    @BeforeEach
    void takeOver() {
        rig.takeOver(rig.claims);
    }

    @Test
    void anyLedgerEntryOrRecordIsEnoughToStartATransaction() {
        rig.run(() -> claims = rig.outbox.claim(InMemoryLedger.claim("pay")));
        assertThat(rig.ledger.entries()).containsExactly("Claim pay");
        rig.run(() -> rig.outbox.endClaim(claims, InMemoryLedger.outcome("pay")));
        assertThat(rig.ledger.entries()).endsWith("Conclusion pay");
        rig.run(() -> rig.outbox.correct(InMemoryLedger.outcome("pay")));
        assertThat(rig.ledger.entries()).endsWith("Outcome pay");
        rig.run(() -> rig.outbox.add(new ProducerRecord<>("topic", new byte[1])));
        assertThat(rig.committed("topic")).hasSize(1);
    }

    @Test
    void eachTransactionHasOneSharedListenerOfItsOwn() {
        List<String> heard = new ArrayList<>();
        PerTransaction<Outbox.CommitListener> shared =
                new PerTransaction<>(rig.outbox, () -> ownedAt -> heard.add("committed"));

        for (int transaction = 1; transaction <= 2; transaction++) {
            rig.run(() -> assertThat(shared.get()).isSameAs(shared.get()));
            assertThat(heard).hasSize(transaction);
        }
    }
}
