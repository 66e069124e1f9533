package io.smoibridge.service.tools.commands;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.catalogue.ParamSpec;
import io.smoibridge.service.tools.terminal.Terminal;
import java.util.ArrayList;
import java.util.List;

/** The catalogue laid out for people. */
public record CatalogueView(Terminal terminal) {

    public void list(Catalogue catalogue) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("COMMAND", "KIND", "DOES"));
        catalogue.commands().forEach(command -> rows.add(List.of(command.name(), kind(command), command.summary())));
        terminal.table(rows);
    }

    public void describe(CommandSpec command) {

        terminal.line(command.name() + " (" + kind(command) + "; service " + command.service() + ")");
        terminal.line(command.summary());
        terminal.line("");
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("PARAMETER", "USE", "TAKES", "MEANING"));
        for (ParamSpec param : command.params()) {
            String use = (param.required() ? "required" : "optional") + (param.secret() ? ", secret" : "");
            rows.add(List.of(param.name(), use, param.accepts(), param.summary()));
        }
        terminal.table(rows);
        command.rules().forEach(terminal::line);
        if (!command.returns().isEmpty()) {
            terminal.line("");
            terminal.line("Returns " + command.returns());
        }
    }

    private static String kind(CommandSpec command) {
        return (command.readOnly() ? "read" : "write") + (command.confirmed() ? "" : ", unconfirmed");
    }
}
