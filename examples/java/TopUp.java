package example;

import io.smoibridge.caller.Commands;
import io.smoibridge.caller.SmoiCaller;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import java.time.Duration;

/** Arguments: BROKER ORDER MSISDN AMOUNT. However often it runs for one order within a day, the subscriber is paid once. */
public final class TopUp {
    private TopUp() {}

    public static void main(String[] args) {
        Request topUp = Commands.topUp(args[1], args[2], Long.parseLong(args[3]));
        try (SmoiCaller smoi = SmoiCaller.connect(args[0])) {
            Reply reply = smoi.send(topUp).join();
            String outcome =
                    switch (reply.getStatus()) {
                        case SUCCEEDED ->
                            "Paid. The balance is " + reply.getParams().get("LASTBALANCE");
                        case FAILED -> "Not paid. The SMP says: " + reply.getDesc();
                        case REJECTED -> "Not sent: " + reply.getError().getMessage();
                        // It may have run, so never pay it under a new id until there is a verdict.
                        default ->
                            smoi.verdict(topUp, Duration.ofMinutes(1))
                                    .join()
                                    .map(doubt -> "Settled as " + doubt.getState())
                                    .orElse("Not known yet. Run this again with the same order, within a day.");
                    };
            System.out.println(outcome);
        }
    }
}
