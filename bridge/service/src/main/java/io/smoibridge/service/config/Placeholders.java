package io.smoibridge.service.config;

import io.smoibridge.codec.text.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Fills in <code>${VAR}</code>, <code>${VAR:default}</code> and <code>${file:PATH}</code>. It works on single values
 * after parsing, and once, so nothing that is filled in is read as YAML or as another placeholder.
 */
record Placeholders(Map<String, String> env, Path folder, ConfigSnapshot snapshot) {
    private static final Pattern PLACEHOLDER =
            Pattern.compile("\\$\\$\\{|\\$\\{(?:([A-Za-z_][\\w.]*)(?::([^{}]*))?})?");

    /** For a configuration file, at whose folder relative paths start. */
    static Placeholders beside(Path file, Map<String, String> env) {
        return new Placeholders(env, file.toAbsolutePath().resolveSibling(""), new ConfigSnapshot());
    }

    /** Throws IllegalArgumentException, whose message gives the mend. */
    String fill(String text) {
        return PLACEHOLDER
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group().startsWith("$$") ? "${" : lookUp(found.group(1), found.group(2))));
    }

    private String lookUp(@Nullable String name, @Nullable String argument) {
        if (name == null) {
            throw new IllegalArgumentException(
                    "write a placeholder as ${VAR}, ${VAR:default} or ${file:PATH}, not nested; for a plain ${ write $${");
        }
        if (name.equals("file") && argument != null) {
            return read(folder.resolve(argument));
        }
        if (argument != null && argument.startsWith("-") && !argument.equals("-1")) {
            throw new IllegalArgumentException("write ${" + name + ":default}, without the shell's dash");
        }
        String value = env.getOrDefault(name, argument);
        if (value == null) {
            throw new IllegalArgumentException(
                    "the environment variable " + name + " is not set; set it, or write ${" + name + ":default}");
        }
        return value;
    }

    private String read(Path file) {
        snapshot.willRead(file);
        try {
            String text = TextFiles.read(file);
            int end = text.length();
            while (end > 0 && text.charAt(end - 1) == '\n') {
                end--;
            }
            return text.substring(0, end);
        } catch (IOException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
    }
}
