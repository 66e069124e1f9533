package io.smoibridge.tests.simulation;

import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.service.smp.SmpTransport;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;

/** A process's connections to the SMP, which keep the contract of the real client. */
final class SimulatedSmpClient implements SmpTransport {

    static final Duration ACK_TIMEOUT = Duration.ofSeconds(1);

    private record Call(Command command, boolean write, long sendBy, AckListener listener) {}

    private final World world;
    private final SimulatedSmp smp;
    private final SimulatedProcess process;
    private final int slots;
    private final Queue<Call> waiting = new ArrayDeque<>();
    private int inFlight;
    private int mostInSession = Integer.MAX_VALUE;
    private boolean connected = true;

    SimulatedSmpClient(World world, SimulatedSmp smp, SimulatedProcess process, int slots) {
        this.world = world;
        this.smp = smp;
        this.process = process;
        this.slots = slots;
    }

    @Override
    public PreparedCommand prepare(CommandSpec spec, Command command, String terminal) {
        return (sendBy, listener) -> {
            waiting.add(new Call(command, !spec.readOnly(), sendBy, listener));
            writeSoon();
        };
    }

    @Override
    public int capacity() {
        return connected ? Math.min(slots, mostInSession) : 0;
    }

    @Override
    public void limitTransactionsPerSession(int most) {
        mostInSession = most;
        writeSoon();
    }

    @Override
    public void failOver() {}

    @Override
    public void checkQuietSessionsWith(Supplier<PreparedCommand> read) {}

    @Override
    public void recallWaiting() {
        for (int left = waiting.size(); left > 0 && !waiting.isEmpty(); left--) {
            waiting.remove().listener().notSent();
        }
    }

    void setConnected(boolean up) {
        connected = up;
        writeSoon();
    }

    private void writeSoon() {
        process.after(Duration.ZERO, () -> {
            if (!waiting.isEmpty() && inFlight < capacity()) {
                write(waiting.remove());
                writeSoon();
            }
        });
    }

    private void write(Call call) {
        if (world.nanoTime() > call.sendBy()) {
            call.listener().notSent();
            return;
        }
        inFlight++;
        SimulatedSmp.Mishap mishap = smp.mishaps().poll();
        world.after(world.latency(), () -> arrive(call, mishap));
        process.reach(SimulatedProcess.Moment.COMMAND_WRITTEN, () -> {});
    }

    private void arrive(Call call, SimulatedSmp.Mishap mishap) {
        AckListener listener = call.listener();
        boolean runs = mishap == SimulatedSmp.Mishap.SESSION_CLOSED
                ? world.chance(50)
                : mishap != SimulatedSmp.Mishap.LINK_LOST_BEFORE_IT_RAN && mishap != SimulatedSmp.Mishap.BUSY;
        Message ack = runs ? smp.execute(call.command()) : null;
        world.note(process + " sent " + SimulatedSmp.describe(call.command()) + (mishap == null ? "" : ": " + mishap));
        if (mishap == null) {
            answer(listener, ack);
            return;
        }
        switch (mishap) {
            case BUSY -> answer(listener, SimulatedSmp.answer(call.command(), "RETN=23"));
            case SESSION_CLOSED -> answer(listener, SimulatedSmp.answer(call.command(), "RETN=27"));
            case LINK_LOST_BEFORE_IT_RAN, LINK_LOST_AFTER_IT_RAN ->
                end(world.latency(), () -> listener.unanswered(false, true));
            case ACK_LOST, ACK_LATE ->
                end(ACK_TIMEOUT, () -> {
                    listener.unanswered(true, false);
                    if (mishap == SimulatedSmp.Mishap.ACK_LATE && call.write()) {
                        process.after(world.upTo(ACK_TIMEOUT), () -> listener.late(List.of(ack)));
                    }
                });
        }
    }

    private void answer(AckListener listener, Message ack) {
        end(world.latency(), () -> {
            listener.part(ack);
            listener.complete();
        });
    }

    private void end(Duration delay, Runnable signal) {
        process.after(
                delay,
                () -> process.reach(SimulatedProcess.Moment.ACK_ARRIVED, () -> {
                    inFlight--;
                    signal.run();
                    writeSoon();
                }));
    }
}
