package io.smoibridge.simulator.prepaid;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/** Creating and deleting subscribers and their GPRS, mostly in batches. */
final class ProvisioningCommands {
    private static final List<Column> OVERDUE = List.of(Column.MSISDN, Column.ACCOUNTSTATE, Column.DISABLESTOP);

    private final Subscribers subscribers;
    private final int batchSize;

    ProvisioningCommands(Subscribers subscribers, int batchSize) {
        this.subscribers = subscribers;
        this.batchSize = batchSize;
    }

    Outcome create(Params params) {
        Services services = Services.BASIC
                .withSubCos(params.number("SUBCOS", 0, Long.MAX_VALUE, Services.BASIC.subCos()))
                .withMaxCharge(params.number("MAXCHR", 1, Long.MAX_VALUE, Services.BASIC.maxCharge()))
                .withRoaming(params.number("CMFLG", 0, 1, 0) == 1);
        Subscriber model = subscribers.blank("");
        long balance = AccountCommands.credited(model, params.number("BALANCE", 0, Long.MAX_VALUE, 0));
        return batch(params, number -> {
            if (!Subscribers.inServiceArea(number) || subscribers.find(number) != null || subscribers.full()) {
                return false;
            }
            subscribers.put(new Subscriber(number, balance, model.validity(), services, model.today()));
            return true;
        });
    }

    Outcome deleteOverdue(Params params) {
        if (!deleteIfOverdue(subscribers.require(params.msisdn()).msisdn())) {
            throw new Refusal(Retn.NOT_OVERDUE);
        }
        return Outcome.success().changed(true);
    }

    Outcome deleteOverdueBatch(Params params) {
        return batch(params, this::deleteIfOverdue);
    }

    Outcome listOverdue(Params params) {
        return overduePage(
                params.has("MSISDN")
                        ? new NumberRanges(params)
                        : subscribers.overdue().iterator());
    }

    Outcome setGprs(Params params, boolean on) {
        return batch(params, number -> {
            Subscriber subscriber = subscribers.find(number);
            if (subscriber == null
                    || subscriber.overdue()
                    || subscriber.services().gprs() == on) {
                return false;
            }
            subscribers.put(subscriber.withServices(subscriber.services().withGprs(on)));
            return true;
        });
    }

    private Outcome overduePage(Iterator<String> numbers) {
        List<List<Object>> rows = new ArrayList<>();
        while (rows.size() < batchSize && numbers.hasNext()) {
            Subscriber subscriber = subscribers.find(numbers.next());
            if (subscriber != null && subscriber.overdue()) {
                rows.add(Column.row(OVERDUE, subscriber));
            }
        }
        return Outcome.success()
                .field("FINISHED", numbers.hasNext() ? 0 : 1)
                .table(Column.names(OVERDUE), rows)
                .nextPart(numbers.hasNext() ? () -> overduePage(numbers) : null);
    }

    private boolean deleteIfOverdue(String number) {
        Subscriber subscriber = subscribers.find(number);
        if (subscriber == null || !subscriber.overdue()) {
            return false;
        }
        subscribers.remove(number);
        return true;
    }

    private Outcome batch(Params params, Predicate<String> change) {
        return new Batch(new NumberRanges(params), batchSize, change).get();
    }
}
