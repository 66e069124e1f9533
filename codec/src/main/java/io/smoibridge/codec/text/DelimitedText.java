package io.smoibridge.codec.text;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A sheet that was saved as text, made ready for a CSV parser. */
public record DelimitedText(String text, String delimiter) {
    /** How far down the delimiter and the headings are looked for. */
    public static final int HEAD_ROWS = 50;

    private static final Pattern DECLARED = Pattern.compile("\"?sep=(.)\"?\n", Pattern.CASE_INSENSITIVE);
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
    private static final Pattern SCIENTIFIC = Pattern.compile("\\b\\d([.,]\\d{1,20})?[eE][+-]?\\d{1,3}\\b");
    private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");

    /** The comma comes late, since it also stands in decimals and names. */
    private static final List<String> DELIMITERS = List.of("\t", ";", ",", "|");

    /** Obeys a first line of {@code sep=;}, and otherwise finds the delimiter. Takes what {@link TextFiles} read. */
    public static DelimitedText of(String saved) {
        Matcher declared = DECLARED.matcher(saved);
        // The line break stays, so that lines keep their numbers.
        return declared.lookingAt()
                ? new DelimitedText(saved.substring(declared.end() - 1), declared.group(1))
                : new DelimitedText(saved, delimiterOf(saved));
    }

    /** The cell without invisible marks and outer blanks, and with wide digits and odd spaces made plain. */
    public static String tidy(String cell) {
        if (isAscii(cell)) {
            return cell.strip();
        }
        return INVISIBLE
                .matcher(Normalizer.normalize(cell, Normalizer.Form.NFKC))
                .replaceAll("")
                .strip();
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }

    /** The one that most lines have. The comma of 1,39E+10 does not count. */
    private static String delimiterOf(String text) {
        List<String> head = text.lines()
                .filter(line -> !line.isBlank())
                .limit(HEAD_ROWS)
                .map(line -> QUOTED.matcher(line).replaceAll(""))
                .map(line -> SCIENTIFIC.matcher(line).replaceAll(""))
                .toList();
        String best = DELIMITERS.get(0);
        long most = (head.size() - 1L) / 2;
        for (String delimiter : DELIMITERS) {
            long lines = head.stream().filter(line -> line.contains(delimiter)).count();
            if (lines > most) {
                best = delimiter;
                most = lines;
            }
        }
        return best;
    }
}
