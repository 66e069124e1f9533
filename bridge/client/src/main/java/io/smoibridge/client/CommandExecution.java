package io.smoibridge.client;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.codec.text.Printable;
import io.smoibridge.codec.text.Spelling;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** A command given by name and plain Java values, with its ACK gathered. A read is sent again if its link failed. */
final class CommandExecution {
    private static final long LONGEST_WAIT = Duration.ofMinutes(1).toNanos();

    private final SmoiClient client;
    private final Catalogue catalogue;
    private final Call call;

    CommandExecution(SmoiClient client, Catalogue catalogue, String command, Map<String, ?> params) {
        CommandSpec spec = find(catalogue, Command.normalise(command));
        Map<String, Value> values = new LinkedHashMap<>();
        params.forEach((name, value) -> values.put(name, value(name, value)));
        this.client = client;
        this.catalogue = catalogue;
        this.call = client.prepare(spec, spec.bind(new Command(spec.name(), values).params()), null);
    }

    Mono<List<Message>> run() {
        return attempt(call.spec().readOnly() ? SmoiClient.MOST_SENDS : 1);
    }

    private Mono<List<Message>> attempt(int sendsLeft) {
        Mono<List<Message>> once = client.send(call, System.nanoTime() + LONGEST_WAIT, null)
                .collect(Gathered::new, Gathered::add)
                .map(gathered -> List.copyOf(gathered.parts));
        if (sendsLeft == 1) {
            return once;
        }
        return once.filter(parts -> !endsSession(parts.get(parts.size() - 1)))
                .onErrorComplete(error -> error instanceof UnansweredException unanswered && unanswered.linkSuspect())
                .switchIfEmpty(Mono.defer(() -> attempt(sendsLeft - 1)));
    }

    private boolean endsSession(Message ack) {
        Integer retn = ack.retn();
        return retn != null
                && retn != 0
                && catalogue.meaning(call.spec().service(), retn).endsSession();
    }

    private static CommandSpec find(Catalogue catalogue, String name) {
        CommandSpec spec = catalogue.find(name);
        if (spec != null) {
            return spec;
        }
        String mend = Spelling.nearest(
                        name,
                        catalogue.commands().stream().map(CommandSpec::name).toList())
                .map(near -> "did you mean " + near + "?")
                .orElse("add it in a catalogue file");
        // What is no name may be a whole command, secrets and all.
        throw new IllegalArgumentException(
                (Command.isName(name) ? name : "the command") + " is not in the catalogue; " + mend);
    }

    private static Value value(String name, @Nullable Object given) {
        if (given instanceof Value value) {
            return value;
        }
        if (given instanceof String
                || given instanceof Integer
                || given instanceof Long
                || given instanceof BigInteger) {
            return Value.text(given.toString());
        }
        if (given instanceof Collection<?> items) {
            return new Value.ValueList(
                    items.stream().map(item -> value(name, item)).toList());
        }
        throw new IllegalArgumentException(
                Printable.excerpt(name) + " must be a String, an integer, a Value or a collection of them");
    }

    private static final class Gathered {
        private final List<Message> parts = new ArrayList<>(1);
        private long weight;

        void add(Message part) {
            weight += AckFlux.weight(part);
            if (weight > AckFlux.UNREAD_LIMIT) {
                throw UnansweredException.overrun();
            }
            parts.add(part);
        }
    }
}
