// Sends each request with one of Confluent's serializers, and prints its reply as the matching deserializer reads it.
// Usage: node confluent.js BROKER REGISTRY Avro|Json SERDE_OPTIONS KEY REQUEST...
const { randomUUID } = require('node:crypto');
const { EventEmitter, once } = require('node:events');
const confluent = require('@confluentinc/schemaregistry');
const { Kafka } = require('kafkajs');

async function main(broker, url, format, options, key, ...requests) {
  const registry = new confluent.SchemaRegistryClient({ baseURLs: [url] });
  const serializer = new confluent[`${format}Serializer`](registry, confluent.SerdeType.VALUE, JSON.parse(options));
  const deserializer = new confluent[`${format}Deserializer`](registry, confluent.SerdeType.VALUE, JSON.parse(options));
  const kafka = new Kafka({ brokers: [broker] });
  const producer = kafka.producer();
  const consumer = kafka.consumer({ groupId: randomUUID() });
  const replies = new EventEmitter();
  await Promise.all([producer.connect(), consumer.connect()]);
  await consumer.subscribe({ topic: 'smoi.replies', fromBeginning: true });
  await consumer.run({ eachMessage: async ({ message }) => replies.emit(String(message.key), message.value) });
  for (const request of requests) {
    const reply = once(replies, key);
    const value = await serializer.serialize('smoi.requests', JSON.parse(request));
    await producer.send({ topic: 'smoi.requests', messages: [{ key, value }] });
    const [bytes] = await reply;
    console.log('reply', JSON.stringify(await deserializer.deserialize('smoi.replies', bytes)));
  }
}

main(...process.argv.slice(2)).then(() => process.exit());
