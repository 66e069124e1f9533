package io.smoibridge.tests.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import io.smoibridge.tests.fixture.Seen;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class NotifyTest {
    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void aRechargesNotifyIsPublishedUnderItsSubscriberAndWithoutItsPin() {
        rig.settings().set("notifications.mask-secrets", true);
        rig.startBridge();
        String msisdn = Simulator.msisdn(3);

        Reply reply = rig.ask(Requests.of(
                "recharge",
                "CHGTRIG CHRG ACNT",
                Map.of("MSISDN", msisdn, "CHRGTYPE", "3", "CARDPIN", Simulator.voucherPin(0))));

        assertThat(reply.getStatus()).isEqualTo(Status.SUCCEEDED);
        Seen<Notification> seen = rig.notifications().awaitRecord(any -> true);
        assertThat(seen.key()).isEqualTo(msisdn);
        assertThat(seen.value().getCommand()).isEqualTo("CHGTRIG CHRG ACNT");
        assertThat(seen.value().getParams())
                .containsEntry("NEWBALANCE", String.valueOf(Simulator.openingBalance(3) + Simulator.voucherValue(0)));

        rig.smp().sendNotify("ALARM PPS CARD: MSISDN=" + msisdn + ", CARDPIN=" + Simulator.voucherPin(0));
        Notification masked =
                rig.notifications().await(each -> each.getCommand().equals("ALARM PPS CARD"));
        assertThat(masked.getParams()).containsEntry("CARDPIN", "***");
        assertThat(masked.toString()).doesNotContain(Simulator.voucherPin(0));
    }

    @Test
    void unaskedNotifiesKeepTheirOrderTablesAndText() {
        rig.startBridge();
        Instant start = Instant.now().minusMillis(1);

        for (int i = 0; i < 100; i++) {
            assertThat(rig.smp().sendNotify("ALARM PPS LOWBAL: MSISDN=13900000001, LEFT=" + i))
                    .isTrue();
        }
        assertThat(rig.smp().sendNotify("ALARM PPS DISKS: ATTR=DISK&FREE, RESULT=\"a|1|&b|2|\""))
                .isTrue();

        List<Notification> all = rig.notifications().await(101);
        assertThat(all).hasSize(101).allSatisfy(each -> assertThat(each.getReceivedAt())
                .isBetween(start, Instant.now()));
        assertThat(all.stream()
                        .filter(each -> each.getCommand().equals("ALARM PPS LOWBAL"))
                        .map(each -> Integer.valueOf(each.getParams().get("LEFT"))))
                .containsExactlyElementsOf(IntStream.range(0, 100).boxed().toList());
        Seen<Notification> table = rig.notifications()
                .awaitRecord(each -> each.value().getCommand().equals("ALARM PPS DISKS"));
        assertThat(table.key()).isNull();
        assertThat(table.value().getRows())
                .containsExactly(Map.of("DISK", "a", "FREE", "1"), Map.of("DISK", "b", "FREE", "2"));
    }
}
