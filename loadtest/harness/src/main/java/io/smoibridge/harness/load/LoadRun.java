package io.smoibridge.harness.load;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import io.smoibridge.harness.load.Tickets.Ticket;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;

/**
 * Sends load, and times each request from when it was due to its committed reply. A stall therefore counts against
 * every request that should have gone meanwhile. The calling thread reads the replies and owns all state here.
 */
public final class LoadRun {
    private final Plan plan;
    private final Tickets tickets;
    private final Sender sender;
    private final Receiver receiver;
    private final Tally tally = new Tally();
    private final Timeline timeline = new Timeline();
    private final MeasuredPeriod measured;
    private final long startNanos = System.nanoTime();

    private LoadRun(Plan plan, Tickets tickets, Sender sender, Receiver receiver) {
        this.plan = plan;
        this.tickets = tickets;
        this.sender = sender;
        this.receiver = receiver;
        measured = new MeasuredPeriod(plan);
    }

    /** Returns when every request is answered or replies have stopped. Replies to other callers are passed over. */
    public static Measurement run(Target target, Plan plan, Traffic traffic, Consumer<Sample> progress) {
        return run(target, plan, traffic, progress, () -> false);
    }

    /** The same, but it sends no more once {@code enough} is true. What was still planned then counts as unsent. */
    public static Measurement run(
            Target target, Plan plan, Traffic traffic, Consumer<Sample> progress, BooleanSupplier enough) {
        Tickets tickets = new Tickets();
        try (Receiver receiver = new Receiver(target);
                Sender sender = new Sender(target, plan, traffic, tickets)) {
            receiver.connect();
            sender.connect();
            return new LoadRun(plan, tickets, sender, receiver).measure(progress, enough);
        } catch (CompletionException e) {
            throw target.explain(e.getCause() instanceof Exception cause ? cause : e);
        } catch (KafkaException e) {
            throw target.explain(e);
        }
    }

    private Measurement measure(Consumer<Sample> progress, BooleanSupplier enough) {
        long interval = MICROSECONDS.convert(plan.sampleInterval());
        long patience = MICROSECONDS.convert(plan.replyTimeout());
        long nextSample = interval;
        long lastHeard = 0;
        CompletableFuture<Void> sending = sender.start(this::now);
        while (!sending.isCompletedExceptionally() && !(sending.isDone() && outstanding() == 0)) {
            if (enough.getAsBoolean()) {
                sender.stop();
            }
            boolean idle = outstanding() == 0;
            int answered = readReplies();
            long now = now();
            if (idle || answered > 0) {
                lastHeard = now;
            } else if (now - lastHeard > patience) {
                break;
            }
            if (now >= nextSample) {
                progress.accept(timeline.cut(now, sender.sent(), outstanding()));
                nextSample = (now + interval / 2) / interval * interval + interval;
            }
        }
        // A shorter rest would give rates that are mostly noise.
        if (timeline.sinceCut(now()) > interval / 2) {
            progress.accept(timeline.cut(now(), sender.sent(), outstanding()));
        } else {
            timeline.extend(now(), sender.sent(), outstanding());
        }
        sender.stop();
        sending.join();
        return new Measurement(
                tally.counts(sender.sent(), sender.unsent()),
                tally.errors(),
                measured.throughput(),
                measured.latency(),
                measured.commands(sender.measured()),
                sender.lag(),
                timeline.samples());
    }

    /** Returns how many requests they answered. */
    private int readReplies() {
        Iterable<ConsumerRecord<byte[], byte[]>> records = receiver.poll();
        long now = now();
        int answered = 0;
        for (ConsumerRecord<byte[], byte[]> record : records) {
            Reply reply = receiver.decode(record);
            if (reply == null || reply.getStatus() == Status.IN_PROGRESS) {
                continue;
            }
            Ticket ticket = tickets.read(reply.getRequestId());
            if (ticket != null && tally.add(ticket.sequence(), record.key(), reply)) {
                time(ticket.dueMicros(), now, reply);
                answered++;
            }
        }
        sender.answered(answered);
        return answered;
    }

    private void time(long due, long now, Reply reply) {
        boolean error = reply.getStatus() != Status.SUCCEEDED;
        timeline.add(now - due, measured.isWarmUp(due), error);
        measured.add(String.valueOf(reply.getCommand()), due, now, error);
    }

    private long outstanding() {
        return sender.sent() - tally.answered();
    }

    private long now() {
        return (System.nanoTime() - startNanos) / 1_000;
    }
}
