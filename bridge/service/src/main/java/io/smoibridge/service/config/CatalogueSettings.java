package io.smoibridge.service.config;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CatalogueException;
import java.nio.file.Path;
import java.util.List;

/** The {@code catalogue} section. */
final class CatalogueSettings {
    static final Setting<List<Path>> FILES = Setting.optional(
                    "catalogue.files",
                    Type.list("a list of paths", Types.PATH),
                    "Add or override commands and `RETN` meanings, in order. The word `unconfirmed` loads the bundled"
                            + " commands whose spelling is assumed, and `unconfirmed-log` the bundled settle rules.")
            .live();
    static final Setting<Boolean> ALLOW_UNCATALOGUED = Setting.of(
                    "catalogue.allow-uncatalogued", Types.FLAG, "false", "Runs unknown commands as writes, unchecked.")
            .live();

    static final Setting<Boolean> UNLISTED_CODES_REFUSE = Setting.of(
                    "catalogue.unlisted-codes-refuse",
                    Types.FLAG,
                    "false",
                    "Reads every `RETN` that the catalogue lacks as `FAILED`. If false, one below 1000 leaves a write `UNKNOWN`.")
            .live();

    private CatalogueSettings() {}

    static CommandRules rules(SettingValues values, Catalogue catalogue, List<Route> routes) {
        return new CommandRules(catalogue, values.get(ALLOW_UNCATALOGUED), values.get(UNLISTED_CODES_REFUSE), routes);
    }

    static Catalogue read(ConfigSection file) {
        Catalogue catalogue = Catalogue.confirmed();
        for (Path source : file.find(FILES).orElse(List.of())) {
            try {
                if (Catalogue.isBundled(source.toString())) {
                    catalogue = catalogue.with(source.toString());
                } else {
                    file.snapshot().willReadCatalogue(file.resolve(source));
                    catalogue = catalogue.with(file.resolve(source).toString());
                }
            } catch (CatalogueException e) {
                String.valueOf(e.getMessage()).lines().forEach(problem -> file.error(FILES.key(), problem));
            }
        }
        return catalogue;
    }
}
