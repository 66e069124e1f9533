package io.smoibridge.service.config;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Reads one YAML node as a setting's type. */
final class Values {
    private static final int MAX_SHOWN = 60;

    private Values() {}

    /** Empty where no value is given. Throws IllegalArgumentException, whose message gives the mend. */
    static <T> Optional<T> read(Node node, Type<T> type, Placeholders placeholders) {
        boolean secret = type.kind() == Type.Kind.SECRET;
        if (node instanceof SequenceNode list && type.kind() == Type.Kind.LIST) {
            List<String> items = list.getValue().stream()
                    .map(item -> text(item, type, placeholders))
                    .toList();
            return Optional.of(parse(() -> type.parser().apply(items), String.join(", ", items), type));
        }
        String text = text(node, type, placeholders);
        // "null" may well be somebody's password.
        if (text.isEmpty() || (isEmpty(node) && !secret)) {
            return Optional.empty();
        }
        return Optional.of(parse(() -> type.parse(text), text, type));
    }

    static boolean isEmpty(Node node) {
        return node.getTag().equals(Tag.NULL);
    }

    private static String text(Node node, Type<?> type, Placeholders placeholders) {
        if (!(node instanceof ScalarNode scalar)) {
            throw new IllegalArgumentException(
                    "give " + type.expected() + "; a value that starts with [ or { needs quotes");
        }
        if (scalar.getAnchor() != null || !scalar.getTag().startsWith(Tag.PREFIX)) {
            throw new IllegalArgumentException("put quotes around a value that starts with & or !");
        }
        return placeholders.fill(scalar.getValue());
    }

    private static <T> T parse(Supplier<T> parser, String text, Type<T> type) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            // A URL may hold a password before its @.
            boolean hidden = type.kind() == Type.Kind.SECRET || text.contains("@") || text.length() > MAX_SHOWN;
            throw new IllegalArgumentException("give " + type.expected() + (hidden ? "" : ", not \"" + text + "\""), e);
        }
    }
}
