"""How a server is set up."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Settings:
    """The command's options of the same names say what each means."""

    listen: str
    workers: int
    queue: int
    job_seconds: float
    stall_seconds: float
    grace_seconds: float
    worker_memory_mb: int
    worker_jobs: int
    max_request_mb: int
    max_triangles: int
    max_streams: int
    metrics_listen: str | None
    tls_cert: Path | None
    tls_key: Path | None
    tls_client_ca: Path | None
    token_file: Path | None
    insecure: bool
    max_export_mb: int | None
    ready_file: Path | None
