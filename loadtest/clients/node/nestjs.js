// Sends each request through NestJS's ClientKafka, on its defaults, and prints the last reply of each.
// Usage: node nestjs.js BROKER KEY REQUEST...
require('reflect-metadata');
const { ClientKafka } = require('@nestjs/microservices');
const { lastValueFrom } = require('rxjs');

async function main(broker, key, ...requests) {
  const client = new ClientKafka({ client: { brokers: [broker] } });
  client.subscribeToResponseOf('smoi.requests');
  await client.connect();
  await new Promise((resolve) => client.consumer.on(client.consumer.events.FETCH, resolve));
  for (const request of requests) {
    const reply = await lastValueFrom(client.send('smoi.requests', { key, value: JSON.parse(request) }));
    console.log('reply', JSON.stringify(reply));
  }
}

main(...process.argv.slice(2)).then(() => process.exit());
