# Two replicas behind nginx on 127.0.0.1:50051:  docker compose up
# With a Dask cluster for sweeps:                docker compose --profile cluster up
x-locked: &locked
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

x-image: &image
  <<: *locked
  build: { context: ., dockerfile: service/Dockerfile }
  init: true
  tmpfs: ["/tmp:size=2g,mode=1777"]

x-replica: &replica
  <<: *image
  mem_limit: 8g
  stop_grace_period: 35s
  networks: [backend]
  environment:
    DUALREFL_INSECURE: "true"  # plaintext stays within the backend network
    DUALREFL_WORKERS: "2"
    DUALREFL_WORKER_MEMORY_MB: "2800"
    DUALREFL_METRICS_LISTEN: 0.0.0.0:9090

x-dask: &dask
  <<: *image
  profiles: [cluster]
  networks: [cluster]
  mem_limit: 4g
  healthcheck: { disable: true }

services:
  replica-1: *replica
  replica-2: *replica

  proxy:
    <<: *locked
    image: nginx:1.22.1-alpine
    user: "101"
    entrypoint: [nginx, -e, stderr, -g, "daemon off;"]
    command: []
    tmpfs: ["/tmp:size=256m,mode=1777"]
    mem_limit: 512m
    volumes: ["./service/nginx.conf:/etc/nginx/nginx.conf:ro"]
    ports: ["127.0.0.1:50051:50051"]
    networks: [edge, backend]
    depends_on:
      replica-1: { condition: service_healthy }
      replica-2: { condition: service_healthy }

  # Dask runs whatever code it is sent, so its network is internal and publishes nothing.
  scheduler:
    <<: *dask
    command: [dask, scheduler, --no-dashboard]

  dask-worker:
    <<: *dask
    command: [dask, worker, "tcp://scheduler:8786", --nthreads, "1", --no-dashboard]
    deploy: { replicas: 2 }
    depends_on: [scheduler]

networks:
  edge: {}
  backend: { internal: true }
  cluster: { internal: true }
