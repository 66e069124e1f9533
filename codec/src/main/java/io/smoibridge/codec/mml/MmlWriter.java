package io.smoibridge.codec.mml;

import io.smoibridge.codec.text.Printable;
import java.nio.charset.Charset;
import java.util.Map;

/** Writes commands so that no name or value can add a parameter or a command. Threads may share it. */
public final class MmlWriter {
    private final Charset charset;
    private final TextWriter texts;

    /**
     * With {@code quoteStrings} off, a text that is a single word goes bare, and one with a delimiter is refused.
     *
     * @throws MmlException if the charset does not write ASCII as ASCII
     */
    public MmlWriter(Charset charset, boolean quoteStrings) {
        this.charset = charset;
        this.texts = new TextWriter(charset, quoteStrings);
    }

    /** Throws {@link MmlException} for anything that the SMP might not read back unchanged. */
    public byte[] write(Command command) {
        if (!Command.isName(command.name())) {
            throw new MmlException("the command name must be one to three words, each of at most 8 letters and digits");
        }
        StringBuilder out = new StringBuilder(128).append(command.name()).append(':');
        int start = out.length();
        for (Map.Entry<String, Value> param : command.params().entrySet()) {
            String name = param.getKey();
            if (!Command.isParameterName(name)) {
                throw new MmlException("the parameter name '" + Printable.excerpt(name)
                        + "' must be at most 16 letters, digits and underscores, and not start with a digit");
            }
            if (out.length() > start) {
                out.append(',');
            }
            appendValue(name, param.getValue(), out.append(name).append('='));
        }
        return out.toString().getBytes(charset);
    }

    private void appendValue(String name, Value value, StringBuilder out) {
        if (!(value instanceof Value.ValueList list)) {
            appendItem(name, value, out);
            return;
        }
        if (list.items().isEmpty()) {
            throw new MmlException(name + " is an empty list; leave the parameter out instead");
        }
        for (int i = 0; i < list.items().size(); i++) {
            appendItem(name, list.items().get(i), i == 0 ? out : out.append('&'));
        }
    }

    private void appendItem(String name, Value item, StringBuilder out) {
        if (item instanceof Value.Range range) {
            appendSingle(name, range.from(), out);
            appendSingle(name, range.to(), out.append("&&"));
        } else {
            appendSingle(name, item, out);
        }
    }

    private void appendSingle(String name, Value value, StringBuilder out) {
        if (value instanceof Value.Text text) {
            texts.append(name, text.text(), out);
        } else if (value instanceof Value.Bare bare) {
            out.append(bare.text());
        } else {
            throw new MmlException(name + " nests a list or range, which MML cannot express; flatten it");
        }
    }
}
