package example;

import io.smoibridge.caller.Commands;
import io.smoibridge.caller.SmoiCaller;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** One caller for the application, which Spring closes at shutdown, and a service that uses it. */
@Configuration
public class TopUpConfiguration {
    @Bean
    SmoiCaller smoiCaller(@Value("${spring.kafka.bootstrap-servers}") String brokers) {
        return SmoiCaller.connect(brokers);
    }

    @Bean
    TopUps topUps(SmoiCaller smoi) {
        return new TopUps(smoi);
    }

    /** A {@code PENDING} order may have been paid. Ask again with the same order id, never a new one, and only within 24 h of the first try. */
    public enum Payment {
        PAID,
        NOT_PAID,
        PENDING
    }

    public record TopUps(SmoiCaller smoi) {
        /** Store the order before you call this. A controller can return the future as it is. */
        public CompletableFuture<Payment> pay(String orderId, String msisdn, long amount) {
            Request topUp = Commands.topUp(orderId, msisdn, amount);
            return smoi.send(topUp).thenCompose(reply -> switch (reply.getStatus()) {
                case SUCCEEDED -> CompletableFuture.completedFuture(Payment.PAID);
                case FAILED, REJECTED -> CompletableFuture.completedFuture(refused(reply));
                default ->
                    smoi.verdict(topUp, Duration.ofSeconds(10))
                            .thenApply(verdict -> verdict.map(TopUps::settled).orElse(Payment.PENDING));
            });
        }

        private static Payment refused(Reply reply) {
            if (reply.getError() != null && reply.getError().getCode().equals("ID_REUSED")) {
                throw new IllegalArgumentException("Another top-up has the order id " + reply.getRequestId());
            }
            return Payment.NOT_PAID;
        }

        private static Payment settled(Doubt doubt) {
            return doubt.getState() == DoubtState.APPLIED ? Payment.PAID : Payment.NOT_PAID;
        }
    }
}
