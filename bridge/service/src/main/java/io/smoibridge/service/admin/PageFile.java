package io.smoibridge.service.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;

/** A file of the status page. They never change: the script fetches {@link StatusReport}, and puts its values in as text. */
record PageFile(String type, String text) {

    /** The page may load its own files and nothing else, and a browser that knows Trusted Types lets no string become markup. */
    static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'; trusted-types 'none'";

    static Map<String, PageFile> byPath() {
        return Map.of(
                "/", read("status.html", "text/html"),
                "/status.css", read("status.css", "text/css"),
                "/status.js", read("status.js", "text/javascript"),
                "/chart.js", read("chart.js", "text/javascript"),
                "/icon.svg", read("icon.svg", "image/svg+xml"));
    }

    private static PageFile read(String name, String type) {
        try (InputStream in = requireNonNull(PageFile.class.getResourceAsStream(name), name)) {
            return new PageFile(type + "; charset=utf-8", new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
