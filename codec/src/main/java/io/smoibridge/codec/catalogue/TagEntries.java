package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.catalogue.WriteTag.Content;
import io.smoibridge.codec.catalogue.WriteTag.IfGiven;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the {@code tag} of one command in a catalogue file. */
final class TagEntries {
    private TagEntries() {}

    static WriteTag read(Element entry, CommandSpec write, Set<String> secretNames) {
        entry.withKeys("param", "with", "if-given", "when");
        if (write.readOnly()) {
            throw entry.problem(write.name() + " is a read, and only a write has a tag; remove it");
        }
        Element name = entry.get("param");
        ParamSpec param = CommandEntries.param(name, name.text(), write);
        Domain domain = param.domain();
        if (domain.type() != ParamType.TEXT || !domain.choices().isEmpty() || !param.isSingle()) {
            throw name.problem(param + " cannot hold a tag; choose a parameter that takes any single text");
        }
        if (secretNames.contains(param.name())) {
            throw name.problem(param + " is secret, so a doubt would not show the tag; choose another parameter");
        }
        Element with = entry.get("with");
        Content content = with.isPresent() ? with.choice(Content.values()) : Content.TOKEN;
        if (content != Content.REQUEST_ID && domain.max() < WriteTag.TOKEN_LENGTH) {
            throw name.problem(param + " is too short for a token of " + WriteTag.TOKEN_LENGTH + " characters");
        }
        Map<ParamSpec, List<String>> when = new LinkedHashMap<>();
        for (Element condition : entry.get("when").entries()) {
            ParamSpec subject = CommandEntries.param(condition, condition.key(), write);
            when.put(subject, CommandEntries.conditionValues(condition, subject));
        }
        if (when.isEmpty() && write.mayForbid(param.name())) {
            throw name.problem("a rule of " + write + " forbids " + param
                    + " in some writes; say which ones get the tag, such as when: {TYPE: 1}");
        }
        Element ifGiven = entry.get("if-given");
        return new WriteTag(
                write,
                param.name(),
                content,
                ifGiven.isPresent() ? ifGiven.choice(IfGiven.values()) : IfGiven.KEEP,
                when);
    }
}
