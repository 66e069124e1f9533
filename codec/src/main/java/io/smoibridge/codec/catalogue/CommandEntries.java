package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.mml.Command;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@code commands} section of a catalogue file. */
final class CommandEntries {
    private CommandEntries() {}

    static Collection<CommandSpec> read(Element section, Map<String, CommandSpec> earlier) {
        Map<String, CommandSpec> commands = new LinkedHashMap<>();
        for (Element entry : section.entries()) {
            if (Settling.isAddition(entry)) {
                continue;
            }
            CommandSpec known = earlier.get(Command.normalise(entry.key()));
            CommandSpec command = known != null && LimitEntries.onlyNarrows(entry, known)
                    ? LimitEntries.narrow(entry, known)
                    : command(entry);
            if (commands.put(command.name(), command) != null) {
                throw entry.problem(command.name() + " is given twice; keep one");
            }
        }
        return commands.values();
    }

    static String service(Element element) {
        String service = Command.normalise(element.text());
        if (!service.matches("[A-Z0-9_/-]{1,8}")) {
            throw element.problem("service must be 1 to 8 ASCII letters and digits, such as PPS");
        }
        return service;
    }

    private static CommandSpec command(Element entry) {
        String name = Command.normalise(entry.key());
        String problem = CommandSpec.problemWithName(name);
        if (problem != null) {
            throw entry.problem(problem);
        }
        entry.withKeys(
                "summary",
                "service",
                "read-only",
                "confirmed",
                "params",
                "rules",
                "returns",
                "tag",
                "settle",
                SiteNames.KEY);
        Map<String, ParamSpec> params = ParamEntries.read(entry.get("params"));
        List<Rule> rules = entry.get("rules").items().stream()
                .map(rule -> rule(rule, params))
                .toList();
        return new CommandSpec(
                name,
                entry.get("service").isPresent() ? service(entry.get("service")) : CommandSpec.impliedService(name),
                entry.get("read-only").flag(false),
                new CommandSpec.Description(
                        entry.get("summary").prose(""),
                        entry.get("returns").prose(""),
                        entry.get("confirmed").flag(false)),
                new Signature(List.copyOf(params.values()), rules));
    }

    private static Rule rule(Element entry, Map<String, ParamSpec> params) {
        entry.withKeys("when", "unless", "require", "forbid");
        boolean negated = entry.get("unless").isPresent();
        Collection<Element> conditions = entry.get(negated ? "unless" : "when").entries();
        if (conditions.size() != 1 || (negated && entry.get("when").isPresent())) {
            throw entry.problem("a rule needs either when or unless, with one parameter, such as when: {TYPE: 1}");
        }
        Element condition = conditions.iterator().next();
        ParamSpec subject = param(condition, condition.key(), params);
        List<String> values = conditionValues(condition, subject);
        List<String> require = names(entry.get("require"), params);
        List<String> forbid = names(entry.get("forbid"), params);
        if (require.isEmpty() && forbid.isEmpty()) {
            throw entry.problem("the rule does nothing; add require or forbid");
        }
        return new Rule(subject, values, negated, require, forbid);
    }

    static List<String> conditionValues(Element condition, ParamSpec subject) {
        List<String> values = ParamEntries.values(condition, subject.domain());
        if (!subject.isSingle() || subject.secret() || values.isEmpty()) {
            throw condition.problem("a rule must give values of a parameter that is no list, range or secret");
        }
        return values;
    }

    static ParamSpec param(Element place, String name, CommandSpec command) {
        Map<String, ParamSpec> params = new LinkedHashMap<>();
        command.params().forEach(param -> params.put(param.name(), param));
        return param(place, name, params);
    }

    private static List<String> names(Element list, Map<String, ParamSpec> params) {
        return list.items().stream()
                .map(item -> param(item, item.text(), params).name())
                .toList();
    }

    private static ParamSpec param(Element place, String name, Map<String, ParamSpec> params) {
        ParamSpec param = params.get(Command.normalise(name));
        if (param == null) {
            throw place.unknown("parameter", name, params.keySet());
        }
        return param;
    }
}
