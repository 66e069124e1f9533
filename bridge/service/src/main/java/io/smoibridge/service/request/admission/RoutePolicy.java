package io.smoibridge.service.request.admission;

import static java.util.Objects.requireNonNull;

import io.smoibridge.client.CommandTooLargeException;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.catalogue.InvalidCommandException;
import io.smoibridge.codec.catalogue.WriteTag;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.codec.text.Printable;
import io.smoibridge.codec.text.Spelling;
import io.smoibridge.schemas.Range;
import io.smoibridge.service.config.CommandRules;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.Refusal;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.smp.SmpTransport;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** What one route may ask of the SMP. Every method that can say no throws a {@link Refusal}. */
public final class RoutePolicy {

    private final Route route;
    private final Catalogue catalogue;
    private final boolean allowUncatalogued;
    private final Smp smp;
    private final Map<String, CommandSpec> allowed = new HashMap<>();

    public RoutePolicy(Route route, CommandRules config, Smp smp) {
        this.route = route;
        this.catalogue = config.catalogue();
        this.allowUncatalogued = config.allowUncatalogued();
        this.smp = smp;
        catalogue.commands().stream()
                .filter(spec -> route.allow().matches(spec.name()))
                .forEach(spec -> allowed.put(spec.name(), spec));
    }

    public Route route() {
        return route;
    }

    /** Whatever the catalogue does not mark as read-only. */
    public boolean isWrite(String command) {
        return isWrite(catalogue, command);
    }

    public static boolean isWrite(Catalogue catalogue, String command) {
        CommandSpec spec = catalogue.find(command);
        return spec == null || !spec.readOnly();
    }

    CommandSpec allowed(String command) {
        CommandSpec spec = allowed.get(command);
        if (spec != null) {
            return spec;
        }
        String shown = "The command '" + Printable.excerpt(command) + "'";
        if (catalogue.find(command) == null && !allowUncatalogued) {
            String mend = Spelling.nearest(command, allowed.keySet())
                    .map(near -> " Did you mean " + near + "?")
                    .orElse(" `smoi-bridge commands` lists those that are.");
            throw new Refusal(ErrorCode.NOT_ALLOWED, shown + " is not in the catalogue." + mend);
        }
        if (!route.allow().matches(command)) {
            throw new Refusal(ErrorCode.NOT_ALLOWED, shown + " is not on the allow list of " + route.requests() + ".");
        }
        try {
            return CommandSpec.uncatalogued(command);
        } catch (InvalidCommandException e) {
            throw refusal(ErrorCode.NOT_ALLOWED, e);
        }
    }

    public static Command bind(CommandSpec spec, Map<String, Object> params) {
        Map<String, Value> given = new LinkedHashMap<>();
        params.forEach((name, value) -> given.put(name, toValue(value)));
        try {
            return spec.bind(given);
        } catch (InvalidCommandException | MmlException e) {
            throw refusal(ErrorCode.INVALID, e);
        }
    }

    /** With the tag that the catalogue gives this command, if any. */
    Command tagged(Command command, String requestId, ConsumerRecord<?, ?> record) {
        WriteTag tag = catalogue.tag(command.name());
        if (tag == null) {
            return command;
        }
        try {
            return tag.apply(command, route.requests(), requestId, (record.timestamp() << 20) + record.offset());
        } catch (InvalidCommandException e) {
            throw refusal(ErrorCode.INVALID, e);
        }
    }

    private static Value toValue(Object value) {
        if (value instanceof List<?> items) {
            return new Value.ValueList(items.stream().map(RoutePolicy::toValue).toList());
        }
        if (value instanceof Range range) {
            return new Value.Range(toValue(range.getFrom()), toValue(range.getTo()));
        }
        return Value.text(value.toString());
    }

    SmpTransport.PreparedCommand prepare(CommandSpec spec, Command command) {
        try {
            return smp.prepare(spec, command, route.terminal());
        } catch (CommandTooLargeException e) {
            throw refusal(ErrorCode.TOO_LARGE, e);
        } catch (MmlException e) {
            throw refusal(ErrorCode.INVALID, e);
        }
    }

    String describe(Command command) {
        return catalogue.secrets().describe(command);
    }

    private static Refusal refusal(ErrorCode code, RuntimeException cause) {
        return new Refusal(code, requireNonNull(cause.getMessage()));
    }
}
