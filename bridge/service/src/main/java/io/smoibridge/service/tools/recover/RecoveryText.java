package io.smoibridge.service.tools.recover;

import io.smoibridge.service.config.Route;
import io.smoibridge.service.tools.recover.RecoveryReport.Count;
import io.smoibridge.service.tools.terminal.Terminal;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/** Tells the operator what a recovery has found, and has done or would do. */
public record RecoveryText(Terminal terminal, RecoveryOptions options) implements Recovery.Listener {

    @Override
    public void hanging(List<String> transactions, boolean aborted) {
        transactions.forEach(each -> terminal.line(
                "A transaction " + (aborted ? "hung in " + each + ", and is aborted." : "hangs in " + each + ".")));
        if (!aborted) {
            terminal.line(
                    "It would be aborted. Its writes would not run again, and its requests would get their replies.");
        }
    }

    @Override
    public void route(Route route, RecoveryReport report, boolean whole) {
        if (report.flaws().isEmpty()) {
            terminal.line(route.ledger()
                    + (whole && report.get(Count.KNOWN) == 0
                            ? " has no writes, and nothing shows that it should. A start takes the requests that wait for new ones. If they are copies, give --restored."
                            : " is the bridge's own, and whole."));
        }
        report.flaws().forEach(flaw -> terminal.line(flaw + "."));
        if (!whole) {
            terminal.line(
                    "Instances are running. Stop them to have the requests compared with the ledger and the replies.");
        } else if (report.isNeeded()) {
            counts(report);
        }
    }

    private void counts(RecoveryReport report) {
        count(report, Count.KNOWN, "Writes in the ledger: %,d. A retry gets the stored reply, which may be UNKNOWN.");
        count(report, Count.TAKEN_FROM_REPLY, "Writes that take the outcome in their reply: %,d.");
        count(
                report,
                Count.DOUBTED,
                "Writes that the ledger lacks and that may have run: %,d. Each gets a doubt, and its retry gets UNKNOWN.");
        if (!options.execute()) {
            count(
                    report,
                    Count.DOUBTED_WITH_REPLY,
                    "  With a reply: %,d. With --trust-replies they take its outcome, and get no doubt.");
        }
        count(report, Count.DOUBT_MISSING, "Doubts that their topic lacks: %,d. They are written again.");
        count(
                report,
                Count.REPLY_UNRECORDED,
                "Requests whose reply the ledger does not record: %,d. They get no second one.");
        count(report, Count.WAITING, "Requests without a reply: %,d. They get one when a bridge starts.");
        count(report, Count.REPLY_LOST, "  Served, with the reply lost: %,d.");
        count(
                report,
                Count.ANSWERED_AGAIN,
                "Requests that may get a second reply, since too many that wait lie between them: %,d.");
        if (!report.flaws().isEmpty()) {
            terminal.line(
                    "Not protected: the retry of a write of which this Kafka has no request, claim or reply. It would run again.");
            if (report.requestsSince() > 0) {
                terminal.line("Kafka has deleted requests from before " + Instant.ofEpochMilli(report.requestsSince())
                        + ", whose writes may still be retried.");
            }
        }
    }

    private void count(RecoveryReport report, Count count, String format) {
        if (report.get(count) > 0 || count == Count.KNOWN) {
            terminal.line("  " + String.format(Locale.ROOT, format, report.get(count)));
        }
    }

    @Override
    public void remark(String text) {
        terminal.remark(text);
    }

    public void conclude(boolean needed) {
        if (!needed) {
            terminal.line("There is nothing to recover. If Kafka has gone back to a snapshot, say so with --restored.");
        } else if (options.execute()) {
            terminal.line(
                    "Recovered. Start the instances, and settle the doubts that `smoi-bridge doubts list` shows.");
        } else {
            terminal.line(
                    "Nothing has been changed. Stop every instance, at every site, and run this again with --execute.");
        }
    }
}
