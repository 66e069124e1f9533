"""A top-up that is paid at most once. Usage: top_up.py BROKER REQUEST_ID MSISDN AMOUNT"""
import json
import sys
import time
import uuid
from contextlib import closing

from confluent_kafka import OFFSET_BEGINNING, Consumer, KafkaError, Producer, TopicPartition

RESEND_SECONDS, DEADLINE_SECONDS, PATIENCE_SECONDS = 5, 60, 120


def top_up(broker, request_id, msisdn, amount):
    """Gives the status, or a doubt's verdict. After UNKNOWN, call it again within 24 h with the same request_id."""
    give_up = time.monotonic() + PATIENCE_SECONDS
    request = json.dumps({
        "requestId": request_id,
        "command": "MODI PPS BALANCE",
        "params": {"MSISDN": msisdn, "INCRMENT": amount},
        "deadline": int((time.time() + DEADLINE_SECONDS) * 1000),  # one for all tries, so none runs after EXPIRED
    })
    call = ("kafka_correlationId", str(uuid.uuid4()).encode())  # tells our replies from all others
    producer = Producer({"bootstrap.servers": broker, "partitioner": "murmur2_random"})
    reply = None
    with closing(reader(broker, "smoi.replies", history=False)) as replies:
        while reply is None and time.monotonic() < give_up:
            producer.produce("smoi.requests", request, key=msisdn, headers=[call])
            reply = first(replies, time.monotonic() + RESEND_SECONDS, lambda record: call in (record.headers() or []))
    if reply is None:
        return "UNKNOWN", None  # silence is no failure: the write may have run
    if reply["status"] != "UNKNOWN":
        return reply["status"], reply
    with closing(reader(broker, "smoi.doubts", history=True)) as doubts:
        doubt = verdict(doubts, give_up, request_id, msisdn)
    return (doubt["state"], doubt) if doubt else ("UNKNOWN", reply)


def verdict(doubts, until, request_id, msisdn):
    """A verdict can be overruled, so it counts only once its partition has been read to the end."""
    newest, partition = None, None
    while time.monotonic() < until:
        record = doubts.poll(0.5)
        if record is None:
            continue
        if not record.error():
            doubt = json.loads(record.value() or "{}")
            ours = doubt.get("requestId") == request_id and doubt["key"] == msisdn
            if ours and doubt["source"]["topic"] == "smoi.requests":
                newest, partition = doubt, record.partition()
        elif record.error().code() != KafkaError._PARTITION_EOF:
            print(record.error(), file=sys.stderr)
        elif record.partition() == partition and newest["state"] != "OPEN":
            return newest
    return None


def reader(broker, topic, history):
    consumer = Consumer({"bootstrap.servers": broker, "isolation.level": "read_committed",
                         "group.id": "never-joined", "enable.auto.commit": False, "enable.partition.eof": history})
    partitions = [TopicPartition(topic, p) for p in consumer.list_topics(topic, timeout=30).topics[topic].partitions]
    for partition in partitions:
        partition.offset = OFFSET_BEGINNING if history else consumer.get_watermark_offsets(partition, timeout=30)[1]
    consumer.assign(partitions)
    return consumer


def first(consumer, until, wanted):
    while time.monotonic() < until:
        record = consumer.poll(0.5)
        if record is not None and record.error():
            print(record.error(), file=sys.stderr)
        elif record is not None and wanted(record):
            return json.loads(record.value())
    return None


if __name__ == "__main__":
    outcome, details = top_up(*sys.argv[1:])
    print(outcome, json.dumps(details))
    sys.exit(0 if outcome in ("SUCCEEDED", "APPLIED") else 1)
