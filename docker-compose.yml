# Two replicas behind nginx on 127.0.0.1, with gRPC on 50051 and the page on 8080:  docker compose up
# With a Dask cluster for sweeps:  docker compose --profile cluster up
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
  environment:
    DUALREFL_INSECURE: "true"  # plaintext stays within the backend network
    DUALREFL_WORKERS: "2"
    DUALREFL_WORKER_MEMORY_MB: "2800"
    DUALREFL_MAX_EXPORT_MB: "900"  # both workers' exports fit the tmpfs
    DUALREFL_MAX_TRIANGLES: "18000000"  # as binary STL, that fits one export
    DUALREFL_HTTP_LISTEN: 0.0.0.0:8080
    DUALREFL_METRICS_LISTEN: 0.0.0.0:9090

x-dask: &dask
  <<: *image
  profiles: [cluster]
  networks: [cluster]
  mem_limit: 4g
  healthcheck: { disable: true }

services:
  # At fixed addresses, since nginx looks their names up only as it starts.
  replica-1:
    <<: *replica
    networks: { backend: { ipv4_address: "${DUALREFL_SUBNET:-172.29.57}.201" } }
  replica-2:
    <<: *replica
    networks: { backend: { ipv4_address: "${DUALREFL_SUBNET:-172.29.57}.202" } }

  proxy:
    <<: *locked
    image: nginx:1.22.1-alpine
    user: "101"
    entrypoint: [nginx, -e, stderr, -g, "daemon off;"]
    command: []
    tmpfs: ["/tmp:size=256m,mode=1777"]
    mem_limit: 512m
    volumes: ["./service/nginx.conf:/etc/nginx/nginx.conf:ro"]
    ports: ["127.0.0.1:50051:50051", "127.0.0.1:8080:8080"]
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
    # Dask's own limit would be the container's memory over the host's cores.
    command: [dask, worker, "tcp://scheduler:8786", --nthreads, "1", --memory-limit, 3GiB, --no-dashboard]
    deploy: { replicas: 2 }
    depends_on: [scheduler]

networks:
  edge: {}
  backend:
    internal: true
    ipam:
      config: [{ subnet: "${DUALREFL_SUBNET:-172.29.57}.0/24", ip_range: "${DUALREFL_SUBNET:-172.29.57}.0/25" }]
  cluster: { internal: true }
