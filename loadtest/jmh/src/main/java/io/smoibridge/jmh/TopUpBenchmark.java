package io.smoibridge.jmh;

import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One top-up, as it is at each step, and the settings that all benchmarks share. The fields keep it from being folded. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
        value = 1,
        jvmArgsAppend = {"-XX:+UseParallelGC", "-Xmx256m"})
public abstract class TopUpBenchmark {

    static final String COMMAND = "MODI PPS BALANCE";

    Request request =
            new Request("order-4711", COMMAND, Map.of("MSISDN", "13900001234", "INCRMENT", 500L), null, false);

    String ackText = "ACK:MODI PPS BALANCE: RETN=0, DESC=\"Succeeded\", ORGBALANCE=10000, LASTBALANCE=10500, SUCCNUM=1,"
            + " SUCCLIST=\"13900001234\", FAILNUM=0, FAILLIST=\"\"";

    Reply reply = reply(understood(ackText));

    static Message understood(String ackText) {
        Message ack = MmlParser.parseMessage(ackText);
        if (!ack.understood()) {
            throw new IllegalStateException("The sample ACK would measure the parser's fallback");
        }
        return ack;
    }

    private static Reply reply(Message ack) {
        Source source = new Source("smoi.requests", 2, 1_234_567L);
        return new Reply(
                "order-4711",
                Status.SUCCEEDED,
                COMMAND,
                ack.retn(),
                ack.desc(),
                ack.params(),
                List.of(),
                List.of(),
                null,
                false,
                null,
                false,
                null,
                source);
    }
}
