package io.smoibridge.simulator.prepaid;

import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The subscriber database. Those that it starts with live in arrays and share their dates and services until these
 * change, so a million take 16 MB. The simulator's event loop owns it.
 */
public final class Subscribers {
    /** How many can be added to those that it starts with. */
    private static final int MAX_ADDED = 2_000_000;

    private static final long FIRST_NUMBER = 13_900_000_000L;
    private static final int NUMBER_LENGTH = 11;
    private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();

    private final Clock clock;
    private final long[] balances;
    private final @Nullable Validity[] validities;
    private final Services[] services;
    private final Map<String, Subscriber> added = new TreeMap<>();
    private LocalDate today = LocalDate.EPOCH;
    private long epochDay;

    Subscribers(int count, Clock clock) {
        this.clock = clock;
        balances = new long[count];
        validities = new Validity[count];
        services = new Services[count];
        Arrays.setAll(balances, Subscribers::openingBalance);
        Arrays.fill(validities, Validity.of(AccountState.ACTIVE, today()));
        Arrays.fill(services, Services.BASIC);
    }

    public static String msisdn(int index) {
        return Long.toString(FIRST_NUMBER + index);
    }

    public static long openingBalance(int index) {
        return 100_000 + 1_000L * index;
    }

    public @Nullable Subscriber find(String msisdn) {
        int index = indexOf(msisdn);
        if (index < 0) {
            Subscriber kept = added.get(msisdn);
            return kept == null
                    ? null
                    : new Subscriber(msisdn, kept.balance(), kept.validity(), kept.services(), today());
        }
        Validity validity = validities[index];
        return validity == null ? null : new Subscriber(msisdn, balances[index], validity, services[index], today());
    }

    /** An idle account that is not stored yet. */
    public Subscriber blank(String msisdn) {
        return new Subscriber(msisdn, 0, Validity.of(AccountState.IDLE, today()), Services.BASIC, today());
    }

    public void put(Subscriber subscriber) {
        int index = indexOf(subscriber.msisdn());
        if (index < 0) {
            added.put(subscriber.msisdn(), subscriber);
        } else {
            balances[index] = subscriber.balance();
            validities[index] = subscriber.validity();
            services[index] = subscriber.services();
        }
    }

    /** Numbers that start with 0 stand for those outside every service area. */
    static boolean inServiceArea(String msisdn) {
        return msisdn.charAt(0) != '0';
    }

    Subscriber require(String msisdn) {
        Subscriber subscriber = find(msisdn);
        if (subscriber == null) {
            throw new Refusal(inServiceArea(msisdn) ? Retn.NO_SUBSCRIBER : Retn.NO_SERVICE_AREA);
        }
        return subscriber;
    }

    /** Stores the account and reports the change. */
    Outcome save(Subscriber subscriber) {
        put(subscriber);
        return Outcome.success().changed(true).balance(subscriber.balance());
    }

    boolean full() {
        return added.size() >= MAX_ADDED;
    }

    void remove(String msisdn) {
        int index = indexOf(msisdn);
        if (index < 0) {
            added.remove(msisdn);
        } else {
            validities[index] = null;
        }
    }

    List<String> overdue() {
        LocalDate day = today();
        List<String> numbers = new ArrayList<>();
        for (int i = 0; i < validities.length; i++) {
            Validity validity = validities[i];
            if (validity != null && validity.overdue(day)) {
                numbers.add(msisdn(i));
            }
        }
        added.values().stream()
                .filter(kept -> kept.validity().overdue(day))
                .forEach(kept -> numbers.add(kept.msisdn()));
        return numbers;
    }

    private LocalDate today() {
        long day = clock.millis() / DAY_MILLIS;
        if (day != epochDay) {
            epochDay = day;
            today = LocalDate.ofEpochDay(day);
        }
        return today;
    }

    private int indexOf(String msisdn) {
        if (msisdn.length() != NUMBER_LENGTH || !Params.isDigits(msisdn)) {
            return -1;
        }
        long index = Long.parseLong(msisdn) - FIRST_NUMBER;
        return index >= 0 && index < balances.length ? (int) index : -1;
    }
}
