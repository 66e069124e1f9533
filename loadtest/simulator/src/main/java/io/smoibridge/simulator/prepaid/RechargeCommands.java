package io.smoibridge.simulator.prepaid;

import java.time.LocalDate;
import java.util.List;

/** Vouchers, and the blacklist that guards their PINs. */
final class RechargeCommands {
    /** Later dates would not fit the eight digits of a column. */
    static final LocalDate LAST_DAY = LocalDate.of(9_000, 1, 1);

    private static final int BY_PIN = 3;
    /** A known client sends one BATCHNO and SERIALNO with every recharge of this type, so the pair may repeat. */
    private static final int WITHOUT_VOUCHER = 5;

    private static final int DAYS_GAINED = 30;
    private static final List<String> RECHARGE = List.of("FACEVALUE", "VALIDITYPERIOD", "NEWBALANCE", "NEWACTIVESTOP");
    private static final List<String> CARD = List.of("SEQUENCE", "CARDSTAT", "FACEVALUE");

    private final Subscribers subscribers;
    private final Vouchers vouchers;

    RechargeCommands(Subscribers subscribers, Vouchers vouchers) {
        this.subscribers = subscribers;
        this.vouchers = vouchers;
    }

    Outcome recharge(Params params) {
        long type = params.number("CHRGTYPE", 0, Long.MAX_VALUE);
        boolean byPin = type == BY_PIN;
        for (String name : List.of("VALUE", "BATCHNO", "SERIALNO")) {
            if (params.has(name) == byPin) {
                throw Params.wrong(name, byPin ? "is not allowed with CHRGTYPE 3" : "is missing");
            }
        }
        if (!byPin) {
            long value = params.number("VALUE", 0, Long.MAX_VALUE);
            String batch = params.text("BATCHNO");
            String serial = params.text("SERIALNO");
            return credit(
                    chargeable(params),
                    value,
                    type == WITHOUT_VOUCHER ? () -> {} : () -> vouchers.spend(batch, serial));
        }
        int voucher = vouchers.byPin(params.digits("CARDPIN"));
        Subscriber subscriber = chargeable(params);
        Services services = subscriber.services();
        if (voucher < 0) {
            subscribers.put(subscriber.withServices(services.withBadPins(services.badPins() + 1)));
            throw new Refusal(Retn.NO_VOUCHER);
        }
        return credit(
                subscriber.withServices(services.withBadPins(0)),
                Vouchers.value(voucher),
                () -> vouchers.spend(voucher));
    }

    Outcome showCard(Params params) {
        String sequence = params.digits("SEQUENCE");
        int voucher = vouchers.bySequence(sequence);
        if (voucher < 0) {
            throw new Refusal(Retn.NO_VOUCHER);
        }
        return Outcome.success()
                .table(CARD, List.of(List.of(sequence, vouchers.isUsed(voucher) ? 1 : 0, Vouchers.value(voucher))));
    }

    Outcome releaseFromBlacklist(Params params) {
        Subscriber subscriber = subscribers.require(params.msisdn());
        if (!subscriber.services().blacklisted()) {
            throw new Refusal(Retn.NOT_BLACKLISTED);
        }
        return subscribers.save(subscriber.withServices(subscriber.services().withBadPins(0)));
    }

    /** Active, for longer than it was. */
    static Subscriber extended(Subscriber subscriber) {
        Validity validity = subscriber.validity();
        LocalDate end = (subscriber.state() == AccountState.ACTIVE ? validity.activeStop() : subscriber.today())
                .plusDays(DAYS_GAINED);
        return subscriber.withValidity(validity.activeUntil(end.isAfter(LAST_DAY) ? LAST_DAY : end));
    }

    private Subscriber chargeable(Params params) {
        Subscriber subscriber = subscribers.require(params.msisdn());
        if (subscriber.overdue()) {
            throw new Refusal(Retn.WRONG_STATE);
        }
        if (subscriber.services().blacklisted()) {
            throw new Refusal(Retn.BLACKLISTED);
        }
        return subscriber;
    }

    /** The voucher is spent only once nothing else can refuse the recharge. */
    private Outcome credit(Subscriber subscriber, long value, Runnable spendVoucher) {
        if (value > subscriber.services().maxCharge()) {
            throw new Refusal(Retn.OVER_LIMIT);
        }
        long balance = AccountCommands.credited(subscriber, value);
        spendVoucher.run();
        Subscriber charged = extended(subscriber).withBalance(balance);
        return subscribers
                .save(charged)
                .amount(value)
                .table(RECHARGE, List.of(List.of(value, DAYS_GAINED, balance, Column.ACTIVESTOP.of(charged))))
                .bareRows()
                .notification("NOTIFY:CHGTRIG CHRG ACNT: MSISDN=" + charged.msisdn() + ", FACEVALUE=" + value
                        + ", NEWBALANCE=" + balance);
    }
}
