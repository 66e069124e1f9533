package io.smoibridge.service.kafka;

import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import reactor.core.Disposable;
import reactor.core.scheduler.Schedulers;

class RegistryWaitTest {
    @Test
    void anOutageIsNoProblemOnceNothingWaitsForItsEnd() throws IOException {
        // With no handler, it answers 404 to everything.
        HttpServer proxy = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        proxy.start();
        URI url = URI.create("http://127.0.0.1:" + proxy.getAddress().getPort());
        RegistrySettings settings = new RegistrySettings(List.of(url), null, null, null, true);

        try (RecordFormats formats = RecordFormats.waiting(settings, Schedulers.single())) {
            Disposable question =
                    formats.encoding(Format.REGISTRY, "replies", Wire.REPLY).subscribe();
            await().atMost(Duration.ofMinutes(1)).until(() -> formats.problem().isPresent());

            question.dispose();

            await().atMost(Duration.ofSeconds(30)).until(() -> formats.problem().isEmpty());
        } finally {
            proxy.stop(0);
        }
    }
}
