package example;

import io.smoibridge.caller.Commands;
import io.smoibridge.caller.SmoiCaller;
import io.smoibridge.schemas.Reply;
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

    /** A {@code PENDING} order may have been paid. Ask again with the same order id, and never with a new one. */
    public enum Payment {
        PAID,
        NOT_PAID,
        PENDING
    }

    public record TopUps(SmoiCaller smoi) {
        /** Store the order before you call this. A controller can return the future as it is. */
        public CompletableFuture<Payment> pay(String orderId, String msisdn, long amount) {
            return smoi.send(Commands.topUp(orderId, msisdn, amount)).thenApply(TopUps::payment);
        }

        private static Payment payment(Reply reply) {
            return switch (reply.getStatus()) {
                case SUCCEEDED -> Payment.PAID;
                case FAILED, REJECTED -> Payment.NOT_PAID;
                default -> Payment.PENDING;
            };
        }
    }
}
