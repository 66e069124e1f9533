package io.smoibridge.codec.mml;

import io.smoibridge.codec.mml.Message.Kind;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The lenient grammar of an ACK or NOTIFY. One thread uses an instance, once. */
final class MessageReader {
    /** Together these say whether a command ran. If any is doubled or lost in unread text, RETN proves nothing. */
    private static final List<String> VERDICT = List.of("RETN", "SUCCNUM", "FAILNUM", "FINISHED");

    private static final int MAX_COMMAND_LENGTH = 64;

    private final String text;
    private final int end;
    private final Map<String, String> params = new LinkedHashMap<>();
    private @Nullable Set<String> doubled;
    private @Nullable String writtenResult;
    private boolean understood = true;
    private boolean verdictInDoubt;
    private boolean afterBrokenQuotes;
    private int at;

    MessageReader(String text) {
        this.text = text;
        int last = text.length();
        while (last > 0 && isTrailer(text.charAt(last - 1))) {
            last--;
        }
        this.end = last;
    }

    Message read() {
        Kind kind = takePrefix("ACK") ? Kind.ACK : takePrefix("NOTIFY") ? Kind.NOTIFY : Kind.OTHER;
        String command = readCommand();
        while (Syntax.skipBlanks(text, at, end) < end) {
            readParameter();
        }
        if (doubled != null) {
            doubled.forEach(params::remove);
        }
        String writtenRetn = params.remove("RETN");
        Integer retn = writtenRetn == null || verdictInDoubt ? null : integer(writtenRetn);
        String desc = params.remove("DESC");
        List<Map<String, String>> rows = readTable();
        boolean complete = retn != null ? kind != Kind.OTHER : kind == Kind.NOTIFY && writtenRetn == null;
        return new Message(kind, command, retn, desc, params, rows, text, understood && complete);
    }

    private boolean takePrefix(String prefix) {
        int start = Syntax.skipBlanks(text, 0, end);
        int colon = Syntax.skipBlanks(text, start + prefix.length(), end);
        if (colon >= end || text.charAt(colon) != ':' || !text.regionMatches(true, start, prefix, 0, prefix.length())) {
            return false;
        }
        at = colon + 1;
        return true;
    }

    /** An error ACK may name no command, with or without the colon that would follow it. */
    private String readCommand() {
        int start = at;
        int stop = start;
        boolean words = true;
        for (; stop < end && text.charAt(stop) != ':'; stop++) {
            char c = text.charAt(stop);
            if (c == '=') {
                return "";
            }
            words &= Syntax.isBareChar(c) || Syntax.isBlank(c);
        }
        at = stop + 1;
        String command = Command.normalise(text.substring(start, stop));
        if (words && command.length() <= MAX_COMMAND_LENGTH) {
            return command;
        }
        understood = false;
        return "";
    }

    private void readParameter() {
        int start = Syntax.skipBlanks(text, at, end);
        int nameEnd = Syntax.skipName(text, start, end);
        int equals = Syntax.skipBlanks(text, nameEnd, end);
        boolean named = nameEnd > start && equals < end && text.charAt(equals) == '=';
        int from = named ? equals + 1 : start;
        ValueSpan span = ValueSpan.scan(text, from, end);
        String written = Syntax.trimmed(text, from, span.end());
        at = span.end() + 1;
        if (!named) {
            distrust(written);
            return;
        }
        String name = Syntax.upperCase(text.substring(start, nameEnd));
        if (span.brokenQuotes() || (span.bareDelimiter() && !mayHoldDelimiters(name, written))) {
            distrust(name + written);
        }
        // After broken quotes, what looks like RETN may be a piece of someone's text.
        verdictInDoubt |= afterBrokenQuotes && name.equals("RETN");
        afterBrokenQuotes |= span.brokenQuotes();
        if (name.equals("RESULT")) {
            writtenResult = written;
        }
        if (params.put(name, Syntax.unquote(written)) != null) {
            distrust(name);
            doubled = doubled == null ? new HashSet<>() : doubled;
            doubled.add(name);
        }
    }

    /** Prose and tables do, unless a semicolon may have started a second message. */
    private static boolean mayHoldDelimiters(String name, String written) {
        return (name.equals("DESC") || name.equals("RESULT")) && (written.indexOf(';') < 0 || !namesVerdict(written));
    }

    private void distrust(String unread) {
        understood = false;
        verdictInDoubt |= namesVerdict(unread);
    }

    private static boolean namesVerdict(String written) {
        return VERDICT.stream().anyMatch(Syntax.upperCase(written)::contains);
    }

    private List<Map<String, String>> readTable() {
        if (writtenResult == null || !params.containsKey("RESULT")) {
            return List.of();
        }
        String attr = params.get("ATTR");
        if (attr == null) {
            understood &= writtenResult.indexOf('|') < 0;
            return List.of();
        }
        List<Map<String, String>> rows = Table.read(attr, writtenResult);
        if (rows == null) {
            understood = false;
            return List.of();
        }
        params.remove("ATTR");
        params.remove("RESULT");
        return rows;
    }

    private static @Nullable Integer integer(String written) {
        boolean negative = written.startsWith("-");
        long value = 0;
        for (int i = negative ? 1 : 0; i < written.length(); i++) {
            char c = written.charAt(i);
            value = value * 10 + (c - '0');
            if (!Syntax.isDigit(c) || value > Integer.MAX_VALUE) {
                return null;
            }
        }
        if (written.isEmpty() || (negative && value == 0)) {
            return null;
        }
        return (int) (negative ? -value : value);
    }

    private static boolean isTrailer(char c) {
        return Syntax.isBlank(c) || c == ';' || c == 0;
    }
}
