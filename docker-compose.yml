# A whole consortium on one machine. Put RABBITMQ_PASSWORD and MONGODB_PASSWORD (letters and digits) in .env first;
# docs/operations.md has the rest.

x-settings: &settings
  ConnectionStrings__RabbitMq: amqp://biomech:${RABBITMQ_PASSWORD:?set it in .env}@rabbitmq:5672/
  ConnectionStrings__MongoDb: mongodb://biomech:${MONGODB_PASSWORD:?set it in .env}@mongodb:27017/biomech?authSource=admin&directConnection=true
  OTEL_EXPORTER_OTLP_ENDPOINT: http://telemetry:18889

x-service: &service
  environment: *settings
  restart: unless-stopped
  # Longer than Worker:DrainSeconds, so that a step under way can finish.
  stop_grace_period: 27m
  depends_on:
    rabbitmq: {condition: service_healthy}
    mongodb: {condition: service_healthy}

services:
  gateway:
    <<: *service
    build: {context: ., args: {SERVICE: gateway}}
    environment:
      <<: *settings
      Kestrel__Endpoints__Web__Url: http://*:5080
      Kestrel__Endpoints__Grpc__Url: http://*:5081
    # Open these to other machines only with TLS.
    ports: ["127.0.0.1:5080:5080", "127.0.0.1:5081:5081"]
    volumes: ["gateway:/data"]

  synchronizer:
    <<: *service
    build: {context: ., args: {SERVICE: synchronizer}}

  kinematics:
    <<: *service
    build: {context: ., args: {SERVICE: kinematics}}

  emg-processing:
    <<: *service
    build: {context: ., args: {SERVICE: emg-processing}}

  source-separation:
    <<: *service
    build: {context: ., args: {SERVICE: source-separation}}
    environment:
      <<: *settings
      Worker__Concurrency: "1"

  synergy-analysis:
    <<: *service
    build: {context: ., args: {SERVICE: synergy-analysis}}

  statistics:
    <<: *service
    build: {context: ., args: {SERVICE: statistics}}

  report:
    <<: *service
    build: {context: ., args: {SERVICE: report}}

  # A site's agent, for trying it here: BIOMECH_TOKEN=... docker compose --profile site up
  acquisition-agent:
    build: {context: ., args: {SERVICE: acquisition-agent}}
    profiles: [site]
    restart: unless-stopped
    environment:
      Agent__Folder: /recordings
      Agent__Gateway: http://gateway:5081
      Agent__AllowPlaintext: "true"
      Agent__Token: ${BIOMECH_TOKEN:-}
      OTEL_EXPORTER_OTLP_ENDPOINT: http://telemetry:18889
    volumes: ["${BIOMECH_RECORDINGS:-./recordings}:/recordings", "agent:/data"]

  # Commands that work on the store: docker compose run --rm cli token create NAME --role admin
  cli:
    <<: *service
    build: {context: ., args: {SERVICE: cli}}
    profiles: [tools]
    restart: "no"

  rabbitmq:
    image: rabbitmq:4.1-management
    # The node's data is kept under its name.
    hostname: rabbitmq
    restart: unless-stopped
    environment:
      RABBITMQ_DEFAULT_USER: biomech
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?set it in .env}
    ports: ["127.0.0.1:15672:15672"]
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    healthcheck:
      test: [CMD, rabbitmq-diagnostics, -q, check_port_connectivity]
      interval: 10s
      retries: 12

  mongodb:
    image: mongo:8.0
    hostname: mongodb
    restart: unless-stopped
    # A replica set of one, since only that can be dumped as of one moment. With passwords it needs a key, which no other node reads.
    entrypoint:
      - bash
      - -ec
      - |
        head -c 48 /dev/urandom | base64 | install -m 400 -o mongodb /dev/stdin /tmp/replica.key
        exec docker-entrypoint.sh mongod --replSet biomech --keyFile /tmp/replica.key
    environment:
      # On Linux 6.19 to 7.0.13, set MONGODB_RSEQ=1 in .env; see docs/operations.md.
      GLIBC_TUNABLES: glibc.pthread.rseq=${MONGODB_RSEQ:-0}
      MONGO_INITDB_ROOT_USERNAME: biomech
      MONGO_INITDB_ROOT_PASSWORD: ${MONGODB_PASSWORD:?set it in .env}
    volumes: ["mongodb:/data/db"]
    healthcheck:
      # The first check starts the replica set, also on a volume that a standalone server made.
      test:
        - CMD-SHELL
        - >-
          mongosh --quiet --host mongodb -u biomech -p "$$MONGO_INITDB_ROOT_PASSWORD"
          --eval 'try { rs.status() } catch { rs.initiate() }; quit(db.hello().isWritablePrimary ? 0 : 1)'
      interval: 10s
      retries: 12

  # Shows traces, metrics and logs. It prints its sign-in link: docker compose logs telemetry
  telemetry:
    image: mcr.microsoft.com/dotnet/aspire-dashboard:9.5
    restart: unless-stopped
    ports: ["127.0.0.1:18888:18888"]

volumes:
  agent:
  gateway:
  mongodb:
  rabbitmq:
