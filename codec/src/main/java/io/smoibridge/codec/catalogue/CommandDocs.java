package io.smoibridge.codec.catalogue;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a catalogue out for people. */
public final class CommandDocs {
    private CommandDocs() {}

    /** An overview, a section for each command, and the return codes. The top headings are of the second level. */
    public static String markdown(Catalogue catalogue) {
        StringBuilder out = new StringBuilder("## Overview\n\n");
        header(out, "Command", "Kind", "Confirmed", "Does");
        for (CommandSpec command : catalogue.commands()) {
            String anchor =
                    command.name().toLowerCase(Locale.ROOT).replace(' ', '-').replace("/", "");
            row(
                    out,
                    "[`" + command.name() + "`](#" + anchor + ")",
                    command.readOnly() ? "read" : "write",
                    command.confirmed() ? "yes" : "**no**",
                    escape(command.summary()));
        }
        section(out, "Confirmed commands", catalogue, true);
        section(out, "Unconfirmed commands", catalogue, false);
        returnCodes(out, catalogue.meanings());
        return out.toString();
    }

    private static void section(StringBuilder out, String title, Catalogue catalogue, boolean confirmed) {
        List<CommandSpec> commands = catalogue.commands().stream()
                .filter(command -> command.confirmed() == confirmed)
                .toList();
        if (!commands.isEmpty()) {
            out.append("\n## ").append(title).append('\n');
            for (CommandSpec command : commands) {
                command(out, command);
                settling(
                        out,
                        catalogue.tag(command.name()),
                        catalogue.settleRules().get(command.name()));
            }
        }
    }

    private static void command(StringBuilder out, CommandSpec command) {
        out.append("\n### ").append(command.name()).append("\n\n");
        out.append(command.confirmed() ? "" : "**Unconfirmed.** ");
        out.append(command.summary().isEmpty() ? "" : escape(command.summary()) + " ");
        out.append(command.readOnly() ? "A read" : "A write");
        out.append(", under the service `").append(command.service()).append("`.\n");
        if (!command.params().isEmpty()) {
            header(out.append('\n'), "Parameter", "Required", "Takes", "Meaning");
        }
        for (ParamSpec param : command.params()) {
            row(
                    out,
                    "`" + param.name() + "`" + (param.secret() ? " (secret)" : ""),
                    param.required() ? "yes" : "no",
                    escape(param.accepts()),
                    escape(param.summary()));
        }
        if (!command.rules().isEmpty()) {
            out.append('\n').append(escape(String.join(" ", command.rules()))).append('\n');
        }
        if (!command.returns().isEmpty()) {
            out.append("\nReturns ").append(escape(command.returns())).append('\n');
        }
    }

    private static void settling(StringBuilder out, @Nullable WriteTag tag, @Nullable SettleRule rule) {
        if (tag != null) {
            out.append("\nThe bridge puts a tag in `").append(tag.param()).append('`');
            out.append(rule == null ? "" : ", and settles a doubt by asking `" + rule.query() + "`")
                    .append(".\n");
        }
    }

    private static void returnCodes(StringBuilder out, Map<RetnKey, RetnMeaning> meanings) {
        header(out.append("\n## Return codes\n\n"), "RETN", "Service", "Effect", "Ends the session", "Meaning");
        meanings.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(RetnKey.ORDER))
                .forEach(entry -> {
                    RetnKey key = entry.getKey();
                    RetnMeaning meaning = entry.getValue();
                    row(
                            out,
                            Integer.toString(key.code()),
                            key.service().equals(RetnKey.ANY_SERVICE) ? "any" : escape(key.service()),
                            key.code() == 0 ? "" : Element.wordFor(meaning.effect()),
                            meaning.endsSession() ? "yes" : "no",
                            escape(meaning.text()));
                });
    }

    private static void header(StringBuilder out, String... titles) {
        row(out, titles);
        out.append("|---".repeat(titles.length)).append("|\n");
    }

    private static void row(StringBuilder out, String... cells) {
        out.append("| ").append(String.join(" | ", cells)).append(" |\n");
    }

    private static String escape(String text) {
        return text.replaceAll("[\\\\|<\\[*`]", "\\\\$0");
    }
}
