package io.smoibridge.harness.demo;

import io.smoibridge.caller.SmoiCaller;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A few JSON requests for one subscriber, each shown with its answer. */
final class Tour {
    /** Outside the burst's accounts. */
    static final String MSISDN = Simulator.msisdn(Burst.ACCOUNTS);

    private final SmoiCaller caller;
    private final TopicReader notifications;
    private final PrintWriter out;

    Tour(SmoiCaller caller, TopicReader notifications, PrintWriter out) {
        this.caller = caller;
        this.notifications = notifications;
        this.out = out;
    }

    void play() {
        Request topUp = request("order-1", Requests.TOP_UP, Map.of("INCRMENT", 500));
        show("1. A query", request("query-1", Requests.QUERY, Map.of("ATTR", "BALANCE")), Status.SUCCEEDED);
        show("2. A top-up", topUp, Status.SUCCEEDED);
        show("3. The caller retries it, and it is paid once", topUp, Status.SUCCEEDED);
        show(
                "4. A voucher recharge",
                request("order-2", "CHGTRIG CHRG ACNT", Map.of("CHRGTYPE", 3, "CARDPIN", Simulator.voucherPin(0))),
                Status.SUCCEEDED);

        Notification notification = Wire.NOTIFICATION.read(next(notifications));
        out.println("\n5. The SMP's NOTIFY about it arrives on " + Demo.NAMES.notifications());
        out.println("   < " + notification.getCommand() + " " + text(notification.getParams()));

        show(
                "6. A misspelt parameter is refused",
                request("order-3", Requests.TOP_UP, Map.of("INCREMENT", 500)),
                Status.REJECTED);
    }

    private void show(String title, Request request, Status expected) {
        out.println("\n" + title);
        out.println("   > " + request.getRequestId() + ": " + request.getCommand() + " " + text(request.getParams()));
        Reply reply = caller.send(request).join();
        out.println("   < " + reply.getStatus() + (reply.getReplayed() ? " (replayed) " : " ") + gist(reply));
        if (reply.getStatus() != expected) {
            throw new HarnessException("That should have been " + expected + ".");
        }
    }

    static String gist(Reply reply) {
        if (reply.getError() != null) {
            return reply.getError().getCode() + ": " + reply.getError().getMessage();
        }
        Map<String, String> fields = new LinkedHashMap<>(
                reply.getRows().isEmpty() ? reply.getParams() : reply.getRows().get(0));
        fields.keySet().removeIf(name -> !name.endsWith("BALANCE") && !name.equals("FACEVALUE"));
        return text(fields);
    }

    private static Request request(String id, String command, Map<String, ?> others) {
        Map<String, Object> params = new LinkedHashMap<>(Map.of("MSISDN", MSISDN));
        params.putAll(new TreeMap<>(others));
        return Requests.of(id, command, params);
    }

    /** Only one record is ever under way. */
    private static byte[] next(TopicReader reader) {
        List<byte[]> values = new ArrayList<>();
        Waits.until("the notification", () -> {
            reader.poll(record -> values.add(record.value()));
            return !values.isEmpty();
        });
        return values.get(0);
    }

    private static String text(Map<String, ?> fields) {
        return fields.entrySet().stream()
                .map(field -> field.getKey() + "=" + (field.getKey().equals("CARDPIN") ? "***" : field.getValue()))
                .collect(Collectors.joining(", "));
    }
}
