# The production layout on one host. docs/operations.md takes it from nothing to
# a signed contract. Every setting in .env, beside this file, reaches Dohovir.
name: dohovir

include: [servers.yml]

x-dohovir: &dohovir
  build: ..
  env_file: .env
  # These win over .env.
  environment:
    DOHOVIR_DATABASE_URL: postgres://dohovir@postgres:5432/dohovir?sslmode=disable
    PGPASSWORD: ${DOHOVIR_DB_PASSWORD:?set it in .env}
    DOHOVIR_TEMPORAL_ADDRESS: temporal:7233
    DOHOVIR_MEDIA: ${DOHOVIR_MEDIA:-/var/lib/dohovir/media}
    DOHOVIR_TRUST: /var/lib/dohovir/trust
    DOHOVIR_ALLOW_SANDBOX_CA: "false"
    DOHOVIR_PUBLIC_URL: ${DOHOVIR_PUBLIC_URL:?set it in .env to the address that clients use}
    DOHOVIR_LINK_SECRET: ${DOHOVIR_LINK_SECRET:?set it in .env to 32 or more random characters}
    # The servers' own passwords are not Dohovir's to know.
    POSTGRES_PASSWORD: ""
    TEMPORAL_DB_PASSWORD: ""
  volumes:
    - media:/var/lib/dohovir/media
    - trust:/var/lib/dohovir/trust:ro
    # For what a setting or a command names, such as templates. User 10001 must be able to read it.
    - ./files:/etc/dohovir:ro
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

# The image's own health check asks these for /readyz.
x-server: &server
  <<: *dohovir
  stop_grace_period: 1m
  restart: unless-stopped
  depends_on:
    migrate: { condition: service_completed_successfully }

services:
  migrate:
    <<: *dohovir
    command: [migrate, --create-namespace]
    healthcheck: { disable: true }
    depends_on:
      temporal: { condition: service_healthy }

  serve:
    <<: *server
    command: [serve]
    ports: ["127.0.0.1:4000:4000"] # for a TLS proxy on this host

  worker:
    <<: *server
    command: [worker]

  # For `docker compose run`. It alone can change the trust list.
  dohovir:
    <<: *dohovir
    profiles: [tools]
    command: [doctor]
    healthcheck: { disable: true }
    volumes:
      - media:/var/lib/dohovir/media
      - trust:/var/lib/dohovir/trust
      - ./files:/etc/dohovir:ro

volumes:
  media:
  trust:
