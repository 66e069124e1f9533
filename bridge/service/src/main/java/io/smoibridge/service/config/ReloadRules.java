package io.smoibridge.service.config;

import io.smoibridge.codec.catalogue.CommandSpec;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Refuses a file that would do for a start, but is not safe for a bridge that runs. For one thread. */
final class ReloadRules {
    private final String file;
    private final ConfigSnapshot atStart;

    /** Each command that this process has known, and whether it is read-only. */
    private final Map<String, Boolean> kinds = new HashMap<>();

    private boolean ranUncatalogued;
    private @Nullable String lastSetting;

    ReloadRules(String file, ConfigSnapshot atStart) {
        this.atStart = atStart;
        this.file = file;
    }

    void inForce(CommandRules config, ConfigSnapshot reading) {
        config.catalogue().commands().forEach(spec -> kinds.put(spec.name(), spec.readOnly()));
        ranUncatalogued |= config.allowUncatalogued();
        lastSetting = atStart.names().stream()
                .filter(name -> reading.get(name).line() > 0 && marksTheEnd(name))
                .max(Comparator.comparingInt(name -> reading.get(name).line()))
                .orElse(null);
    }

    /** Throws a {@link ConfigException} with every objection. */
    void check(CommandRules next, ConfigSnapshot reading) {
        Problems problems = new Problems(file);
        if (lastSetting != null && reading.get(lastSetting).line() == 0) {
            problems.error(
                    Problems.NO_LINE,
                    lastSetting,
                    "is gone from the end, so the file may be half written; if it is whole, put the setting back with"
                            + " the value that you want, or restart");
        }
        for (CommandSpec spec : next.catalogue().commands()) {
            String danger = dangerOf(spec);
            if (danger != null) {
                problems.error(
                        reading.get(CatalogueSettings.FILES.key()).line(),
                        CatalogueSettings.FILES.key(),
                        spec.name() + " " + danger + "; see docs/change-settings.md");
            }
        }
        problems.throwIfAny();
    }

    /** A file that is cut off between two lines is still valid. Live settings but allow come and go in everyday use. */
    private boolean marksTheEnd(String name) {
        ConfigSnapshot.Value first = atStart.get(name);
        return first.live() ? name.endsWith("]." + RouteSettings.ALLOW.key()) : first.line() > 0;
    }

    private @Nullable String dangerOf(CommandSpec spec) {
        Boolean wasReadOnly = kinds.get(spec.name());
        if (spec.readOnly()) {
            boolean wasWrite = wasReadOnly == null ? ranUncatalogued : !wasReadOnly;
            return wasWrite ? "has counted as a write, and as a read its retries would run again" : null;
        }
        return Boolean.TRUE.equals(wasReadOnly)
                ? "has counted as a read, so those in flight have no claim and could run twice"
                : null;
    }
}
