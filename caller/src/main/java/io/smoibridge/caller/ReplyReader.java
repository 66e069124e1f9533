package io.smoibridge.caller;

import io.smoibridge.schemas.Reply;
import java.time.Duration;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;

/** Hands each reply to the request that awaits it. */
record ReplyReader(TopicTail tail, Deserializer<Reply> deserializer, OutstandingRequests outstanding)
        implements PollThread.Poller {

    @Override
    public void poll() {
        tail.poll().forEach(this::dispatch);
    }

    private void dispatch(ConsumerRecord<byte[], byte[]> record) {
        Correlation correlation = Correlation.of(record.headers());
        PendingRequest pending = correlation == null ? null : outstanding.find(correlation);
        if (correlation == null || pending == null) {
            return;
        }
        try {
            pending.replied(
                    correlation.attempt(), deserializer.deserialize(record.topic(), record.headers(), record.value()));
        } catch (RuntimeException e) {
            pending.replyUnreadable(e);
        }
    }

    @Override
    public void died(Error cause) {
        outstanding.close(Duration.ZERO);
    }

    @Override
    public void close() {
        deserializer.close();
        tail.close();
    }
}
