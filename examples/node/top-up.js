// A top-up that is paid at most once. Usage: node top-up.js BROKER REQUEST_ID MSISDN AMOUNT
const { randomUUID } = require('node:crypto');
const { setTimeout: sleep } = require('node:timers/promises');
const { Kafka, Partitioners, logLevel } = require('kafkajs');

const RESEND_MS = 5_000, DEADLINE_MS = 60_000, PATIENCE_MS = 120_000;

/** Gives the status, or a doubt's verdict. After UNKNOWN or an error, call it again within 24 h with the same requestId. */
async function topUp(kafka, requestId, msisdn, amount) {
  const giveUp = Date.now() + PATIENCE_MS;
  const value = JSON.stringify({
    requestId,
    command: 'MODI PPS BALANCE',
    params: { MSISDN: msisdn, INCRMENT: amount },
    deadline: Date.now() + DEADLINE_MS, // one for all tries, so none runs after EXPIRED
  });
  const headers = { kafka_correlationId: randomUUID() }; // tells our replies from all others
  const isOurs = (record) => String(record.headers.kafka_correlationId) === headers.kafka_correlationId;
  const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  const reply = await watch(kafka, { topic: 'smoi.replies' }, isOurs, () => true, async (found) => {
    while (Date.now() < giveUp) {
      await producer.send({ topic: 'smoi.requests', messages: [{ key: msisdn, value, headers }] }).catch(console.error);
      const answer = await within(RESEND_MS, found);
      if (answer) return answer;
    }
  }).finally(() => producer.disconnect());
  if (!reply) return ['UNKNOWN', null]; // silence is no failure: the write may have run
  if (reply.status !== 'UNKNOWN') return [reply.status, reply];

  const isOurDoubt = (record) => {
    const doubt = JSON.parse(record.value);
    return doubt?.requestId === requestId && doubt.key === msisdn && doubt.source.topic === 'smoi.requests';
  };
  // A verdict can be overruled, so it counts only once its partition has been read to the end.
  const isVerdict = (doubt, atEnd) => atEnd && doubt.state !== 'OPEN';
  const doubts = { topic: 'smoi.doubts', fromBeginning: true };
  const doubt = await watch(kafka, doubts, isOurDoubt, isVerdict, (found) => within(Math.max(1, giveUp - Date.now()), found));
  return doubt ? [doubt.state, doubt] : ['UNKNOWN', reply];
}

/** Reads a topic while `work` runs, and hands it a promise of the newest value that is ours, once that is final. */
async function watch(kafka, subscription, isOurs, isFinal, work) {
  const consumer = kafka.consumer({ groupId: randomUUID(), readUncommitted: false, maxWaitTimeInMs: 200 });
  const fetching = new Promise((resolve) => consumer.on(consumer.events.FETCH, resolve));
  const newest = new Map(); // by partition
  const found = new Promise((resolve) =>
    consumer.on(consumer.events.END_BATCH_PROCESS, ({ payload: { partition, offsetLag } }) => {
      if (newest.has(partition) && isFinal(newest.get(partition), offsetLag === '0')) resolve(newest.get(partition));
    }));
  try {
    await consumer.connect();
    await consumer.subscribe(subscription);
    const eachMessage = async ({ partition, message }) => isOurs(message) && newest.set(partition, JSON.parse(message.value));
    await consumer.run({ autoCommit: false, eachMessage });
    await within(RESEND_MS, fetching);
    return await work(found);
  } finally {
    await consumer.disconnect();
  }
}

const within = (ms, promise) => Promise.race([promise, sleep(ms, null, { ref: false })]);

const [broker, ...order] = process.argv.slice(2);
topUp(new Kafka({ brokers: [broker], logLevel: logLevel.WARN }), ...order).then(([outcome, details]) => {
  console.log(outcome, JSON.stringify(details));
  process.exitCode = ['SUCCEEDED', 'APPLIED'].includes(outcome) ? 0 : 1;
});
