package io.smoibridge.service.tools.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.smoibridge.schemas.Range;
import io.smoibridge.service.config.Configuration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TypedCommandTest {
    private static final Configuration CONFIG = Configuration.parse("""
            kafka.bootstrap.servers: 127.0.0.1:1
            smp: {endpoints: "127.0.0.1:1", user: demo, password: demo}
            catalogue: {files: unconfirmed, allow-uncatalogued: true}
            """, "test", Map.of());

    @Test
    void mmlNumbersBecomeWhatTheyStandFor() {
        TypedCommand typed = TypedCommand.parse("modi pps balance: msisdn=N'0139, incrment=H'1F", CONFIG.rules());

        assertThat(typed.requestParams()).isEqualTo(Map.of("MSISDN", "0139", "INCRMENT", "31"));
    }

    @Test
    void aBatchBecomesAListOfRangesAndNumbers() {
        TypedCommand typed = TypedCommand.parse("CREATE PPS MULTISUB:MSISDN=100&&199&300", CONFIG.rules());

        assertThat(typed.requestParams()).containsEntry("MSISDN", List.of(new Range("100", "199"), "300"));
    }

    @Test
    void aValueThatKafkaWouldChangeIsRefused() {
        assertThatExceptionOfType(RefusedException.class)
                .isThrownBy(() -> TypedCommand.parse("MODI SITE THING:AMOUNT=H'1F", CONFIG.rules())
                        .requestParams())
                .withMessageStartingWith("AMOUNT would reach the SMP in another form");
    }
}
