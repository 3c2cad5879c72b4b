# Countersign with all that it needs, reachable from this machine only. docs/running.md says how to start it.
name: countersign

x-password: &password ${POSTGRES_PASSWORD:?Set it in .env, as docs/running.md shows}

x-checked: &checked
  interval: 5s
  timeout: 5s
  retries: 12
  start_period: 30s

x-countersign: &countersign
  build: .
  restart: unless-stopped
  init: true
  stop_grace_period: 35s
  environment:
    DATABASE_URL: postgres://countersign:${POSTGRES_PASSWORD}@postgres:5432/countersign
    TEMPORAL_ADDRESS: temporal:7233
    TEMPORAL_NAMESPACE: countersign
    COUNTERSIGN_MASTER_KEY: ${COUNTERSIGN_MASTER_KEY:?Set it in .env, as docs/running.md shows}
    COUNTERSIGN_OPERATOR_KEY: ${COUNTERSIGN_OPERATOR_KEY:?Set it in .env, as docs/running.md shows}
    COUNTERSIGN_PUBLIC_URL: ${COUNTERSIGN_PUBLIC_URL:-http://localhost:3000}
    COUNTERSIGN_TRUST_PROXY: ${COUNTERSIGN_TRUST_PROXY:-0}
    COUNTERSIGN_WORKER_PORT: '3001'
    COUNTERSIGN_SMTP_URL: ${COUNTERSIGN_SMTP_URL:-smtp://mail:1025}
    COUNTERSIGN_MAIL_FROM: ${COUNTERSIGN_MAIL_FROM:-Countersign <countersign@example.com>}
    # Empty counts as not set.
    COUNTERSIGN_KEY_RATE_LIMIT: ${COUNTERSIGN_KEY_RATE_LIMIT:-}
    COUNTERSIGN_LINK_RATE_LIMIT: ${COUNTERSIGN_LINK_RATE_LIMIT:-}
    COUNTERSIGN_OUTBOUND_ALLOW: ${COUNTERSIGN_OUTBOUND_ALLOW:-}
    COUNTERSIGN_OTS_CALENDARS: ${COUNTERSIGN_OTS_CALENDARS:-}
    COUNTERSIGN_TRUST_ROOTS: ${COUNTERSIGN_TRUST_ROOTS:-}
    COUNTERSIGN_PKCS11_MODULE: ${COUNTERSIGN_PKCS11_MODULE:-}
    COUNTERSIGN_PKCS11_TOKEN: ${COUNTERSIGN_PKCS11_TOKEN:-}
    COUNTERSIGN_PKCS11_PIN: ${COUNTERSIGN_PKCS11_PIN:-}
    COUNTERSIGN_CA_KEY_STORE: ${COUNTERSIGN_CA_KEY_STORE:-}
    COUNTERSIGN_SMS_TWILIO_ACCOUNT_SID: ${COUNTERSIGN_SMS_TWILIO_ACCOUNT_SID:-}
    COUNTERSIGN_SMS_TWILIO_AUTH_TOKEN: ${COUNTERSIGN_SMS_TWILIO_AUTH_TOKEN:-}
    COUNTERSIGN_SMS_TWILIO_FROM: ${COUNTERSIGN_SMS_TWILIO_FROM:-}
    COUNTERSIGN_SMS_TWILIO_URL: ${COUNTERSIGN_SMS_TWILIO_URL:-}
    COUNTERSIGN_SMS_URL: ${COUNTERSIGN_SMS_URL:-}
    COUNTERSIGN_SMS_METHOD: ${COUNTERSIGN_SMS_METHOD:-}
    COUNTERSIGN_SMS_HEADERS: ${COUNTERSIGN_SMS_HEADERS:-}
    COUNTERSIGN_SMS_BODY: ${COUNTERSIGN_SMS_BODY:-}
    COUNTERSIGN_SMS_SUCCESS: ${COUNTERSIGN_SMS_SUCCESS:-}
  volumes:
    - files:/data/files
  depends_on:
    postgres: { condition: service_healthy }
    temporal-namespace: { condition: service_completed_successfully }
    mail: { condition: service_healthy }

services:
  api:
    <<: *countersign
    command: [api]
    ports:
      - 127.0.0.1:3000:3000
    healthcheck:
      <<: *checked
      test:
        - CMD
        - node
        - -e
        - "fetch('http://127.0.0.1:' + process.env.COUNTERSIGN_PORT + '/readyz').then((r) => process.exit(+!r.ok))"

  worker:
    <<: *countersign
    command: [worker]
    healthcheck:
      <<: *checked
      test:
        - CMD
        - node
        - -e
        - "fetch('http://127.0.0.1:' + process.env.COUNTERSIGN_WORKER_PORT + '/readyz').then((r) => process.exit(+!r.ok))"

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: countersign
      POSTGRES_PASSWORD: *password
    # Temporal's four services each keep a pool of their own.
    command: [postgres, -c, max_connections=200]
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      <<: *checked
      # Over TCP, because while it makes a new cluster it already answers on its socket.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, countersign]

  temporal-schema:
    image: temporalio/admin-tools:1.31.0
    restart: on-failure:5
    environment:
      SQL_PASSWORD: *password
    entrypoint: [/bin/sh, -ec]
    command:
      - |
        tool="temporal-sql-tool --plugin postgres12 --ep postgres -p 5432 -u countersign"
        prepare() {
          $$tool --db "$$1" create
          $$tool --db "$$1" setup-schema -v 0.0
          $$tool --db "$$1" update-schema -d "/etc/temporal/schema/postgresql/v12/$$2/versioned"
        }
        prepare temporal temporal
        prepare temporal_visibility visibility
    depends_on:
      postgres: { condition: service_healthy }

  temporal:
    image: temporalio/server:1.31.0
    restart: unless-stopped
    environment:
      DB: postgres12
      DB_PORT: '5432'
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: countersign
      POSTGRES_PWD: *password
      BIND_ON_IP: 0.0.0.0
      DYNAMIC_CONFIG_FILE_PATH: /etc/temporal/dynamic.yaml
    configs:
      - { source: temporal, target: /etc/temporal/dynamic.yaml }
    healthcheck:
      <<: *checked
      test: [CMD, nc, -z, 127.0.0.1, '7233']
    depends_on:
      temporal-schema: { condition: service_completed_successfully }

  temporal-namespace:
    image: temporalio/admin-tools:1.31.0
    restart: 'no'
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    entrypoint: [/bin/sh, -ec]
    # The server opens its port before it can serve, and takes a moment to learn of a new namespace.
    command:
      - |
        for try in $$(seq 60); do
          temporal workflow count --namespace countersign && exit 0
          temporal operator namespace create --namespace countersign || true
          sleep 2
        done
        exit 1
    depends_on:
      temporal: { condition: service_healthy }

  temporal-ui:
    image: temporalio/ui:2.49.1
    restart: unless-stopped
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_DEFAULT_NAMESPACE: countersign
    ports:
      - 127.0.0.1:8233:8080
    healthcheck:
      <<: *checked
      test: [CMD, nc, -z, 127.0.0.1, '8080']
    depends_on:
      temporal: { condition: service_healthy }

  mail:
    image: axllent/mailpit:v1.27
    restart: unless-stopped
    environment:
      MP_DATABASE: /data/mail.db
    volumes:
      - mail:/data
    ports:
      - 127.0.0.1:8025:8025
    healthcheck:
      <<: *checked
      test: [CMD, /mailpit, readyz]

configs:
  temporal:
    content: |
      frontend.enableServerVersionCheck:
        - value: false
      system.forceSearchAttributesCacheRefreshOnRead:
        - value: true

volumes:
  files:
  mail:
  postgres:
