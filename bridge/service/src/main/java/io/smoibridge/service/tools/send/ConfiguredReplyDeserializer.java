package io.smoibridge.service.tools.send;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.kafka.RecordFormats;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Reads replies in any format, with the schema registry of the bridge's own configuration. */
final class ConfiguredReplyDeserializer implements Deserializer<Reply> {
    private final RecordFormats formats;

    ConfiguredReplyDeserializer(@Nullable RegistrySettings registry) {
        formats = RecordFormats.failingFast(registry);
    }

    @Override
    public Reply deserialize(String topic, byte[] value) {
        return deserialize(topic, new RecordHeaders(), value);
    }

    @Override
    public Reply deserialize(String topic, Headers headers, byte[] value) {
        ConsumerRecord<byte[], byte[]> record = new ConsumerRecord<>(topic, 0, 0, null, value);
        headers.forEach(record.headers()::add);
        return formats.readNow(Wire.REPLY, record);
    }

    @Override
    public void close() {
        formats.close();
    }
}
