# The production layout on one host. It needs Compose 2.23.1 or later.
#
#   umask 077
#   for name in POSTGRES_PASSWORD DOHOVIR_DB_PASSWORD TEMPORAL_DB_PASSWORD DOHOVIR_LINK_SECRET; do
#     echo "$name=$(openssl rand -hex 24)"
#   done > .env
#   echo DOHOVIR_PUBLIC_URL=https://contracts.example.org >> .env
#   echo DOHOVIR_TRUST=/path/to/ca-certificates >> .env    # readable by user 10001
#   docker compose up --build --detach
#
# The API (4000) and the Temporal Web UI (8233) are published on loopback only.
# Put a TLS proxy before the API. The Web UI asks for no sign-in.
name: dohovir

x-dohovir: &dohovir
  build: .
  environment:
    DOHOVIR_DATABASE_URL: postgres://dohovir@postgres:5432/dohovir?sslmode=disable
    PGPASSWORD: ${DOHOVIR_DB_PASSWORD:?set it in .env}
    DOHOVIR_TEMPORAL_ADDRESS: temporal:7233
    DOHOVIR_TEMPORAL_NAMESPACE: dohovir
    DOHOVIR_MEDIA: /var/lib/dohovir/media
    DOHOVIR_TRUST: /etc/dohovir/trust
    DOHOVIR_PUBLIC_URL: ${DOHOVIR_PUBLIC_URL:?set it in .env to the address that clients use}
    DOHOVIR_LINK_SECRET: ${DOHOVIR_LINK_SECRET:?set it in .env to 32 or more random characters}
  volumes:
    - media:/var/lib/dohovir/media
    - type: bind
      source: ${DOHOVIR_TRUST:?set it in .env to a folder of CA and time-stamp certificates}
      target: /etc/dohovir/trust
      read_only: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 1m
  restart: unless-stopped
  depends_on:
    migrate: { condition: service_completed_successfully }

x-health: &health
  interval: 5s
  timeout: 5s
  retries: 30

services:
  postgres:
    image: postgres:16.11-bookworm
    command: [postgres, -c, max_connections=300, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      DOHOVIR_DB_PASSWORD: ${DOHOVIR_DB_PASSWORD:?set it in .env}
      TEMPORAL_DB_PASSWORD: ${TEMPORAL_DB_PASSWORD:?set it in .env}
    configs:
      - { source: databases, target: /docker-entrypoint-initdb.d/databases.sql }
    volumes: ["postgres:/var/lib/postgresql/data"]
    shm_size: 256mb
    healthcheck:
      <<: *health
      # Over TCP, which opens only once the databases have been made.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, postgres]
    restart: unless-stopped

  temporal-schema:
    image: &temporal-tools temporalio/admin-tools:1.32.0
    environment:
      SQL_PLUGIN: postgres12_pgx
      SQL_HOST: postgres
      SQL_PORT: "5432"
      SQL_USER: temporal
      SQL_PASSWORD: ${TEMPORAL_DB_PASSWORD:?set it in .env}
    entrypoint: [sh, -ec]
    command:
      - |
        temporal-sql-tool --db temporal setup-schema -v 0.0
        temporal-sql-tool --db temporal update-schema --schema-name postgresql/v12/temporal
        temporal-sql-tool --db temporal_visibility setup-schema -v 0.0
        temporal-sql-tool --db temporal_visibility update-schema --schema-name postgresql/v12/visibility
    depends_on:
      postgres: { condition: service_healthy }

  temporal:
    image: temporalio/server:1.32.0
    environment:
      DB: postgres12_pgx
      DB_PORT: "5432"
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: temporal
      POSTGRES_PWD: ${TEMPORAL_DB_PASSWORD:?set it in .env}
      BIND_ON_IP: 0.0.0.0
      NUM_HISTORY_SHARDS: "64" # can never be changed after the first start
    configs:
      - { source: temporal, target: /etc/temporal/config/dynamicconfig/docker.yaml }
    healthcheck:
      <<: *health
      test: [CMD, nc, -z, 127.0.0.1, "7233"]
    restart: unless-stopped
    depends_on:
      temporal-schema: { condition: service_completed_successfully }

  temporal-namespace:
    image: *temporal-tools
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_NAMESPACE: dohovir
    entrypoint: [sh, -ec]
    command:
      - |
        for attempt in $$(seq 60); do
          temporal workflow count && exit 0
          temporal operator namespace create --retention 720h || true
          sleep 2
        done
        exit 1
    depends_on:
      temporal: { condition: service_healthy }

  temporal-ui:
    image: temporalio/ui:2.54.1
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_DEFAULT_NAMESPACE: dohovir
      TEMPORAL_CSRF_COOKIE_INSECURE: "true" # plain HTTP, on loopback
    ports: ["127.0.0.1:8233:8080"]
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/healthz"]
    restart: unless-stopped
    depends_on:
      temporal-namespace: { condition: service_completed_successfully }

  migrate:
    <<: *dohovir
    command: [migrate]
    healthcheck: { disable: true }
    restart: "no"
    depends_on:
      temporal-namespace: { condition: service_completed_successfully }

  # The image's own health check asks these two for /readyz.
  serve:
    <<: *dohovir
    command: [serve]
    ports: ["127.0.0.1:4000:4000"]

  worker:
    <<: *dohovir
    command: [worker]

configs:
  # Neither Dohovir nor Temporal is a superuser, or can open the other's data.
  databases:
    content: |
      \getenv dohovir_password DOHOVIR_DB_PASSWORD
      \getenv temporal_password TEMPORAL_DB_PASSWORD
      CREATE ROLE dohovir LOGIN PASSWORD :'dohovir_password';
      CREATE ROLE temporal LOGIN PASSWORD :'temporal_password';
      CREATE DATABASE dohovir OWNER dohovir;
      CREATE DATABASE temporal OWNER temporal;
      CREATE DATABASE temporal_visibility OWNER temporal;
      REVOKE ALL ON DATABASE dohovir, temporal, temporal_visibility FROM PUBLIC;
  temporal:
    content: |
      frontend.enableServerVersionCheck: [{ value: false }]
      # Search attributes can be used as soon as migrate has added them.
      system.forceSearchAttributesCacheRefreshOnRead: [{ value: true }]

volumes:
  media:
  postgres:
