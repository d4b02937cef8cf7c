# Needs POSTGRES_PASSWORD, REDIS_PASSWORD and SHOPPLAN_API_KEYS in the environment or in .env; see docs/deployment.md.
name: shopplan

x-shopplan: &shopplan
  build: .
  init: true
  env_file: [{ path: .env, required: false }] # for any other SHOPPLAN_ setting
  environment:
    SHOPPLAN_DATABASE_URL: postgresql://shopplan:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}@postgres:5432/shopplan
    SHOPPLAN_REDIS_URL: redis://:${REDIS_PASSWORD:?set REDIS_PASSWORD}@redis:6379/0
    SHOPPLAN_API_KEYS: ${SHOPPLAN_API_KEYS:?set SHOPPLAN_API_KEYS}
    SHOPPLAN_RETENTION_DAYS: ${SHOPPLAN_RETENTION_DAYS:-}

x-lasting: &lasting
  restart: unless-stopped
  stop_grace_period: 15s
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

services:
  api:
    <<: [*shopplan, *lasting]
    command: ["api", "--host", "0.0.0.0", "--port", "8000"]
    ports: ["${SHOPPLAN_PORT:-8000}:8000"]
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      timeout: 5s
      start_period: 30s

  worker:
    <<: [*shopplan, *lasting]
    command: ["worker"]
    healthcheck:
      test: ["CMD", "shopplan", "worker", "--check"]
      interval: 30s
      timeout: 20s
      start_period: 120s

  migrate:
    <<: *shopplan
    command: ["migrate"]
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:16
    restart: unless-stopped
    environment:
      POSTGRES_USER: shopplan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "shopplan"]
      interval: 5s
      retries: 20

  redis:
    image: redis:7.2
    restart: unless-stopped
    # Nothing is saved: the database holds all that matters.
    command: ["redis-server", "--save", "", "--requirepass", "${REDIS_PASSWORD:?set REDIS_PASSWORD}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set REDIS_PASSWORD}
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s
      retries: 20

volumes:
  database:
