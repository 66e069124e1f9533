package io.smoibridge.service.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.KafkaConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.junit.jupiter.api.Test;

class OutageLoggerTest {
    @Test
    void aSilentKafkaIsNamedByItsAddressAndNotByTheClientsCall() throws IOException {
        Logger log = new LoggerContext().getLogger("outage");
        ListAppender<ILoggingEvent> lines = new ListAppender<>();
        lines.start();
        log.addAppender(lines);
        log.setLevel(Level.INFO);
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            String address = "127.0.0.1:" + silent.getLocalPort();
            KafkaConfig kafka = Configuration.parse("""
                    kafka: {bootstrap.servers: "%s"}
                    smp: {endpoints: ["127.0.0.1:1"], user: demo, password: demo}
                    """.formatted(address), "bridge.yaml", Map.of())
                    .cluster()
                    .kafka();
            OutageLogger outage = OutageLogger.reachingKafka(log, kafka);

            Throwable timeout = askInVain(kafka);
            outage.failed(timeout);
            outage.failed(timeout);

            assertThat(outage.problem()).contains("Reaching Kafka at " + address + " fails: no answer in time");
            assertThat(lines.list)
                    .singleElement()
                    .extracting(ILoggingEvent::getFormattedMessage)
                    .asString()
                    .contains(address, "advertised.listeners")
                    .doesNotContain("Call");
        }
    }

    private static Throwable askInVain(KafkaConfig kafka) {
        Admin admin = new KafkaClients(kafka).admin();
        try {
            return catchThrowable(() -> admin.listConsumerGroupOffsets(
                            kafka.groupId(), new ListConsumerGroupOffsetsOptions().timeoutMs(50))
                    .all()
                    .get());
        } finally {
            admin.close(Duration.ZERO);
        }
    }
}
