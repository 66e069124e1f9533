package io.smoibridge.codec.mml;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Hides the values of secret parameters in MML that is to be shown or stored. Threads may share it. */
public final class Secrets {
    private static final String MASK = "***";

    private final Set<String> names = new HashSet<>();

    /** PSWD is secret whether it is among the names or not. */
    public Secrets(Set<String> parameterNames) {
        names.add("PSWD");
        parameterNames.forEach(name -> names.add(Syntax.upperCase(name)));
    }

    /**
     * Masks the value after each secret name in any text, even inside a DESC, and a RESULT with a secret column. Where
     * broken text leaves the end of a value unclear, it masks too much rather than too little.
     */
    public String mask(String mmlText) {
        int end = mmlText.length();
        boolean secretColumn = hasSecretColumn(mmlText);
        StringBuilder out = new StringBuilder(end);
        int copied = 0;
        for (int at = mmlText.indexOf('='); at >= 0; at = mmlText.indexOf('=', Math.max(at + 1, copied))) {
            String name = nameBefore(mmlText, at);
            if (endsInSecret(name) || (secretColumn && name.equals("RESULT"))) {
                out.append(mmlText, copied, at + 1).append(MASK);
                copied = endOfSecret(mmlText, at + 1);
            }
        }
        return copied == 0 ? mmlText : out.append(mmlText, copied, end).toString();
    }

    /** The message with its secrets masked in its text, its parameters and its rows. */
    public Message mask(Message message) {
        boolean secretColumn = hasSecretColumn(message.text());
        return new Message(
                message.kind(),
                message.command(),
                message.retn(),
                message.desc() == null ? null : mask(message.desc()),
                mask(message.params(), secretColumn),
                message.rows().stream().map(row -> mask(row, false)).toList(),
                mask(message.text()),
                message.understood());
    }

    /** A table that could not be read stays among the parameters, as one RESULT. */
    private Map<String, String> mask(Map<String, String> values, boolean secretResult) {
        Map<String, String> masked = new LinkedHashMap<>();
        values.forEach((name, value) ->
                masked.put(name, endsInSecret(name) || (secretResult && name.equals("RESULT")) ? MASK : mask(value)));
        return masked;
    }

    /** The command as MML with quoted strings and masked secrets. Unlike {@link MmlWriter}, it refuses nothing. */
    public String describe(Command command) {
        StringBuilder out = new StringBuilder(128).append(command.name()).append(':');
        int start = out.length();
        for (Map.Entry<String, Value> param : command.params().entrySet()) {
            if (out.length() > start) {
                out.append(',');
            }
            out.append(param.getKey()).append('=');
            if (names.contains(param.getKey())) {
                out.append(MASK);
            } else {
                append(param.getValue(), out);
            }
        }
        return out.toString();
    }

    private static void append(Value value, StringBuilder out) {
        if (value instanceof Value.Text text) {
            TextWriter.appendQuoted(text.text(), out);
        } else if (value instanceof Value.Bare bare) {
            out.append(bare.text());
        } else if (value instanceof Value.Range range) {
            append(range.from(), out);
            append(range.to(), out.append("&&"));
        } else if (value instanceof Value.ValueList list) {
            for (int i = 0; i < list.items().size(); i++) {
                append(list.items().get(i), i == 0 ? out : out.append('&'));
            }
        }
    }

    /** Where a comma is lost, a name runs into the value before it. */
    private boolean endsInSecret(String word) {
        for (String name : names) {
            if (word.endsWith(name)) {
                return true;
            }
        }
        return false;
    }

    private static int endOfSecret(String text, int from) {
        int start = Syntax.skipBlanks(text, from, text.length());
        // A command echoed inside a DESC has its quotes escaped, so the secret may reach to the end of that DESC.
        ValueSpan span = ValueSpan.scan(text, text.startsWith("\\\"", start) ? start + 1 : start, text.length());
        return span.brokenQuotes() ? text.length() : span.end();
    }

    /** A secret name that no equals sign follows is taken for a column of ATTR. */
    private boolean hasSecretColumn(String text) {
        for (int at = 0; at < text.length(); at++) {
            int start = at;
            at = Syntax.skipName(text, start, text.length());
            if (at > start
                    && names.contains(Syntax.upperCase(text.substring(start, at)))
                    && !Syntax.startsParameter(text, start, text.length())) {
                return true;
            }
        }
        return false;
    }

    private static String nameBefore(String text, int equals) {
        int end = Syntax.skipBlanksBack(text, 0, equals);
        int start = end;
        while (start > 0 && Syntax.isNameChar(text.charAt(start - 1))) {
            start--;
        }
        return Syntax.upperCase(text.substring(start, end));
    }
}
