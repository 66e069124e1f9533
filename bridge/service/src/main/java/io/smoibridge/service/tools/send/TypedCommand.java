package io.smoibridge.service.tools.send;

import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.catalogue.InvalidCommandException;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.codec.text.Spelling;
import io.smoibridge.schemas.Range;
import io.smoibridge.service.config.CommandRules;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A command that an operator typed, checked against the catalogue before it goes anywhere. */
public record TypedCommand(CommandSpec spec, Command command) {

    /** Throws {@link RefusedException} if the text is not a command that the configuration allows. */
    public static TypedCommand parse(String mml, CommandRules config) {
        try {
            Command typed = MmlParser.parseCommand(mml);
            CommandSpec spec = specOf(typed.name(), config);
            return new TypedCommand(spec, spec.bind(typed.params()));
        } catch (MmlException | InvalidCommandException e) {
            throw new RefusedException(String.valueOf(e.getMessage()));
        }
    }

    /** The parameters as a request carries them, which is as text without MML's types. */
    Map<String, Object> requestParams() {
        Map<String, Object> params = new LinkedHashMap<>();
        Map<String, Value> asTheBridgeReadsThem = new LinkedHashMap<>();
        command.params().forEach((name, value) -> {
            params.put(name, plain(value));
            asTheBridgeReadsThem.put(name, untyped(value));
        });
        spec.bind(asTheBridgeReadsThem).params().forEach((name, value) -> {
            if (!value.equals(command.params().get(name))) {
                throw new RefusedException(name + " would reach the SMP in another form than it was typed; put it in"
                        + " quotes, give its type in a catalogue file, or use --direct");
            }
        });
        return params;
    }

    private static CommandSpec specOf(String name, CommandRules config) {
        CommandSpec known = config.catalogue().find(name);
        if (known != null) {
            return known;
        }
        // This comes first, as it has the better words for LOGIN and LOGOUT.
        CommandSpec unknown = CommandSpec.uncatalogued(name);
        if (config.allowUncatalogued()) {
            return unknown;
        }
        List<String> names =
                config.catalogue().commands().stream().map(CommandSpec::name).toList();
        throw new RefusedException(name + " is not in the catalogue; "
                + Spelling.nearest(name, names)
                        .map(near -> "did you mean " + near + "?")
                        .orElse("'smoi-bridge commands' lists what is"));
    }

    private static Object plain(Value value) {
        if (value instanceof Value.ValueList list) {
            return list.items().stream().map(TypedCommand::plain).toList();
        }
        return value instanceof Value.Range range ? new Range(first(range.from()), first(range.to())) : first(value);
    }

    private static Value untyped(Value value) {
        if (value instanceof Value.ValueList list) {
            return new Value.ValueList(
                    list.items().stream().map(TypedCommand::untyped).toList());
        }
        return value instanceof Value.Range range
                ? new Value.Range(untyped(range.from()), untyped(range.to()))
                : Value.text(first(value));
    }

    private static String first(Value value) {
        if (value instanceof Value.ValueList list) {
            return first(list.items().get(0));
        } else if (value instanceof Value.Range range) {
            return first(range.from());
        } else if (value instanceof Value.Bare bare) {
            return bare.text().startsWith("N'") ? bare.text().substring(2) : bare.text();
        }
        return ((Value.Text) value).text();
    }
}
