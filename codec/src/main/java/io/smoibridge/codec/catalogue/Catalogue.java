package io.smoibridge.codec.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Secrets;
import io.smoibridge.codec.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The commands that may be sent and the meanings of return codes. Threads may share it. */
public final class Catalogue {
    private static final Set<String> BUNDLED = Set.of("unconfirmed", "unconfirmed-log");
    /** Return codes from here up are a service's own refusals. Those below it are the SMP's. */
    public static final int FIRST_SERVICE_CODE = 1000;

    private static final Catalogue CONFIRMED = new Catalogue(
                    Map.of(), Map.of(), Set.of(), Settling.NONE, SiteNames.NONE)
            .with("confirmed", bundled("confirmed"));

    private final Map<String, CommandSpec> commands;
    private final Map<RetnKey, RetnMeaning> meanings;
    private final Set<String> secretNames;
    private final Secrets secrets;
    private final Settling settling;
    private final SiteNames siteNames;

    private Catalogue(
            Map<String, CommandSpec> commands,
            Map<RetnKey, RetnMeaning> meanings,
            Set<String> secretNames,
            Settling settling,
            SiteNames siteNames) {
        this.commands = commands;
        this.meanings = meanings;
        this.secretNames = secretNames;
        this.secrets = new Secrets(secretNames);
        this.settling = settling;
        this.siteNames = siteNames;
    }

    /** The commands whose spelling the manual or a capture shows. */
    public static Catalogue confirmed() {
        return CONFIRMED;
    }

    /**
     * This catalogue with a file's entries added. A command of the same name is replaced whole, but a parameter name
     * that was once secret stays so. An entry that gives only {@code min} or {@code max} of some parameters narrows those.
     *
     * @param source a path, or the name of a {@link #isBundled bundled} file
     * @throws CatalogueException if the file cannot be read or has a mistake
     */
    public Catalogue with(String source) {
        try {
            return with(source, isBundled(source) ? bundled(source) : TextFiles.read(Path.of(source)));
        } catch (IOException | InvalidPathException e) {
            throw new CatalogueException(source + ": " + e.getMessage());
        }
    }

    /** True for {@code unconfirmed}, the assumed commands, and {@code unconfirmed-log}, the assumed settle rules. */
    public static boolean isBundled(String source) {
        return BUNDLED.contains(source);
    }

    Catalogue with(String file, String yaml) {
        Element root = Element.parse(file, yaml).withKeys("commands", "retn", "login");
        if (root.entries().isEmpty()) {
            // A failed copy leaves an empty file, and with it the site's limits and secrets would go unnoticed.
            throw root.problem("the file has neither commands nor retn; fill it, or take it out of the configuration");
        }
        Map<String, CommandSpec> allCommands = new LinkedHashMap<>(commands);
        Set<String> allSecrets = new HashSet<>(secretNames);
        for (CommandSpec command : CommandEntries.read(root.get("commands"), commands)) {
            allCommands.put(command.name(), command);
            command.params().stream().filter(ParamSpec::secret).forEach(param -> allSecrets.add(param.name()));
        }
        Map<RetnKey, RetnMeaning> allMeanings = new HashMap<>(meanings);
        RetnEntries.readInto(allMeanings, root.get("retn"));
        Settling allSettling = settling.with(root.get("commands"), allCommands, allSecrets);
        SiteNames allNames = siteNames.with(root, allCommands);
        allSecrets.addAll(allNames.namesFor(allSecrets).toList());
        return new Catalogue(allCommands, allMeanings, allSecrets, allSettling, allNames);
    }

    public @Nullable CommandSpec find(String normalisedName) {
        return commands.get(normalisedName);
    }

    /** In the order of their files. */
    public List<CommandSpec> commands() {
        return List.copyOf(commands.values());
    }

    /** Null for a command that is sent as its caller gave it. */
    public @Nullable WriteTag tag(String normalisedName) {
        return settling.tags().get(normalisedName);
    }

    /** By the name of their write. */
    public Map<String, SettleRule> settleRules() {
        return Collections.unmodifiableMap(settling.rules());
    }

    /** The command under the names that the site uses, which only the wire sees. It takes LOGIN and LOGOUT too. */
    public Command asSent(Command command) {
        return siteNames.apply(command);
    }

    /** The service in the header of LOGIN and LOGOUT. */
    public String loginService() {
        return siteNames.loginService();
    }

    public Secrets secrets() {
        return secrets;
    }

    /** The code's meaning under this header service, else under any. A code that is not listed is a refusal. */
    public RetnMeaning meaning(String service, int retn) {
        return RetnEntries.lookUp(meanings, new RetnKey(service, retn));
    }

    /** Whether the code has an entry, under this header service or under any. */
    public boolean lists(String service, int retn) {
        return meanings.containsKey(new RetnKey(service, retn))
                || meanings.containsKey(new RetnKey(RetnKey.ANY_SERVICE, retn));
    }

    Map<RetnKey, RetnMeaning> meanings() {
        return meanings;
    }

    private static String bundled(String name) {
        try (InputStream in = Catalogue.class.getResourceAsStream(name + ".yaml")) {
            return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
