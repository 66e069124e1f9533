package io.smoibridge.service.config;

import java.io.StringReader;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.reader.ReaderException;

/**
 * Reads YAML as a tree of text with line numbers. The parser's own messages quote the file, passwords included, so
 * they are never passed on.
 */
final class YamlFile {
    private static final int MAX_CHARACTERS = 1 << 20;
    private static final int MAX_DEPTH = 10;
    private static final int MAX_ALIASES = 20;

    /** In the indentation or after a key, where YAML would take it for part of a word. */
    private static final Pattern FALSE_BLANK = Pattern.compile("(?m)^[ \\w.-]*+:?[\\u00a0\\u3000]");

    private YamlFile() {}

    static MappingNode parse(String yaml, Problems problems) {
        if (yaml.length() > MAX_CHARACTERS) {
            throw problems.fatal(Problems.NO_LINE, "larger than 1 MB; is this the configuration file?");
        }
        Matcher falseBlank = FALSE_BLANK.matcher(yaml);
        if (falseBlank.find()) {
            throw problems.fatal(
                    (int) yaml.substring(0, falseBlank.end()).lines().count(),
                    "holds a no-break or wide space, as pasted text may; type a plain blank in its place");
        }
        LoaderOptions limits = new LoaderOptions();
        limits.setNestingDepthLimit(MAX_DEPTH);
        limits.setMaxAliasesForCollections(MAX_ALIASES);
        Node root;
        try {
            root = new Yaml(limits).compose(new StringReader(yaml));
        } catch (MarkedYAMLException e) {
            throw syntaxError(e, yaml, problems);
        } catch (ReaderException e) {
            long before = yaml.chars()
                    .takeWhile(c -> c != e.getCodePoint())
                    .filter(c -> c == '\n')
                    .count();
            throw problems.fatal((int) before + 1, "holds a control character; remove it and save the file as UTF-8");
        } catch (YAMLException e) {
            throw problems.fatal(
                    Problems.NO_LINE, "nested over " + MAX_DEPTH + " deep, or has over " + MAX_ALIASES + " aliases");
        }
        if (root instanceof MappingNode settings) {
            return settings;
        }
        throw problems.fatal(
                Problems.NO_LINE,
                "holds no settings; give kafka.bootstrap.servers, smp.endpoints, smp.user and smp.password,"
                        + " each as 'key: value'");
    }

    static int line(Node node) {
        return node.getStartMark().getLine() + 1;
    }

    private static ConfigException syntaxError(MarkedYAMLException e, String yaml, Problems problems) {
        String context = Objects.toString(e.getContext(), "");
        // Where something was left open, the place where it began says more than the place where that showed.
        boolean unfinished = context.contains("quoted") || context.contains("simple key") || context.contains("flow");
        Mark mark = unfinished && e.getContextMark() != null ? e.getContextMark() : e.getProblemMark();
        String line = yaml.lines().skip(mark.getLine()).findFirst().orElse("");
        return problems.fatal(mark.getLine() + 1, "not valid YAML; " + mend(context, line));
    }

    private static String mend(String context, String line) {
        if (line.startsWith("\t") || line.contains(" \t")) {
            return "indent with spaces, not tabs";
        } else if (context.contains("single document")) {
            return "the file may hold only one document, so remove this ---";
        } else if (context.contains("quoted")) {
            return "close the quote, and use single quotes around a value with a backslash";
        } else if (context.contains("flow")) {
            return "close the bracket, and inside brackets put quotes around ${...} and around patterns with *";
        } else if (context.contains("simple key")) {
            return "write 'key: value', with a blank after the colon";
        }
        return "check the indentation and the blank after each colon, here and on the line above,"
                + " and put quotes around a value that starts with * & ! @ % or holds ': '";
    }
}
