package io.smoibridge.simulator.prepaid;

import java.time.LocalDate;

/** An account as it stood on {@code today}. */
public record Subscriber(String msisdn, long balance, Validity validity, Services services, LocalDate today) {
    public AccountState state() {
        return validity.state(today);
    }

    /** Past the disable period, the service stop date or the last date of first use. */
    public boolean overdue() {
        return validity.overdue(today);
    }

    public Subscriber withBalance(long value) {
        return new Subscriber(msisdn, value, validity, services, today);
    }

    public Subscriber withState(AccountState value) {
        return withValidity(Validity.of(value, today));
    }

    public Subscriber withValidity(Validity value) {
        return new Subscriber(msisdn, balance, value, services, today);
    }

    public Subscriber withServices(Services value) {
        return new Subscriber(msisdn, balance, validity, value, today);
    }
}
