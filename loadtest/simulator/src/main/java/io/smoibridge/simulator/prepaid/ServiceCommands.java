package io.smoibridge.simulator.prepaid;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Changes to what one subscriber may do, family numbers included. */
final class ServiceCommands {
    static final List<String> FAMILY_PLACES = List.of("FN1", "FN2", "FN3", "FN4", "FN5", "FN6", "FN7", "FN8", "FN9");

    private static final List<String> FAMILY_COLUMNS =
            Stream.concat(Stream.of("MSISDN"), FAMILY_PLACES.stream()).toList();

    private final Subscribers subscribers;

    ServiceCommands(Subscribers subscribers) {
        this.subscribers = subscribers;
    }

    Outcome changeCallRights(Params params) {
        int type = (int) params.number("TYPE", 0, 3);
        return change(params, services -> services.withCallRights(type));
    }

    Outcome changeRoaming(Params params) {
        boolean allowed = params.number("TYPE", 0, 1) == 1;
        return change(params, services -> services.withRoaming(allowed));
    }

    Outcome changeServiceClass(Params params) {
        long subCos = params.number("SUBCOS", 0, Long.MAX_VALUE);
        return change(params, services -> services.withSubCos(subCos));
    }

    Outcome joinFamilyService(Params params) {
        return change(params, services -> {
            if (services.familyNumbers() != null) {
                throw new Refusal(Retn.HAS_SERVICE);
            }
            return services.withFamilyNumbers(Map.of());
        });
    }

    Outcome leaveFamilyService(Params params) {
        return change(params, services -> {
            if (services.familyNumbers() == null) {
                throw new Refusal(Retn.LACKS_SERVICE);
            }
            return services.withFamilyNumbers(null);
        });
    }

    /** Places that are not given keep their numbers. */
    Outcome setFamilyNumbers(Params params) {
        return change(params, services -> {
            Map<Integer, String> numbers = new HashMap<>(familyNumbers(services));
            for (int i = 0; i < FAMILY_PLACES.size(); i++) {
                if (params.has(FAMILY_PLACES.get(i))) {
                    numbers.put(i + 1, params.phoneNumber(FAMILY_PLACES.get(i)));
                }
            }
            return services.withFamilyNumbers(numbers);
        });
    }

    Outcome showFamilyNumbers(Params params) {
        Subscriber subscriber = subscribers.require(params.msisdn());
        Map<Integer, String> numbers = familyNumbers(subscriber.services());
        List<String> row = new ArrayList<>(List.of(subscriber.msisdn()));
        for (int place = 1; place <= FAMILY_PLACES.size(); place++) {
            row.add(numbers.getOrDefault(place, ""));
        }
        return Outcome.success().balance(subscriber.balance()).table(FAMILY_COLUMNS, List.of(row));
    }

    private Outcome change(Params params, UnaryOperator<Services> change) {
        Subscriber subscriber = subscribers.require(params.msisdn());
        AccountCommands.refuseIn(AccountState.POOL, subscriber);
        return subscribers.save(subscriber.withServices(change.apply(subscriber.services())));
    }

    private static Map<Integer, String> familyNumbers(Services services) {
        Map<Integer, String> numbers = services.familyNumbers();
        if (numbers == null) {
            throw new Refusal(Retn.LACKS_SERVICE);
        }
        return numbers;
    }
}
