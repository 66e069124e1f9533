package io.smoibridge.harness.demo;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** A top-up whose ACK is lost, and the doubt about it being settled from the SMP's log. */
record LostAck(Caller caller, TopicReader replies, TopicReader doubts, Simulator smp, PrintWriter out) {
    private static final String ID = "order-4";

    void play() {
        out.println("\n8. The SMP runs a top-up, and the link breaks before its ACK. The bridge asks the SMP's log");
        out.println("   > " + ID + ": " + Requests.TOP_UP + " MSISDN=" + Tour.MSISDN + ", INCRMENT=700");
        smp.faults().next(1, Fault.closeLink());
        caller.send(Requests.topUp(ID, Tour.MSISDN, 700));
        Reply reply = Wire.REPLY.read(Tour.next(replies));
        out.println("   < " + reply.getStatus() + " " + Tour.gist(reply));

        List<Doubt> records = new ArrayList<>();
        Waits.until("the doubt's verdict", () -> {
            doubts.poll(record -> records.add(Wire.DOUBT.read(record.value())));
            return records.size() >= 2;
        });
        Doubt verdict = records.get(1);
        out.println("   < " + Demo.NAMES.doubts() + ": " + records.get(0).getState() + ", and then "
                + verdict.getState() + " by the " + verdict.getResolvedBy());
        out.println("     " + verdict.getNote().replace(" has the row", "\n     has the row"));
        if (verdict.getState() != DoubtState.APPLIED) {
            throw new HarnessException("That should have been APPLIED.");
        }
    }
}
