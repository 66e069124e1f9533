package io.smoibridge.simulator.prepaid;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The columns of an account that a query can ask for. */
enum Column {
    MSISDN,
    ACCOUNTSTATE,
    BALANCE,
    SUBCOSID,
    ACTIVESTOP,
    SUSPENDSTOP,
    DISABLESTOP,
    SERVICESTOP,
    LANGUAGETYPE,
    FRAUDLOCK,
    CALLRIGHT,
    ROAMFLAG,
    GPRSFLAG,
    FNFLAG;

    static Column named(String name) {
        try {
            return valueOf(name.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            throw Params.wrong("ATTR", "names a column that does not exist");
        }
    }

    static List<String> names(List<Column> columns) {
        return columns.stream().map(Column::name).toList();
    }

    static List<Object> row(List<Column> columns, Subscriber subscriber) {
        List<Object> row = new ArrayList<>(columns.size());
        for (Column column : columns) {
            row.add(column.of(subscriber));
        }
        return row;
    }

    Object of(Subscriber subscriber) {
        Validity validity = subscriber.validity();
        Services services = subscriber.services();
        return switch (this) {
            case MSISDN -> subscriber.msisdn();
            case ACCOUNTSTATE -> subscriber.state().code();
            case BALANCE -> subscriber.balance();
            case SUBCOSID -> services.subCos();
            case ACTIVESTOP -> date(validity.activeStop());
            case SUSPENDSTOP -> date(validity.suspendStop());
            case DISABLESTOP -> date(validity.disableStop());
            case SERVICESTOP -> date(validity.serviceStop());
            case LANGUAGETYPE -> 1;
            case FRAUDLOCK -> flag(services.blacklisted());
            case CALLRIGHT -> services.callRights();
            case ROAMFLAG -> flag(services.roaming());
            case GPRSFLAG -> flag(services.gprs());
            case FNFLAG -> flag(services.familyNumbers() != null);
        };
    }

    private static int flag(boolean set) {
        return set ? 1 : 0;
    }

    private static int date(LocalDate day) {
        return day.getYear() * 10_000 + day.getMonthValue() * 100 + day.getDayOfMonth();
    }
}
