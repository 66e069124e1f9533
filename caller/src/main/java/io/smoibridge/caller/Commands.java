package io.smoibridge.caller;

import io.smoibridge.schemas.Request;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Requests for the confirmed commands. A write takes an id that names the operation, such as an order number: store it
 * before the first send, and keep it for every repeat. Amounts are in the site's money unit. Add an optional parameter
 * with {@code request.getParams().put("COMMENT", "gift")}.
 */
public final class Commands {
    private static final int BY_PIN = 3;
    private static final int FAMILY_NUMBERS = 9;

    private Commands() {}

    /** {@code DISP PPS ACNTINFO}. The account is the reply's only row, with these columns, or with all if none is named. */
    public static Request account(String msisdn, String... columns) {
        Request request = read("DISP PPS ACNTINFO", Map.of("MSISDN", msisdn));
        if (columns.length > 0) {
            request.getParams().put("ATTR", List.of(columns));
        }
        return request;
    }

    /** {@code MODI PPS BALANCE}, which adds a positive amount. */
    public static Request topUp(String id, String msisdn, long amount) {
        return request(id, "MODI PPS BALANCE", Map.of("MSISDN", msisdn, "INCRMENT", positive(amount)));
    }

    /** {@code MODI PPS BALANCE}, which takes a positive amount away. */
    public static Request debit(String id, String msisdn, long amount) {
        return request(id, "MODI PPS BALANCE", Map.of("MSISDN", msisdn, "INCRMENT", -positive(amount)));
    }

    /** {@code MODI PPS VALIDITY}, which moves the end of the active period. That its unit is days is assumed. */
    public static Request extendValidity(String id, String msisdn, long days) {
        return request(id, "MODI PPS VALIDITY", Map.of("MSISDN", msisdn, "INCRMENT", days));
    }

    /** {@code CHGTRIG CHRG ACNT} by a voucher's PIN. */
    public static Request redeemVoucher(String id, String msisdn, String pin) {
        return request(id, "CHGTRIG CHRG ACNT", Map.of("MSISDN", msisdn, "CHRGTYPE", (long) BY_PIN, "CARDPIN", pin));
    }

    /** {@code CHGTRIG CHRG ACNT} without a PIN. {@code type} is the site's {@code CHRGTYPE}, other than 3. */
    public static Request recharge(String id, String msisdn, long type, long amount, String batch, String serial) {
        return request(
                id,
                "CHGTRIG CHRG ACNT",
                Map.of(
                        "MSISDN",
                        msisdn,
                        "CHRGTYPE",
                        type,
                        "VALUE",
                        positive(amount),
                        "BATCHNO",
                        batch,
                        "SERIALNO",
                        serial));
    }

    /** {@code SET PPS FNTELNO}, with 1 to 9 numbers as {@code FN1} and onwards. */
    public static Request setFamilyNumbers(String id, String msisdn, List<String> numbers) {
        if (numbers.isEmpty() || numbers.size() > FAMILY_NUMBERS) {
            throw new IllegalArgumentException("There are " + numbers.size() + " family numbers. Give 1 to 9.");
        }
        Request request = request(id, "SET PPS FNTELNO", Map.of("MSISDN", msisdn));
        for (int i = 0; i < numbers.size(); i++) {
            request.getParams().put("FN" + (i + 1), numbers.get(i));
        }
        return request;
    }

    /** {@code QUERY CHRG CARDSTAT}. */
    public static Request voucherState(String sequence) {
        return read("QUERY CHRG CARDSTAT", Map.of("SEQUENCE", sequence));
    }

    /** Any command of the bridge's catalogue. A value is a string, a whole number, a {@code Range} or a list of them. */
    public static Request request(String id, String command, Map<String, ?> params) {
        return new Request(id, command, new LinkedHashMap<>(params), null, false);
    }

    private static Request read(String command, Map<String, ?> params) {
        return request("read-" + UUID.randomUUID(), command, params);
    }

    private static long positive(long amount) {
        if (amount < 1) {
            throw new IllegalArgumentException("The amount is " + amount + ". Give at least 1.");
        }
        return amount;
    }
}
