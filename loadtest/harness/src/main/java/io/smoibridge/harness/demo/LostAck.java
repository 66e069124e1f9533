package io.smoibridge.harness.demo;

import io.smoibridge.caller.SmoiCaller;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Received;
import io.smoibridge.simulator.Simulator;
import java.io.PrintWriter;

/** A top-up whose ACK is lost, and the doubt about it being settled from the SMP's log. */
record LostAck(SmoiCaller caller, Simulator smp, PrintWriter out) {
    private static final String ID = "order-4";

    void play() {
        out.println("\n8. The SMP runs a top-up, and the link breaks before its ACK. The bridge asks the SMP's log");
        out.println("   > " + ID + ": " + Requests.TOP_UP + " MSISDN=" + Tour.MSISDN + ", INCRMENT=700");
        smp.faults().next(1, Received::isWrite, Fault.closeLink());
        Request topUp = Requests.topUp(ID, Tour.MSISDN, 700);
        Reply reply = caller.send(topUp).join();
        out.println("   < " + reply.getStatus() + " " + Tour.gist(reply));

        Doubt verdict = caller.verdict(topUp, Waits.PATIENCE)
                .join()
                .orElseThrow(() -> new HarnessException("The doubt should have been settled."));
        out.println("   < " + Demo.NAMES.doubts() + ": " + verdict.getState() + " by the " + verdict.getResolvedBy());
        out.println("     " + verdict.getNote().replace(" has the row", "\n     has the row"));
        if (verdict.getState() != DoubtState.APPLIED) {
            throw new HarnessException("That should have been APPLIED.");
        }
    }
}
