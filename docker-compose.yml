# Copy .env.example to .env and fill it in. docs/operations.md is the manual.
name: qc-emissions

x-product: &product
  build: .
  env_file: .env
  environment:
    DATABASE_URL: postgresql://qc_service:${POSTGRES_SERVICE_PASSWORD:?}@postgres/qc
    # The superuser's, which env_file would otherwise hand over.
    POSTGRES_PASSWORD: ""
    CELERY_BROKER_URL: redis://:${REDIS_PASSWORD:?}@redis/0
    REDIS_URL: redis://:${REDIS_PASSWORD:?}@redis/1
    SECRET_KEY: ${SECRET_KEY:?}
    QC_SITE_URL: ${QC_SITE_URL:?}
    QC_SEAL_TRUSTED_DIR: /seal/trusted
  volumes:
    - files:/data/files
    - ${SEAL_FOLDER:?}:/seal:ro
    # TMPDIR, on disk: uploads on their way in, and a backup being unpacked.
    - /scratch
  read_only: true
  tmpfs: ["/tmp:size=64m"]
  mem_limit: 2g
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  init: true
  restart: unless-stopped
  stop_grace_period: 1m
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}

x-health: &health
  interval: 15s
  timeout: 10s
  retries: 4
  start_period: 1m

services:
  database-role:
    image: postgres:16
    command: [psql, --no-psqlrc, --quiet, --file=/service-role.sql]
    environment:
      PGHOST: postgres
      PGUSER: qc
      PGPASSWORD: ${POSTGRES_PASSWORD:?}
      POSTGRES_SERVICE_PASSWORD: ${POSTGRES_SERVICE_PASSWORD:?}
    volumes: ["./deploy/service-role.sql:/service-role.sql:ro"]
    mem_limit: 128m
    depends_on:
      postgres: {condition: service_healthy}

  migrate:
    <<: *product
    command: [qc-emissions, migrate, --no-input]
    restart: "no"
    depends_on:
      database-role: {condition: service_completed_successfully}

  web:
    <<: *product
    command: [gunicorn, "--config=python:config.web_server"]
    mem_limit: 4g
    # For the proxy that ends HTTPS, and nobody else: its headers are believed.
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      <<: *health
      test: [CMD, python, -m, config.liveness, web]

  worker:
    <<: *product
    command: [celery, --app=config.celery, --quiet, worker, "--queues=documents,drafts,sweeps", --concurrency=2,
              --max-tasks-per-child=500, --without-mingle, --without-gossip]
    # People come first: an eighth of another container's share, when the processors are all busy.
    cpu_shares: 128
    healthcheck:
      <<: *health
      test: [CMD, python, -m, config.liveness, worker]

  # Apart, so that the preview of an upload never waits for a PDF.
  reader:
    <<: *product
    command: [celery, --app=config.celery, --quiet, worker, --queues=previews, --concurrency=2,
              --without-mingle, --without-gossip]
    # Reading an upload is stopped at 3 GB, and two are read at once.
    mem_limit: 7g
    healthcheck:
      <<: *health
      test: [CMD, python, -m, config.liveness, worker]

  # Apart, so that a password reset never waits for a PDF, nor a PDF for a slow mail server.
  mailer:
    <<: *product
    command: [celery, --app=config.celery, --quiet, worker, --queues=mail, --concurrency=2,
              --without-mingle, --without-gossip]
    healthcheck:
      <<: *health
      test: [CMD, python, -m, config.liveness, worker]

  scheduler:
    <<: *product
    command: [celery, --app=config.celery, --quiet, beat]
    healthcheck:
      <<: *health
      test: [CMD, python, -m, config.liveness, scheduler]

  postgres:
    image: postgres:16
    environment:
      POSTGRES_USER: qc
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["database:/var/lib/postgresql/data"]
    shm_size: 256m
    mem_limit: 2g
    restart: unless-stopped
    healthcheck:
      <<: *health
      test: [CMD, pg_isready, --host=127.0.0.1, --username=qc]

  # It keeps nothing: the sweeps find again in the database whatever it loses.
  redis:
    image: redis:7
    command: [redis-server, --save, "", --appendonly, "no", --requirepass, "${REDIS_PASSWORD:?}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?}
    mem_limit: 512m
    restart: unless-stopped
    healthcheck:
      <<: *health
      test: [CMD, redis-cli, -e, ping]

volumes:
  database:
  files:
