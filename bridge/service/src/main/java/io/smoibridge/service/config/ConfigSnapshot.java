package io.smoibridge.service.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.codec.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What one reading of the configuration touched and found, to be compared with a later one. It holds secrets. */
final class ConfigSnapshot implements SettingValues {
    /**
     * One setting.
     *
     * @param parsed the default where the file gives none, or else null
     * @param line 0 where the file does not name it
     */
    record Value(@Nullable Object parsed, boolean live, int line) {
        @Override
        public String toString() {
            return "line " + line;
        }
    }

    private static final Value ABSENT = new Value(null, false, 0);

    private final Map<Path, FileStamp> files = new HashMap<>();
    private final Map<String, Value> values = new LinkedHashMap<>();
    private final List<UUID> catalogueDigests = new ArrayList<>();

    void willRead(Path file) {
        files.computeIfAbsent(file, FileStamp::of);
    }

    /** Its text counts, since Kubernetes replaces all files of a mount when one changes. */
    void willReadCatalogue(Path file) {
        willRead(file);
        try {
            if (Files.isRegularFile(file)) {
                catalogueDigests.add(UUID.nameUUIDFromBytes(TextFiles.read(file).getBytes(UTF_8)));
            }
        } catch (IOException e) {
            // The catalogue's own reading reports it.
        }
    }

    void found(String name, Value value) {
        values.put(name, value);
    }

    /** Each file as it was just before it was read. */
    Map<Path, FileStamp> stamps() {
        return files;
    }

    Map<Path, FileStamp> stampsNow() {
        return files.keySet().stream().collect(Collectors.toMap(file -> file, FileStamp::of));
    }

    Set<String> names() {
        return values.keySet();
    }

    Value get(String name) {
        return values.getOrDefault(name, ABSENT);
    }

    @Override
    public <T> Optional<T> find(Setting<T> setting) {
        return under("").find(setting);
    }

    /** The values whose names have that prefix, as those of one route. */
    SettingValues under(String prefix) {
        return new SettingValues() {
            @Override
            @SuppressWarnings("unchecked") // Each value was parsed by its setting's type.
            public <T> Optional<T> find(Setting<T> setting) {
                return Optional.ofNullable(
                        (T) ConfigSnapshot.this.get(prefix + setting.key()).parsed());
            }
        };
    }

    /** A copy that has the later snapshot's value for each live setting, but for those named. */
    ConfigSnapshot withLiveValuesOf(ConfigSnapshot later, Set<String> except) {
        ConfigSnapshot merged = new ConfigSnapshot();
        values.forEach((name, value) -> merged.found(
                name, value.live() && !except.contains(name) ? later.values.getOrDefault(name, value) : value));
        return merged;
    }

    boolean differs(ConfigSnapshot other, String name) {
        return !Objects.equals(get(name).parsed(), other.get(name).parsed())
                || (name.equals(CatalogueSettings.FILES.key()) && !catalogueDigests.equals(other.catalogueDigests));
    }
}
