package io.smoibridge.service.doubts;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Source;
import io.smoibridge.service.config.Configuration;
import java.time.Instant;
import java.util.Map;

/** Doubts about writes that were sent with the bundled rules loaded. */
final class Doubts {
    static final Instant SENT_AT = Instant.parse("2030-01-31T12:00:00Z");
    static final String TOP_UP = "MODI PPS BALANCE:MSISDN=139,INCRMENT=500,COMMENT=gift";

    private Doubts() {}

    static Configuration config(String settle) {
        return Configuration.parse("""
                kafka: {bootstrap.servers: "127.0.0.1:1"}
                smp: {endpoints: ["127.0.0.1:1"], user: demo, password: demo}
                catalogue: {files: [unconfirmed-log]}
                settle: {%s}
                """.formatted(settle), "bridge.yaml", Map.of());
    }

    static Inquiry inquiry(Doubt doubt, Instant openedAt, Configuration config) {
        return Inquiry.of(doubt, openedAt, config.rules().catalogue(), config.settle());
    }

    static Doubt about(String id, String mml) {
        Catalogue catalogue = Catalogue.confirmed().with("unconfirmed-log");
        Command typed = MmlParser.parseCommand(mml);
        Command sent =
                catalogue.tag(typed.name()).apply(catalogue.find(typed.name()).bind(typed.params()), "requests", id, 1);
        return Doubt.newBuilder()
                .setRequestId(id)
                .setSource(new Source("requests", 0, 1L))
                .setCommand(sent.name())
                .setSent(catalogue.secrets().describe(sent))
                .setSentAt(SENT_AT)
                .setCause("TIMEOUT")
                .setState(DoubtState.OPEN)
                .build();
    }
}
