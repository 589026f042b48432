"""The commands that run and check a server."""

from pathlib import Path
from typing import Annotated, Any

import typer

from dualrefl_cad.cores import cores

from . import output
from .options import Remote

DEFAULT_ADDRESS = "127.0.0.1:50051"


def _setting(name: str, text: str, least: float | None = None) -> Any:
    return typer.Option(f"--{name}", help=text, envvar="DUALREFL_" + name.upper().replace("-", "_"), min=least)


def serve(
    listen: Annotated[str, _setting("listen", "HOST:PORT; port 0 takes a free one.")] = DEFAULT_ADDRESS,
    workers: Annotated[int, _setting("workers", "Worker processes; by default one a core, up to 4.", 1)] = min(
        cores(), 4
    ),
    queue: Annotated[int, _setting("queue", "Calls that may wait for a worker.", 0)] = 64,
    job_seconds: Annotated[float, _setting("job-seconds", "Longest time in a worker.", 0.01)] = 600,
    stall_seconds: Annotated[float, _setting("stall-seconds", "Longest wait for a client to read.", 0.01)] = 60,
    grace_seconds: Annotated[float, _setting("grace-seconds", "Time for running calls at shutdown.", 0)] = 25,
    worker_memory_mb: Annotated[int, _setting("worker-memory-mb", "Greatest resident memory of a worker.", 1)] = 4096,
    worker_jobs: Annotated[int, _setting("worker-jobs", "Jobs after which a worker is replaced.", 1)] = 1000,
    max_request_mb: Annotated[int, _setting("max-request-mb", "Largest request, feed pattern included.", 1)] = 66,
    max_triangles: Annotated[int, _setting("max-triangles", "Most triangles in one export.", 1000)] = 20_000_000,
    max_streams: Annotated[int, _setting("max-streams", "Exports and sweeps under way, downloads included.", 1)] = 128,
    metrics_listen: Annotated[str | None, _setting("metrics-listen", "HOST:PORT for Prometheus.")] = None,
    tls_cert: Annotated[Path | None, _setting("tls-cert", "The server's certificate chain, in PEM.")] = None,
    tls_key: Annotated[Path | None, _setting("tls-key", "Its key.")] = None,
    tls_client_ca: Annotated[
        Path | None, _setting("tls-client-ca", "Require client certificates from this authority.")
    ] = None,
    token_file: Annotated[Path | None, _setting("token-file", "Require the bearer token in this file.")] = None,
    insecure: Annotated[bool, _setting("insecure", "Allow plaintext on an address other than loopback.")] = False,
    max_export_mb: Annotated[int | None, _setting("max-export-mb", "Most disk for one export's files.", 1)] = None,
    ready_file: Annotated[Path | None, _setting("ready-file", "Keep this file fresh while ready for work.")] = None,
) -> None:
    """Run the gRPC service, until SIGTERM or Ctrl-C."""
    values = dict(locals())
    from dualrefl_service import server, settings

    server.serve(settings.Settings(**values))


def health(
    remote: Remote,
    ready_file: Annotated[
        Path | None, _setting("ready-file", "Without --server, ask this file of a server here.")
    ] = None,
) -> None:
    """Exit with 0 if the server is ready for work, and 1 if not."""
    if ready_file and not remote.server:
        from dualrefl_service.readiness import is_fresh

        ready = is_fresh(ready_file)
    else:
        with remote.client(DEFAULT_ADDRESS) as client:
            ready = client.healthy()
    status = "SERVING" if ready else "NOT_SERVING"
    if remote.json:
        output.document({"status": status})
    else:
        print(status)
    raise typer.Exit(int(not ready))
