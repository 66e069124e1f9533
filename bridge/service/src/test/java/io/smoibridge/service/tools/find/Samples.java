package io.smoibridge.service.tools.find;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.config.Configuration;
import java.util.Map;

final class Samples {
    static final Configuration CONFIG = Configuration.parse("""
            kafka: {bootstrap.servers: "127.0.0.1:1"}
            smp: {endpoints: ["127.0.0.1:1"], user: demo, password: demo}
            """, "bridge.yaml", Map.of());

    private Samples() {}

    static Reply.Builder reply(String id, long offset) {
        return Reply.newBuilder().setRequestId(id).setStatus(Status.FAILED).setSource(new Source("r", 0, offset));
    }
}
