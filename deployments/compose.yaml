# WEAROUT_SITE=/srv/wearout/north WEAROUT_NAME=north docker compose -f deployments/compose.yaml up -d
# WEAROUT_NAME names the site, unless its wearout.toml does. Sites that share PostgreSQL need different names.
# The site's folder must be writable by user 1000. Prefect's UI is at http://127.0.0.1:4200.
x-wearout: &wearout
  build:
    context: ..
    dockerfile: deployments/Dockerfile
  init: true
  restart: unless-stopped

services:
  prefect:
    <<: *wearout
    entrypoint: ["prefect"]
    command: ["server", "start", "--host", "0.0.0.0"]
    environment:
      PREFECT_SERVER_ANALYTICS_ENABLED: "false"
      PREFECT_SERVER_API_CORS_ALLOWED_ORIGINS: http://127.0.0.1:4200
      PREFECT_SERVER_SERVICES_DB_VACUUM_ENABLED: events,flow_runs
      PREFECT_SERVER_UI_API_URL: /api
      PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT: "false"
      PREFECT_SERVER_UI_STATIC_DIRECTORY: /home/wearout/ui
    ports:
      - 127.0.0.1:4200:4200
    volumes:
      - prefect:/home/wearout
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as web; web.urlopen('http://127.0.0.1:4200/api/health')"]
      interval: 10s
      start_period: 2m

  wearout:
    <<: *wearout
    command: ["serve", "/sites/${WEAROUT_NAME-plant}"]
    depends_on:
      prefect:
        condition: service_healthy
    # The credentials that [[pull]] names, as NAME='value' lines in wearout.env beside this file.
    env_file:
      - path: ${WEAROUT_ENV_FILE-wearout.env}
        required: false
    environment:
      PREFECT_API_URL: http://prefect:4200/api
      # Passed on from the shell that starts Compose, where they are set.
      WEAROUT_ALERT_URLS:
      WEAROUT_POSTGRES_URL:
    volumes:
      - ${WEAROUT_SITE:?set it to the folder of the site}:/sites/${WEAROUT_NAME-plant}
    stop_grace_period: 45s
    healthcheck:
      test: ["CMD", "wearout", "status", "/sites/${WEAROUT_NAME-plant}"]
      interval: 10m
      start_period: 26h

volumes:
  prefect:
