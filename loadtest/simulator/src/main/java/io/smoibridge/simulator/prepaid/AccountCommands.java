package io.smoibridge.simulator.prepaid;

import io.smoibridge.codec.mml.Value;
import java.time.LocalDate;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Queries of an account, and changes to its balance and validity. */
final class AccountCommands {
    private static final List<Column> ALL = List.of(Column.values());
    private static final List<String> ALL_NAMES = Column.names(ALL);
    private static final List<Column> VALIDITY =
            List.of(Column.ACCOUNTSTATE, Column.ACTIVESTOP, Column.SUSPENDSTOP, Column.DISABLESTOP, Column.BALANCE);
    private static final long MAX_BALANCE = 999_999_999_999_999L;
    private static final int MAX_DAYS = 36_500;

    private final Subscribers subscribers;

    AccountCommands(Subscribers subscribers) {
        this.subscribers = subscribers;
    }

    Outcome show(Params params) {
        List<Column> columns = params.has("ATTR") ? columns(params) : ALL;
        Subscriber subscriber = subscribers.require(params.msisdn());
        return Outcome.success()
                .balance(subscriber.balance())
                .table(
                        params.has("ATTR") ? Column.names(columns) : ALL_NAMES,
                        List.of(Column.row(columns, subscriber)));
    }

    Outcome changeBalance(Params params) {
        long amount = params.number("INCRMENT", Long.MIN_VALUE, Long.MAX_VALUE);
        Subscriber subscriber = subscribers.require(params.msisdn());
        refuseIn(AccountState.POOL, subscriber);
        long balance = credited(subscriber, amount);
        return subscribers
                .save(subscriber.withBalance(balance))
                .amount(amount)
                .field("ORGBALANCE", subscriber.balance())
                .field("LASTBALANCE", balance)
                .field("SUCCNUM", 1)
                .field("SUCCLIST", subscriber.msisdn())
                .field("FAILNUM", 0)
                .field("FAILLIST", "");
    }

    /** Unlike a plain change, a credit here brings a suspended or disabled account back, as a recharge does. */
    Outcome changeBalanceAndTrigger(Params params) {
        refuseIn(AccountState.IDLE, subscribers.require(params.msisdn()));
        Outcome outcome = changeBalance(params);
        Subscriber subscriber = subscribers.require(params.msisdn());
        if (outcome.amount() > 0 && subscriber.state() != AccountState.ACTIVE) {
            subscribers.put(RechargeCommands.extended(subscriber));
        }
        return outcome;
    }

    Outcome changeValidity(Params params) {
        long days = params.number("INCRMENT", -MAX_DAYS, MAX_DAYS);
        boolean fromToday = params.number("FLAG", 0, 1, 0) == 1;
        Subscriber subscriber = subscribers.require(params.msisdn());
        refuseIn(AccountState.IDLE, subscriber);
        LocalDate end = (fromToday ? subscriber.today() : subscriber.validity().activeStop()).plusDays(days);
        if (end.isBefore(LocalDate.EPOCH) || end.isAfter(RechargeCommands.LAST_DAY)) {
            throw new Refusal(Retn.OVER_LIMIT);
        }
        Subscriber changed = subscriber.withValidity(subscriber.validity().activeUntil(end));
        Outcome outcome = subscribers.save(changed);
        for (Column column : VALIDITY) {
            outcome.field(column.name(), column.of(changed));
        }
        return outcome;
    }

    static long credited(Subscriber subscriber, long amount) {
        if (amount < -subscriber.balance()) {
            throw new Refusal(Retn.LOW_BALANCE);
        }
        if (amount > MAX_BALANCE - subscriber.balance()) {
            throw new Refusal(Retn.OVER_LIMIT);
        }
        return subscriber.balance() + amount;
    }

    static void refuseIn(AccountState state, Subscriber subscriber) {
        if (subscriber.state() == state) {
            throw new Refusal(Retn.WRONG_STATE);
        }
    }

    private static List<Column> columns(Params params) {
        Set<Column> columns = new LinkedHashSet<>();
        for (Value item : params.items("ATTR")) {
            columns.add(Column.named(Params.single("ATTR", item)));
        }
        return List.copyOf(columns);
    }
}
