package io.smoibridge.harness.stack;

import java.util.stream.Stream;

/** One scrape, in Prometheus's text format. */
public record Metrics(String text) {

    /**
     * Adds up the series of a metric; 0 if it has none.
     *
     * @param labels that a series must have, each as {@code name=value}
     */
    public double sum(String name, String... labels) {
        return text.lines()
                .filter(line -> line.startsWith(name + "{") || line.startsWith(name + " "))
                .filter(line -> Stream.of(labels).allMatch(label -> has(line, label)))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    private static boolean has(String series, String label) {
        String written = label.replaceFirst("=", "=\"") + '"';
        return series.contains("{" + written) || series.contains("," + written);
    }
}
