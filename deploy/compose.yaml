# docs/deployment.md has the first start: two passwords in .env, a key, then `docker compose up`.
name: shiftwright

x-settings: &settings
  SHIFTWRIGHT_DATABASE_URL: postgresql://shiftwright@postgres/shiftwright
  PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
  SHIFTWRIGHT_BROKER_URL: redis://:${REDIS_PASSWORD:?set it in .env, to letters and digits}@redis:6379/0
  SHIFTWRIGHT_WEBHOOK_ALLOW: ${SHIFTWRIGHT_WEBHOOK_ALLOW:-}

x-shiftwright: &shiftwright
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  environment: *settings
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  front:
    <<: *shiftwright
    command: [api, --host, 0.0.0.0]
    environment:
      <<: *settings
      FORWARDED_ALLOW_IPS: "*" # believe the proxy's X-Forwarded-Proto
    ports: ["127.0.0.1:8000:8000"] # plain HTTP stays on this machine

  worker:
    <<: *shiftwright
    command: [worker, --workers, "2"]
    healthcheck: {disable: true} # the image's check is for a front
    deploy: {replicas: 2}

  migrate:
    <<: *shiftwright
    command: [migrate]
    healthcheck: {disable: true}
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  postgres:
    image: postgres:17
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: shiftwright
      POSTGRES_DB: shiftwright
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    shm_size: 256mb
    restart: unless-stopped
    healthcheck:
      # Over TCP: while the image sets up a new database, a passing server answers on the socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, shiftwright]
      interval: 5s
      start_period: 60s

  redis:
    image: redis:7
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, -e, ping]
      interval: 5s

volumes:
  database:
