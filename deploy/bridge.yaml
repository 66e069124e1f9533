# An example configuration. It starts cautiously: reads only, one at a time, five a second.
# docs/first-smp.md leads from here to production. docs/configuration.md lists every setting; try yours with:
#   smoi-bridge check --config bridge.yaml
# ${VAR} and ${VAR:default} come from the environment, and ${file:PATH} from a file.
# Relative paths start at this file's folder.
# A running bridge takes up some changes by itself; docs/configuration.md marks those settings as live.

paused: false                         # true sends nothing to the SMP, and requests wait in Kafka

# Any Kafka client property goes here.
kafka:
  bootstrap.servers: ${KAFKA_BOOTSTRAP_SERVERS:127.0.0.1:9092}
  group.id: smoi-bridge               # the same on every instance, for good
  # security.protocol: SASL_SSL
  # ssl.truststore.type: PEM
  # ssl.truststore.location: kafka-ca.pem
  # sasl.mechanism: SCRAM-SHA-512
  # sasl.jaas.config: >-
  #   org.apache.kafka.common.security.scram.ScramLoginModule required
  #   username="smoi-bridge" password="${file:kafka-password}";

smp:
  endpoints: ${SMOI_ENDPOINTS:127.0.0.1:19999}   # host:port, or several with commas, tried in order
  user: ${SMOI_USER}
  password: ${SMOI_PASSWORD}          # with ${file:PATH}, it can change without a restart
  terminal: internal
  version: 1.00                       # 1.01 adds a language to each frame
  charset: UTF-8                      # GBK is common
  # These three multiply to the most commands in flight. `check --probe MSISDN` finds what the SMP allows.
  connections: 1                      # the defaults are 2, 4 and 32
  sessions-per-connection: 1
  transactions-per-session: 1
  ack-timeout: 10s                    # after this a write is UNKNOWN
  max-rate: 5                         # commands a second, for each instance; 0 is no limit

routes:
  - requests: smoi.requests
    replies: smoi.replies
    allow: ["DISP *", "QUERY *"]      # reads only; add "MODI PPS BALANCE" for top-ups
    caps:                             # in the SMP's money unit; see docs/stop.md
      - command: MODI PPS BALANCE
        each: 100000
        period: 1h
        key-writes: 20
        key-sum: 500000
        route-sum: 100000000
  # A second route, for callers who may only look:
  # - requests: care.requests
  #   replies: care.replies
  #   allow: ["DISP *", "QUERY *"]
  # A route for campaigns, which gives way to the others:
  # - requests: bulk.requests
  #   replies: bulk.replies
  #   priority: -1
  #   max-rate: 100

notifications:
  mask-secrets: true                  # or else a CARDPIN in a NOTIFY is published in clear

# catalogue:
#   files: [site-commands.yaml]       # add "unconfirmed" once you have tried those commands on your SMP

topics:
  journal: smoi.journal               # every write once, for a billing system; see docs/billing.md
  # replication-factor: 3

# schema-registry:
#   url: https://registry.example.com

dedup-window: 24h                     # how long a requestId is safe to retry
drain-timeout: 20s                    # how long a stop waits for ACKs
state-dir: ${SMOI_STATE_DIR:./state}  # one for each instance

admin:
  listen: ${SMOI_ADMIN_LISTEN:127.0.0.1:9464}    # /health/live, /health/ready, /metrics

log:
  level: info
  format: text                        # or json
