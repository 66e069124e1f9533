package io.smoibridge.tests;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest {

    private static final Path DOCS = Home.folder().resolve("docs");
    private static final Pattern LINK = Pattern.compile("(?:\\]\\(|src=\")(?![a-z]+:)([^)\"\\s]+)");
    private static final Pattern PAGE_NAME = Pattern.compile("(?<![\\w./-])docs/[\\w-]+\\.(?:md|yaml)(?:#[\\w-]+)?");

    @Test
    void everyLinkLeadsToAFileAndAHeading() throws IOException {
        List<Path> pages = new ArrayList<>(pages());
        pages.add(Home.folder().resolve("README.md"));

        assertThat(pages.stream().flatMap(page -> LINK.matcher(prose(page))
                        .results()
                        .map(link -> link.group(1))
                        .filter(target -> !leadsSomewhere(page, target))
                        .map(target -> page.getFileName() + ": " + target)))
                .isEmpty();
    }

    @Test
    void everyPageThatAMessageOrADeploymentFileNamesExists() throws IOException {
        Path top = Home.folder().resolve("README.md");
        for (String folder : List.of(
                "bridge/service/src/main",
                "bridge/service/src/assembly",
                "codec/src/main",
                "deploy",
                "loadtest/harness/src/main",
                "loadtest/harness/src/assembly")) {
            try (Stream<Path> files = Files.walk(Home.folder().resolve(folder))) {
                assertThat(files.filter(Files::isRegularFile)
                                .flatMap(file ->
                                        PAGE_NAME.matcher(TextFiles.read(file)).results())
                                .map(MatchResult::group)
                                .filter(target -> !leadsSomewhere(top, target)))
                        .as(folder)
                        .isEmpty();
            }
        }
    }

    @Test
    void theIndexListsEveryPage() throws IOException {
        Path index = DOCS.resolve("README.md");

        assertThat(pages())
                .hasSizeGreaterThan(1)
                .allMatch(page -> page.equals(index) || prose(index).contains("(" + page.getFileName()));
    }

    private static List<Path> pages() throws IOException {
        try (Stream<Path> files = Files.list(DOCS)) {
            return files.filter(file -> file.toString().endsWith(".md")).toList();
        }
    }

    private static boolean leadsSomewhere(Path page, String target) {
        String[] parts = target.split("#", -1);
        Path file = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        return Files.exists(file)
                && (parts.length == 1
                        || prose(file)
                                .lines()
                                .filter(line -> line.startsWith("#"))
                                .map(ManualTest::anchor)
                                .anyMatch(parts[1]::equals));
    }

    /** As GitHub makes it. */
    private static String anchor(String heading) {
        return heading.replaceFirst("#+ ", "")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\w -]", "")
                .replace(' ', '-');
    }

    private static String prose(Path page) {
        return TextFiles.read(page).replaceAll("(?s)```.*?```", "");
    }
}
