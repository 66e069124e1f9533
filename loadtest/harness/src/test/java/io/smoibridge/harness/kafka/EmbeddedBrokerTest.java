package io.smoibridge.harness.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.harness.host.Ports;
import io.smoibridge.harness.stack.Caller;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBrokerTest {
    @TempDir
    Path folder;

    @Test
    void keepsItsPortAndDataOverARestart() {
        try (EmbeddedBroker broker = EmbeddedBroker.in(folder).start();
                Admin admin = broker.admin();
                Caller caller = new Caller(broker.bootstrapServers(), "kept");
                TopicReader reader = new TopicReader(broker.bootstrapServers(), "kept")) {
            TopicMaker.ensure(admin, "kept", 1, Map.of());
            caller.send("key", "before".getBytes(UTF_8));

            broker.stop();
            broker.start();
            caller.send("key", "after".getBytes(UTF_8));

            List<String> values = new ArrayList<>();
            reader.readToEnd(record -> values.add(new String(record.value(), UTF_8)));
            assertThat(values).containsExactly("before", "after");
        }
    }

    @Test
    void namesAPortThatIsTaken() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            BrokerBuilder broker = EmbeddedBroker.in(folder).listen(Ports.LOOPBACK, taken.getLocalPort());

            assertThatThrownBy(broker::start)
                    .hasMessageContaining("Cannot listen on 127.0.0.1:" + taken.getLocalPort());
        }
    }
}
