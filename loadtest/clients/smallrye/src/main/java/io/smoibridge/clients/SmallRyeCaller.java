package io.smoibridge.clients;

import io.smallrye.reactive.messaging.kafka.KafkaRecord;
import io.smallrye.reactive.messaging.kafka.reply.KafkaRequestReply;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import jakarta.inject.Inject;
import org.eclipse.microprofile.reactive.messaging.Channel;

/** Sends each request through SmallRye's request-reply emitter, and prints its reply. Arguments: BROKER KEY REQUEST... */
@ApplicationScoped
public class SmallRyeCaller {
    @Inject
    @Channel("smoi")
    KafkaRequestReply<String, String> smoi;

    public static void main(String[] args) {
        System.setProperty("mp.messaging.connector.smallrye-kafka.bootstrap.servers", args[0]);
        try (SeContainer container = SeContainerInitializer.newInstance().initialize()) {
            SmallRyeCaller caller = container.select(SmallRyeCaller.class).get();
            for (int i = 2; i < args.length; i++) {
                System.out.println("reply " + caller.ask(args[1], args[i]));
            }
        }
        System.exit(0); // Vert.x leaves threads running.
    }

    String ask(String key, String request) {
        return smoi.request(KafkaRecord.of(key, request)).await().indefinitely().getPayload();
    }
}
