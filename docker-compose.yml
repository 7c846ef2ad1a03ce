# Candor for a hospital. docs/deployment.md says what goes into .env: nothing has a default secret.
name: candor

x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  logging: {driver: local}

x-candor: &candor
  <<: *service
  build: .
  init: true
  cap_drop: [ALL]
  environment:
    CANDOR_URL: https://${CANDOR_HOST:?the name by which tablets reach this machine}
    CANDOR_HOSTS: ${CANDOR_HOST:?},127.0.0.1
    # Only the proxy has a port that the network can reach, and it replaces what clients claim.
    CANDOR_PROXY: "*"
    CANDOR_SECRET_KEY: ${CANDOR_SECRET_KEY:?make one with openssl rand -hex 32}
    DATABASE_URL: postgres://candor:${POSTGRES_PASSWORD:?}@database:5432/candor
    CELERY_BROKER_URL: redis://:${REDIS_PASSWORD:?}@broker:6379/0
    CANDOR_SMTP_URL: ${CANDOR_SMTP_URL:-}
    CANDOR_SMTP_CA_FILE: ${CANDOR_SMTP_CA_FILE:-}
    CANDOR_MAIL_FROM: ${CANDOR_MAIL_FROM:-Candor <candor@localhost>}
  # Apart from ./certificates, which holds the proxy's private key.
  volumes: ["./authorities:/authorities:ro"]
  depends_on:
    database: {condition: service_healthy}
    broker: {condition: service_started}

x-check: &check
  interval: 1m
  timeout: 30s
  start_period: 2m

services:
  web:
    <<: *candor
    healthcheck:
      <<: *check
      interval: 15s
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/health/')"]

  scoring:
    <<: *candor
    command: [candor, run, scoring]
    healthcheck: {<<: *check, test: [CMD, candor, status, scoring]}

  reports:
    <<: *candor
    command: [candor, run, reports]
    cpu_shares: 256  # patients come first when the cores are short
    healthcheck: {<<: *check, test: [CMD, candor, status, reports]}

  scheduler:
    <<: *candor
    command: [candor, run, scheduler]
    healthcheck: {<<: *check, test: [CMD, candor, status, scheduler]}

  database:
    <<: *service
    image: postgres:15-bookworm
    # By default its log quotes the statement and the row that failed, which may hold a name.
    command: [postgres, --log_min_error_statement=panic, --log_error_verbosity=terse]
    environment:
      POSTGRES_USER: candor
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?make one with openssl rand -hex 32}
      POSTGRES_INITDB_ARGS: --data-checksums
    shm_size: 256mb
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck: {<<: *check, interval: 5s, test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432"]}

  broker:
    <<: *service
    image: redis:7-bookworm
    # It only wakes workers, so it keeps nothing and may drop anything.
    command:
      [redis-server, --requirepass, "${REDIS_PASSWORD:?make one with openssl rand -hex 32}",
       --save, "", --maxmemory, 64mb, --maxmemory-policy, allkeys-lru]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?}
    healthcheck: {<<: *check, interval: 15s, test: [CMD, redis-cli, -e, -p, "6379", ping]}

  proxy:
    <<: *service
    image: caddy:2-alpine
    command: [caddy, run, --config, /etc/caddy/Caddyfile, --adapter, caddyfile]
    environment:
      CANDOR_HOST: ${CANDOR_HOST:?}
      CANDOR_TLS: ${CANDOR_TLS:-internal}
    ports: ["80:80", "443:443"]
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - ./certificates:/certificates:ro
      - proxy:/data
    healthcheck: {<<: *check, interval: 15s, test: [CMD, wget, -q, --spider, "http://127.0.0.1:8081/"]}

volumes:
  database:
  proxy:
