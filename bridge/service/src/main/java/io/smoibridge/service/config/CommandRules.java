package io.smoibridge.service.config;

import io.smoibridge.codec.catalogue.Catalogue;
import java.util.List;
import java.util.Optional;

/** Which commands may run, and what their return codes mean. */
public record CommandRules(
        Catalogue catalogue, boolean allowUncatalogued, boolean unlistedCodesRefuse, List<Route> routes) {

    public Optional<Route> route(String requestTopic) {
        return Route.find(routes, requestTopic);
    }

    /** Whether both would judge every request and every return code alike. */
    @SuppressWarnings("ReferenceEquality") // A reload keeps the catalogue itself unless its files have changed.
    public boolean judgeAs(CommandRules other) {
        return catalogue == other.catalogue
                && allowUncatalogued == other.allowUncatalogued
                && unlistedCodesRefuse == other.unlistedCodesRefuse
                && guards().equals(other.guards());
    }

    private List<List<Object>> guards() {
        return routes.stream()
                .map(route -> List.of(route.allow(), route.refuse(), route.caps(), route.refusesKeysInDoubt()))
                .toList();
    }
}
