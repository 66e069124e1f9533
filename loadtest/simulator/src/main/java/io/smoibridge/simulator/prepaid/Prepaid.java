package io.smoibridge.simulator.prepaid;

import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The prepaid service behind the protocol. It states each command for itself and does not consult the catalogue, so
 * that a mistake there shows up in tests. The simulator's event loop owns it.
 */
public final class Prepaid {
    private final Subscribers subscribers;
    private final Map<String, Operation> operations = new HashMap<>();

    private record Operation(String service, Set<String> params, Function<Params, Outcome> action) {}

    public Prepaid(int subscriberCount, int voucherCount, int batchSize, int logRows, Clock clock) {
        subscribers = new Subscribers(subscriberCount, clock);

        OperationLog log = new OperationLog(logRows, clock);
        if (logRows > 0) {
            pps("LIST PPS OPLOG", "MSISDN STARTTIME ENDTIME TYPE ATTR", log::list);
        }

        AccountCommands accounts = new AccountCommands(subscribers);
        pps("DISP PPS ACNTINFO", "MSISDN ATTR", accounts::show);
        pps("MODI PPS BALANCE", "MSISDN INCRMENT COMMENT", log.logged("BALANCE", "INCRMENT", accounts::changeBalance));
        pps("MODI PPS TRIGBAL", "MSISDN INCRMENT COMMENT", accounts::changeBalanceAndTrigger);
        pps("MODI PPS VALIDITY", "MSISDN INCRMENT FLAG COMMENT", accounts::changeValidity);

        RechargeCommands recharges = new RechargeCommands(subscribers, new Vouchers(voucherCount));
        define(
                "CHGTRIG CHRG ACNT",
                "CHRG",
                "MSISDN CHRGTYPE CARDPIN VALUE BATCHNO SERIALNO OPERATOR",
                log.logged("RECHARGE", "VALUE", recharges::recharge));
        pps("QUERY CHRG CARDSTAT", "SEQUENCE", recharges::showCard);
        pps("RELEASE PPS BLACKLST", "MSISDN", recharges::releaseFromBlacklist);

        ServiceCommands services = new ServiceCommands(subscribers);
        pps("MODI PPS CALLRGT", "MSISDN TYPE", services::changeCallRights);
        pps("MODI PPS ROAMFLAG", "MSISDN TYPE", services::changeRoaming);
        pps("MODI PPS SUBCOS", "MSISDN SUBCOS", services::changeServiceClass);
        pps("CREATE PPS FNSUB", "MSISDN", services::joinFamilyService);
        pps("DELETE PPS FNSUB", "MSISDN", services::leaveFamilyService);
        pps("SET PPS FNTELNO", "MSISDN " + String.join(" ", ServiceCommands.FAMILY_PLACES), services::setFamilyNumbers);
        pps("DISP PPS FNTELNO", "MSISDN", services::showFamilyNumbers);

        ProvisioningCommands provisioning = new ProvisioningCommands(subscribers, batchSize);
        pps("CREATE PPS MULTISUB", "MSISDN SUBCOS BALANCE MAXCHR CMFLG", provisioning::create);
        pps("DELETE PPS OVERDUE", "MSISDN", provisioning::deleteOverdue);
        pps("DELETE PPS MULTIDUE", "MSISDN", provisioning::deleteOverdueBatch);
        pps("LIST PPS OVERDUE", "MSISDN", provisioning::listOverdue);
        pps("CREATE GPRS MULTISUB", "MSISDN", params -> provisioning.setGprs(params, true));
        pps("DELETE GPRS MULTISUB", "MSISDN", params -> provisioning.setGprs(params, false));
    }

    public Subscribers subscribers() {
        return subscribers;
    }

    /** The service that this command's header must name; null if there is no such command. */
    public @Nullable String serviceOf(String command) {
        Operation operation = operations.get(command);
        return operation == null ? null : operation.service();
    }

    /** Runs the command, or the first part of a batch. */
    public Outcome execute(String command, Params params) {
        Operation operation = operations.get(command);
        if (operation == null) {
            return Outcome.of(Retn.UNKNOWN_COMMAND);
        }
        try {
            for (String name : params.names()) {
                if (!operation.params().contains(name)) {
                    throw Params.wrong(name, "does not exist");
                }
            }
            if (params.has("COMMENT") && params.peek("COMMENT") == null) {
                throw Params.wrong("COMMENT", "takes a single value");
            }
            return operation.action().apply(params);
        } catch (Refusal refusal) {
            return refusal.outcome();
        }
    }

    private void pps(String name, String params, Function<Params, Outcome> action) {
        define(name, "PPS", params, action);
    }

    private void define(String name, String service, String params, Function<Params, Outcome> action) {
        operations.put(name, new Operation(service, Set.of(params.split(" ", -1)), action));
    }
}
