# The image's own configuration, for a site that sets only these variables. Mount your own file over it for anything more.
kafka:
  bootstrap.servers: ${KAFKA_BOOTSTRAP_SERVERS:127.0.0.1:9092}

smp:
  endpoints: ${SMOI_ENDPOINTS:127.0.0.1:19999}
  user: ${SMOI_USER}
  password: ${SMOI_PASSWORD}

notifications:
  mask-secrets: true

state-dir: ${SMOI_STATE_DIR:./state}

admin:
  listen: ${SMOI_ADMIN_LISTEN:127.0.0.1:9464}
