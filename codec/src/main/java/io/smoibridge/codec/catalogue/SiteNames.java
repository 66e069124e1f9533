package io.smoibridge.codec.catalogue;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What a site calls commands and parameters, where that differs from the catalogue. The entries are kept and read again
 * after each file, since a later file may replace a command that they rest on.
 *
 * @param entries each {@code sent-as}, by its command
 */
record SiteNames(String loginService, Map<String, Element> entries, Map<String, Renaming> renamings) {
    static final String KEY = "sent-as";
    static final SiteNames NONE = new SiteNames("SRVM", Map.of(), Map.of());

    private static final String LOGIN = "LOGIN";
    private static final String LOGOUT = "LOGOUT";

    record Renaming(String command, Map<String, String> params) {
        String param(String name) {
            return params.getOrDefault(name, name);
        }
    }

    SiteNames with(Element file, Map<String, CommandSpec> commands) {
        Map<String, Element> allEntries = new LinkedHashMap<>(entries);
        for (Element entry : file.get("commands").entries()) {
            if (entry.get(KEY).isPresent()) {
                allEntries.put(Command.normalise(entry.key()), entry.get(KEY));
            }
        }
        Map<String, Renaming> all = new HashMap<>(renamings);
        commands.forEach((name, command) -> {
            Element entry = allEntries.get(name);
            if (entry != null) {
                all.put(name, renaming(entry, command));
            }
        });
        allEntries.forEach((name, entry) -> requireSameKind(entry, name, commands, all));
        Element login = file.get("login").withKeys("service", "params");
        if (login.get("params").isPresent()) {
            Map<String, String> params = params(login.get("params"), List.of("USER", "PSWD"));
            all.put(LOGIN, new Renaming(LOGIN, params));
            all.put(LOGOUT, new Renaming(LOGOUT, params));
        }
        return new SiteNames(
                login.get("service").isPresent() ? CommandEntries.service(login.get("service")) : loginService,
                allEntries,
                all);
    }

    Command apply(Command command) {
        Renaming renaming = renamings.get(command.name());
        if (renaming == null) {
            return command;
        }
        Map<String, Value> params = new LinkedHashMap<>();
        command.params().forEach((name, value) -> params.put(renaming.param(name), value));
        return new Command(renaming.command(), params);
    }

    /** The site's own names for the password and for these parameters. */
    Stream<String> namesFor(Set<String> secrets) {
        return renamings.values().stream()
                .flatMap(renaming -> renaming.params().entrySet().stream())
                .filter(name -> name.getKey().equals("PSWD") || secrets.contains(name.getKey()))
                .map(Map.Entry::getValue);
    }

    private static Renaming renaming(Element entry, CommandSpec command) {
        entry.withKeys("name", "params");
        String name = Command.normalise(entry.get("name").prose(command.name()));
        String problem = CommandSpec.problemWithName(name);
        if (problem != null) {
            throw entry.get("name").problem(problem);
        }
        return new Renaming(
                name,
                params(
                        entry.get("params"),
                        command.params().stream().map(ParamSpec::name).toList()));
    }

    private static Map<String, String> params(Element section, List<String> known) {
        Map<String, String> renamed = new HashMap<>();
        for (Element entry : section.entries()) {
            String own = Command.normalise(entry.key());
            String sites = Command.normalise(entry.text());
            if (!known.contains(own)) {
                throw entry.unknown("parameter", entry.key(), known);
            }
            if (!Command.isParameterName(sites)) {
                throw entry.problem(ParamEntries.notAName(entry.text()));
            }
            renamed.put(own, sites);
        }
        if (known.stream()
                        .map(name -> renamed.getOrDefault(name, name))
                        .distinct()
                        .count()
                < known.size()) {
            throw section.problem("two parameters would be sent under one name; give each its own");
        }
        return renamed;
    }

    /** A read is sent again when its link fails, and is never claimed. */
    private static void requireSameKind(
            Element entry, String name, Map<String, CommandSpec> commands, Map<String, Renaming> renamings) {
        UnaryOperator<String> sent =
                own -> renamings.getOrDefault(own, new Renaming(own, Map.of())).command();
        boolean readOnly = requireNonNull(commands.get(name)).readOnly();
        for (CommandSpec other : commands.values()) {
            if (other.readOnly() != readOnly && sent.apply(other.name()).equals(sent.apply(name))) {
                throw entry.problem(name + " would be sent under the same name as " + other.name()
                        + ", and only one of them is read-only");
            }
        }
    }
}
