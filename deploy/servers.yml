# PostgreSQL, Temporal and its Web UI, for both Compose files to include.
# `docker compose logs` shows what they print.

x-health: &health
  interval: 5s
  timeout: 5s
  retries: 30

services:
  postgres:
    image: postgres:16.11-bookworm
    attach: false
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

  # Temporal's own tool, which leaves alone what is already done.
  temporal-schema:
    image: temporalio/admin-tools:1.32.0
    attach: false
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
    attach: false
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

volumes:
  postgres:
