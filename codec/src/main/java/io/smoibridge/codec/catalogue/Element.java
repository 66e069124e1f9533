package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.text.Printable;
import io.smoibridge.codec.text.Spelling;
import java.io.StringReader;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * A value in a catalogue file, with its key and line. Scalars stay as they were typed, since YAML's own typing would
 * make {@code NO} false and {@code 0027} twenty-three.
 *
 * @param node null if the key is left out
 */
record Element(String file, int line, String key, @Nullable Node node) {
    private static final int MAX_ALIASES = 1000;

    static Element parse(String file, String yaml) {
        LoaderOptions options = new LoaderOptions();
        options.setMaxAliasesForCollections(MAX_ALIASES);
        try {
            return new Element(file, 1, "the file", new Yaml(options).compose(new StringReader(yaml)));
        } catch (MarkedYAMLException e) {
            Mark mark = e.getProblemMark();
            throw new Element(file, mark == null ? 1 : mark.getLine() + 1, "", null)
                    .problem("not valid YAML: " + e.getProblem()
                            + "; use plain blanks, not tabs or no-break spaces, and quote text with : or #");
        } catch (YAMLException e) {
            throw new CatalogueException(file + ": not valid YAML: " + e.getMessage());
        }
    }

    boolean isPresent() {
        return node != null;
    }

    CatalogueException problem(String message) {
        return new CatalogueException(file + ", line " + line + ": " + message);
    }

    /** A mapping's values in order. One that is left out or blank has none. */
    Collection<Element> entries() {
        return byKey().values();
    }

    Element get(String childKey) {
        return byKey().getOrDefault(childKey, new Element(file, line, childKey, null));
    }

    Element withKeys(String... known) {
        for (Element entry : entries()) {
            if (!List.of(known).contains(entry.key)) {
                throw entry.unknown("key", entry.key, List.of(known));
            }
        }
        return this;
    }

    /** A sequence's items. Anything else stands for a sequence of itself. */
    List<Element> items() {
        if (node instanceof SequenceNode sequence) {
            return sequence.getValue().stream()
                    .map(item -> new Element(file, lineOf(item), key, item))
                    .toList();
        }
        return isBlank() ? List.of() : List.of(this);
    }

    String text() {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue();
        }
        throw problem(node == null ? key + " is missing; add it" : key + " must be a single value");
    }

    boolean isWord(String word) {
        return node instanceof ScalarNode scalar && scalar.getValue().equalsIgnoreCase(word);
    }

    /** Text for people, on one line. */
    String prose(String fallback) {
        return isPresent() ? text().strip().replaceAll("\\s+", " ") : fallback;
    }

    boolean flag(boolean fallback) {
        if (!isPresent()) {
            return fallback;
        }
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes" -> true;
            case "false", "no" -> false;
            default -> throw problem(key + " must be true or false");
        };
    }

    long number() {
        String number = Numbers.canonical(text());
        if (number == null) {
            throw problem(key + " " + Numbers.flaw(text()) + "; give a whole number");
        }
        return Long.parseLong(number);
    }

    long number(long fallback) {
        return isPresent() ? number() : fallback;
    }

    <E extends Enum<E>> E choice(E[] choices) {
        List<String> words = Arrays.stream(choices).map(Element::wordFor).toList();
        int index = words.indexOf(text().toLowerCase(Locale.ROOT).replace('_', '-'));
        if (index < 0) {
            throw unknown(key, text(), words);
        }
        return choices[index];
    }

    static String wordFor(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    CatalogueException unknown(String what, String given, Collection<String> known) {
        String mend = Spelling.nearest(given, known)
                .map(near -> "did you mean " + near + "?")
                .orElse("use one of " + String.join(", ", known));
        return problem("unknown " + what + " '" + Printable.excerpt(given) + "'; " + mend);
    }

    private Map<String, Element> byKey() {
        if (isBlank()) {
            return Map.of();
        }
        if (!(node instanceof MappingNode mapping)) {
            throw problem(key + " must hold lines of the form key: value");
        }
        Map<String, Element> entries = new LinkedHashMap<>();
        for (NodeTuple tuple : mapping.getValue()) {
            int keyLine = lineOf(tuple.getKeyNode());
            String name = new Element(file, keyLine, "a key", tuple.getKeyNode()).text();
            Element entry = new Element(file, keyLine, name, tuple.getValueNode());
            if (entries.put(name, entry) != null) {
                throw entry.problem(Printable.excerpt(name) + " is given twice; keep one");
            }
        }
        return entries;
    }

    private boolean isBlank() {
        return node == null
                || (node instanceof ScalarNode scalar && scalar.getValue().isEmpty());
    }

    private static int lineOf(Node node) {
        return node.getStartMark().getLine() + 1;
    }
}
