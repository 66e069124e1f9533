package io.smoibridge.codec.mml;

import io.smoibridge.codec.text.Printable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The strict grammar of a command. One thread uses an instance, once. */
final class CommandReader {
    private final String text;
    private final int end;
    private int at;

    CommandReader(String text) {
        this.text = text;
        this.end = text.length();
    }

    Command read() {
        while (at < end && text.charAt(at) != ':' && text.charAt(at) != ';') {
            at++;
        }
        String name = Command.normalise(text.substring(0, at));
        if (!Command.isName(name)) {
            throw new MmlException(
                    "a command starts with one to three words, each of at most 8 letters and digits, and a colon");
        }
        Map<String, Value> params = new LinkedHashMap<>();
        if (take(':') && !atEnd() && text.charAt(at) != ';') {
            do {
                readParameter(params);
            } while (take(','));
        }
        boolean closed = take(';');
        if (!atEnd()) {
            throw failure(
                    closed ? "only one command may be given" : "expected a comma; quote a value that is not one word");
        }
        return new Command(name, params);
    }

    private void readParameter(Map<String, Value> params) {
        int start = Syntax.skipBlanks(text, at, end);
        at = Syntax.skipName(text, start, end);
        String name = Syntax.upperCase(text.substring(start, at));
        if (!Command.isParameterName(name) || !take('=')) {
            at = start;
            throw failure("expected NAME=value, with a name of at most 16 letters and digits");
        }
        if (params.put(name, readValue(name)) != null) {
            throw failure(name + " is given twice; give it once");
        }
    }

    private Value readValue(String name) {
        Value first = readSingle(name);
        if (!take('&')) {
            return first;
        }
        List<Value> items = new ArrayList<>();
        items.add(first);
        do {
            int last = items.size() - 1;
            if (!take('&')) {
                items.add(readSingle(name));
            } else if (items.get(last) instanceof Value.Range) {
                throw failure(name + " has a range with more than two ends");
            } else {
                items.set(last, new Value.Range(items.get(last), readSingle(name)));
            }
        } while (take('&'));
        return items.size() == 1 ? items.get(0) : new Value.ValueList(items);
    }

    private Value readSingle(String name) {
        if (!atEnd() && text.charAt(at) == '"') {
            return readQuoted(name);
        }
        int start = at;
        while (at < end && (Syntax.isBareChar(text.charAt(at)) || text.charAt(at) == '\'')) {
            at++;
        }
        String word = text.substring(start, at);
        if (!Value.Bare.accepts(word)) {
            at = start;
            throw failure(name + " needs a number without a plus sign, a word or a quoted text");
        }
        return new Value.Bare(word);
    }

    private Value readQuoted(String name) {
        int close = Syntax.closingQuote(text, at, end);
        if (close < 0) {
            throw failure(name + " has no closing quote");
        }
        int start = at + 1;
        for (; at <= close; at++) {
            if (Printable.isControl(text.charAt(at))) {
                throw failure(name + " holds a control character");
            }
        }
        return new Value.Text(Syntax.unescape(text.substring(start, close)));
    }

    private boolean take(char c) {
        if (atEnd() || text.charAt(at) != c) {
            return false;
        }
        at++;
        return true;
    }

    private boolean atEnd() {
        at = Syntax.skipBlanks(text, at, end);
        return at == end;
    }

    private MmlException failure(String problem) {
        return new MmlException("at character " + (at + 1) + ": " + problem);
    }
}
