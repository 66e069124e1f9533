package io.smoibridge.service.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The configuration of a running bridge: the live settings as the files last gave them, and the others as they were at
 * the start. Any thread may {@link #get} it; the rest is for one thread.
 */
public final class LiveConfig implements Supplier<Configuration> {
    /**
     * The settings that a reload found changed, by name.
     *
     * @param takenUp since the last reload
     * @param needRestart since the start
     */
    public record Changes(List<String> takenUp, List<String> needRestart) {}

    /** For how many looks changed files must stay as they are, so that one which is being written is left alone. */
    private static final int QUIET_LOOKS = 2;

    private final Path file;
    private final Map<String, String> env;
    private final ConfigSnapshot atStart;
    private final ReloadRules rules;
    /** The last that was not refused. */
    private ConfigSnapshot inForce;

    /** The values behind {@link #config}. */
    private ConfigSnapshot running;

    /** Whether it was refused or not. */
    private ConfigSnapshot latest;

    private Map<Path, FileStamp> lastSeen = Map.of();
    private int quietLooks;
    private volatile Configuration config;

    /** Throws as {@link Configuration#load} does. */
    public LiveConfig(Path file, Map<String, String> env) {
        Placeholders placeholders = Placeholders.beside(file, env);
        this.file = file;
        this.env = env;
        config = Configuration.load(file, placeholders);
        atStart = placeholders.snapshot();
        inForce = atStart;
        running = atStart;
        latest = atStart;
        rules = new ReloadRules(file.toString(), atStart);
        rules.inForce(config.rules(), atStart);
    }

    @Override
    public Configuration get() {
        return config;
    }

    /** Call it at a steady pace. Returns true once files have changed since they were read, and have come to rest. */
    public boolean look() {
        Map<Path, FileStamp> now = latest.stampsNow();
        quietLooks = now.equals(lastSeen) && !now.equals(latest.stamps()) ? quietLooks + 1 : 0;
        lastSeen = now;
        return quietLooks >= QUIET_LOOKS;
    }

    /**
     * Reads the files again. Empty if one was written meanwhile, which a later {@link #look} notices.
     *
     * @throws ConfigException if they are wrong; nothing changes then
     */
    public Optional<Changes> reload() {
        Placeholders placeholders = Placeholders.beside(file, env);
        ConfigSnapshot reading = placeholders.snapshot();
        latest = reading;
        Configuration next = Configuration.load(file, placeholders);
        if (!reading.stampsNow().equals(reading.stamps())) {
            return Optional.empty();
        }
        rules.check(next.rules(), reading);
        ConfigSnapshot values = running.withLiveValuesOf(
                reading, isOtherAccount(next, reading) ? Set.of(SmpSettings.PASSWORD.key()) : Set.of());
        Configuration merged = merge(values, next, reading);
        List<String> takenUp = new ArrayList<>(takenUp(values, reading));
        List<String> needRestart = new ArrayList<>(needRestart(reading));
        KafkaConfig kafka = config.cluster().kafka();
        if (kafka.sharesLoginWith(next.cluster().kafka())) {
            needRestart.remove(KafkaLogin.SETTING);
        }
        if (kafka.takePasswordOf(next.cluster().kafka())) {
            takenUp.add(KafkaLogin.SETTING);
        }
        config = merged;
        running = values;
        inForce = reading;
        rules.inForce(merged.rules(), reading);
        return Optional.of(new Changes(takenUp, needRestart));
    }

    /** Its password would get this one locked. */
    private boolean isOtherAccount(Configuration next, ConfigSnapshot reading) {
        return reading.differs(atStart, SmpSettings.USER.key())
                || Collections.disjoint(
                        next.client().endpoints(), config.client().endpoints());
    }

    private Configuration merge(ConfigSnapshot values, Configuration next, ConfigSnapshot reading) {
        Configuration withCatalogue = reading.differs(inForce, CatalogueSettings.FILES.key()) ? next : config;
        try {
            return config.with(values, withCatalogue.rules().catalogue(), next.warnings());
        } catch (IllegalArgumentException e) {
            throw new ConfigException(List.of(file + ": " + SmpSettings.PASSWORD.key() + ": " + e.getMessage()));
        }
    }

    private List<String> takenUp(ConfigSnapshot values, ConfigSnapshot reading) {
        return atStart.names().stream()
                .filter(name -> reading.get(name).live())
                .filter(name -> name.equals(SmpSettings.PASSWORD.key())
                        ? values.differs(running, name)
                        : reading.differs(inForce, name))
                .toList();
    }

    private List<String> needRestart(ConfigSnapshot reading) {
        return Stream.concat(atStart.names().stream(), reading.names().stream())
                .filter(name -> !atStart.get(name).live() && !reading.get(name).live())
                .filter(name -> reading.differs(atStart, name))
                .map(name -> isInBoth(name, reading) ? name : name.replaceFirst("]\\..*", "]"))
                .distinct()
                .toList();
    }

    /** A route that is new or gone is named once, not with each of its settings. */
    private boolean isInBoth(String name, ConfigSnapshot reading) {
        return atStart.names().contains(name) && reading.names().contains(name);
    }
}
