package io.smoibridge.service.cli;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandDocs;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.text.Spelling;
import io.smoibridge.service.tools.commands.CatalogueView;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "commands", description = "Shows the catalogue: the configuration's, or else the confirmed commands.")
final class CommandsCommand extends Tool {
    @Parameters(paramLabel = "NAME", description = "A command whose parameters to show, such as MODI PPS BALANCE.")
    private List<String> words = new ArrayList<>();

    @Option(names = "--markdown", description = "Prints the whole catalogue, with return codes, as Markdown.")
    private boolean markdown;

    @Override
    public Integer call() {
        Catalogue catalogue = catalogue();
        if (markdown) {
            CommandDocs.markdown(catalogue).lines().forEach(terminal()::line);
        } else if (words.isEmpty()) {
            new CatalogueView(terminal()).list(catalogue);
        } else {
            new CatalogueView(terminal()).describe(find(catalogue));
        }
        return ExitCode.OK;
    }

    private CommandSpec find(Catalogue catalogue) {
        String name = io.smoibridge.codec.mml.Command.normalise(String.join(" ", words));
        CommandSpec command = catalogue.find(name);
        if (command == null) {
            List<String> names =
                    catalogue.commands().stream().map(CommandSpec::name).toList();
            throw mistake("The catalogue has no such command."
                    + Spelling.nearest(name, names)
                            .map(near -> " Did you mean " + near + "?")
                            .orElse(""));
        }
        return command;
    }
}
