# A try-out with invented data and a test CA, on loopback only:
#
#   docker compose up                # prints addresses, tokens and a curl line
#   docker compose exec dohovir dohovir token list    # or any other command
#   docker compose down --volumes    # forgets everything
#
# Anyone who reaches it can sign in and sign as anyone. Production is
# deploy/docker-compose.yml. Both need Compose 2.23.1 or later.
name: dohovir-tryout

include:
  - path: deploy/servers.yml
    env_file: deploy/tryout.env

services:
  dohovir:
    build: .
    command: [dev]
    environment:
      DOHOVIR_DATA: /var/lib/dohovir/sandbox
      DOHOVIR_USE_DATABASE: postgres://dohovir:${DOHOVIR_DB_PASSWORD:-try-out}@postgres:5432/dohovir?sslmode=disable
      DOHOVIR_USE_TEMPORAL: temporal:7233
      DOHOVIR_USE_WEB_URL: http://127.0.0.1:8233
    volumes: ["sandbox:/var/lib/dohovir/sandbox"]
    ports: ["127.0.0.1:4000:4000"]
    stop_grace_period: 1m
    depends_on:
      temporal: { condition: service_healthy }

volumes:
  sandbox:
