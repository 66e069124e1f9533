asyncapi: 3.1.0
info:
  title: SMOI Bridge
  version: 1.2.0
  description: |
    Runs requests from Kafka as MML commands on a Huawei prepaid SMP, and never runs a write twice.

    Operations are the bridge's own: it receives requests and sends everything else. Topic names are the defaults.
    Payloads are shown as plain JSON. The `smoi-schemas` jar has each record's Avro schema and JSON Schema.
    A request may come in Kafka Connect's envelope, a CloudEvent or a registry's framing, and its reply then does too.
    Consumers must set `isolation.level=read_committed`. `docs/requests.md` is the caller's guide.
defaultContentType: application/json

servers:
  kafka:
    host: "{bootstrap}"
    protocol: kafka
    variables:
      bootstrap:
        default: 127.0.0.1:9092

channels:
  requests:
    address: smoi.requests
    description: One for each route. Records with the same key in one partition run in order.
    messages:
      request: {$ref: "#/components/messages/Request"}
  replies:
    address: smoi.replies
    description: The route's own reply topic. It also gets a copy of a write's reply that a header sent elsewhere.
    messages:
      reply: {$ref: "#/components/messages/Reply"}
  callersReplies:
    address: null
    description: A topic named in a request's header. It must exist and match the route's `reply-topics`.
    messages:
      reply: {$ref: "#/components/messages/Reply"}
  notifications:
    address: smoi.notifications
    messages:
      notification: {$ref: "#/components/messages/Notification"}
  doubts:
    address: smoi.doubts
    messages:
      doubt: {$ref: "#/components/messages/Doubt"}
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy: [compact]
  journal:
    address: smoi.journal
    description: Only where topics.journal names it.
    messages:
      entry: {$ref: "#/components/messages/JournalEntry"}
  deadLetters:
    address: smoi.dead-letters
    messages:
      deadLetter: {$ref: "#/components/messages/DeadLetter"}

operations:
  serveRequest:
    action: receive
    summary: Gives each request record exactly one final reply.
    channel: {$ref: "#/channels/requests"}
    reply:
      channel: {$ref: "#/channels/replies"}
  serveRequestWithReplyTopic:
    action: receive
    summary: Replies on the topic that a header names. REPLY_TOPIC works like kafka_replyTopic.
    channel: {$ref: "#/channels/requests"}
    reply:
      address:
        location: $message.header#/kafka_replyTopic
      channel: {$ref: "#/channels/callersReplies"}
  publishNotification:
    action: send
    channel: {$ref: "#/channels/notifications"}
  publishDoubt:
    action: send
    channel: {$ref: "#/channels/doubts"}
  publishJournalEntry:
    action: send
    channel: {$ref: "#/channels/journal"}
  publishDeadLetter:
    action: send
    channel: {$ref: "#/channels/deadLetters"}

components:
  messages:
    Request:
      summary: One MML command, in at most 262,144 bytes.
      correlationId:
        location: $message.payload#/requestId
      headers:
        allOf:
          - $ref: "#/components/schemas/EchoedHeaders"
          - $ref: "#/components/schemas/RoutingHeaders"
      payload: {$ref: "#/components/schemas/Request"}
      bindings:
        kafka:
          key: {type: string, description: "Required for a write, and usually the MSISDN."}
      examples:
        - name: topUp
          payload:
            requestId: order-4711
            command: MODI PPS BALANCE
            params: {MSISDN: "13900001234", INCRMENT: 500}
    Reply:
      summary: The answer to one request record, in the request's format unless the route pins one.
      correlationId:
        location: $message.payload#/requestId
      headers:
        allOf:
          - $ref: "#/components/schemas/EchoedHeaders"
          - $ref: "#/components/schemas/NestJsHeaders"
      payload: {$ref: "#/components/schemas/Reply"}
      bindings:
        kafka:
          key: {type: string, description: The request's key.}
    Notification:
      summary: A NOTIFY message from the SMP.
      payload: {$ref: "#/components/schemas/Notification"}
      bindings:
        kafka:
          key: {type: string, description: "The MSISDN, where the message has one."}
    Doubt:
      summary: A write that ended UNKNOWN. The newest record under a key holds its present state.
      payload: {$ref: "#/components/schemas/Doubt"}
      bindings:
        kafka:
          key:
            type: string
            description: >-
              topic/partition/requestId, or topic/partition@offset/requestId for a write that was forwarded.
              An UNRECORDED doubt can have either form. Topic, partition and offset are those of source.
    JournalEntry:
      summary: What is known of one write. The newest entry under a key is the truth.
      payload: {$ref: "#/components/schemas/JournalEntry"}
      bindings:
        kafka:
          key: {type: string, description: "The same for all entries of one write, and for no other write."}
    DeadLetter:
      summary: A record that could not be decoded, with its own key, value and headers.
      contentType: application/octet-stream
      headers: {$ref: "#/components/schemas/DeadLetterHeaders"}
      payload: {type: string, format: binary}

  schemas:
    Request:
      type: object
      required: [requestId, command]
      additionalProperties: false
      properties:
        requestId:
          type: string
          minLength: 1
          maxLength: 256
          description: At most 256 bytes of UTF-8. A write runs at most once per id and key, so a retry keeps both.
        command: {type: string, description: In any case and spacing.}
        params:
          type: [object, "null"]
          maxProperties: 256
          description: Null means omitted. A list or a range passes only where the catalogue allows it.
          additionalProperties:
            oneOf:
              - type: "null"
              - $ref: "#/components/schemas/Item"
              - {type: array, minItems: 1, items: {$ref: "#/components/schemas/Item"}}
        deadline:
          description: The command is not sent after this instant.
          oneOf:
            - type: "null"
            - {type: string, format: date-time}
            - {type: integer, minimum: 100000000000, description: Epoch milliseconds.}
        stream: {type: [boolean, "null"], default: false, description: Publishes each part of the ACK as it comes.}
    Item:
      oneOf:
        - type: [string, integer]
        - type: object
          required: [from, to]
          additionalProperties: false
          properties:
            from: {type: [string, integer]}
            to: {type: [string, integer]}
    Reply:
      type: object
      required: [status, source]
      properties:
        requestId: {type: [string, "null"], description: Null only where the record gave none.}
        status:
          type: string
          enum: [SUCCEEDED, PARTIAL, FAILED, REJECTED, UNKNOWN, IN_PROGRESS]
          description: All but IN_PROGRESS are final.
        command: {type: [string, "null"]}
        retn: {type: [integer, "null"], description: The SMP's return code.}
        desc: {type: [string, "null"]}
        params: {$ref: "#/components/schemas/Strings"}
        rows: {$ref: "#/components/schemas/Rows"}
        earlierParts:
          type: array
          items:
            type: object
            properties:
              retn: {type: [integer, "null"]}
              desc: {type: [string, "null"]}
              params: {$ref: "#/components/schemas/Strings"}
        part: {type: [integer, "null"], description: The number of a streamed part.}
        truncated: {type: boolean, description: The reply was cut to fit. Its status is still true.}
        raw: {type: [string, "null"], description: "The ACK's text, where it could not be fully read."}
        replayed: {type: boolean, description: The stored outcome of an earlier record with the same id.}
        error:
          type: [object, "null"]
          required: [code, message]
          properties:
            code:
              type: string
              description: >-
                With REJECTED: MALFORMED, INVALID, NOT_ALLOWED, MISSING_KEY, ID_REUSED, EXPIRED, TOO_OLD, TOO_LARGE
                or BAD_REPLY_TOPIC. With UNKNOWN: TIMEOUT, LINK_LOST, TAKEOVER, BAD_ACK, SMP_ERROR,
                UNREADABLE_OUTCOME or UNRECORDED.
            message: {type: string}
        source: {$ref: "#/components/schemas/Source"}
    Notification:
      type: object
      required: [command, receivedAt]
      properties:
        command: {type: string}
        params: {$ref: "#/components/schemas/Strings"}
        rows: {$ref: "#/components/schemas/Rows"}
        raw: {type: [string, "null"]}
        receivedAt: {type: string, format: date-time}
    JournalEntry:
      type: object
      required: [requestId, source, command, sentAt, state, revision]
      properties:
        requestId: {type: string}
        key: {type: [string, "null"]}
        source: {$ref: "#/components/schemas/Source"}
        command: {type: string}
        sentAt: {type: string, format: date-time}
        request: {$ref: "#/components/schemas/Strings"}
        state: {enum: [APPLIED, PARTIAL, NOT_APPLIED, UNKNOWN]}
        basis: {type: [string, "null"]}
        revision: {type: integer}
        retn: {type: [integer, "null"]}
        desc: {type: [string, "null"]}
        params: {$ref: "#/components/schemas/Strings"}
        rows: {$ref: "#/components/schemas/Rows"}
    Doubt:
      type: object
      required: [requestId, source, command, sent, sentAt, cause, state]
      properties:
        requestId: {type: string}
        source: {$ref: "#/components/schemas/Source"}
        key: {type: [string, "null"]}
        command: {type: string}
        sent: {type: string, description: "The MML, with secrets masked."}
        sentAt:
          type: string
          format: date-time
          description: With the cause UNRECORDED, the request record's timestamp. The write may have been sent later.
        cause:
          type: string
          description: >-
            The error code of the UNKNOWN reply. UNRECORDED marks a write that may have run although the ledger has
            no record of it; see [recover.md](recover.md).
        state: {type: string, enum: [OPEN, APPLIED, NOT_APPLIED]}
        resolvedAt: {type: [string, "null"], format: date-time}
        resolvedBy: {type: [string, "null"]}
        note: {type: [string, "null"]}
    Source:
      type: object
      description: The request record.
      required: [topic, partition, offset]
      properties:
        topic: {type: string}
        partition: {type: integer}
        offset: {type: integer}
    Strings:
      type: object
      description: Values as the SMP wrote them.
      additionalProperties: {type: string}
    Rows:
      type: array
      description: The ATTR and RESULT table, an object for each row.
      items: {$ref: "#/components/schemas/Strings"}
    EchoedHeaders:
      type: object
      description: Copied from request to reply, byte for byte.
      properties:
        kafka_correlationId: {type: string, format: binary}
        REPLY_CORRELATION_ID: {type: string, format: binary}
        traceparent: {type: string}
        tracestate: {type: string}
    NestJsHeaders:
      type: object
      properties:
        kafka_nest-is-disposed:
          type: string
          format: binary
          description: On the final reply to a request whose kafka_replyPartition is text.
    RoutingHeaders:
      type: object
      properties:
        kafka_replyTopic: {type: string}
        kafka_replyPartition: {type: string, format: binary, description: "4 bytes, big-endian, or decimal text."}
        REPLY_TOPIC: {type: string}
        REPLY_PARTITION: {type: string, format: binary, description: "4 bytes, big-endian, or decimal text."}
    DeadLetterHeaders:
      type: object
      properties:
        smoi-source-topic: {type: string}
        smoi-source-partition: {type: string, description: In decimal.}
        smoi-source-offset: {type: string, description: In decimal.}
        smoi-error-code: {type: string, enum: [MALFORMED, TOO_LARGE]}
        smoi-error-message: {type: string}
        smoi-truncated:
          type: string
          const: "true"
          description: The copy did not fit, so key and value are cut and the record's own headers are left out.
