"""Structured logs and Prometheus metrics."""

import contextlib
import json
import sys
from contextvars import ContextVar
from datetime import UTC, datetime

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector

QUIET = ContextVar("quiet", default=False)
"""Only faults of our own are logged."""


def log(event: str, **fields: object) -> None:
    """One line of JSON, in ASCII, on standard error."""
    if QUIET.get() and "traceback" not in fields:
        return
    time = datetime.now(UTC).isoformat(timespec="milliseconds")
    with contextlib.suppress(OSError):  # a closed log must not fail calls
        print(json.dumps({"time": time, "event": event, **fields}), file=sys.stderr, flush=True)


class Telemetry:
    def __init__(self) -> None:
        self.registry = registry = CollectorRegistry()
        ProcessCollector(registry=registry)
        self.calls = Counter("dualrefl_calls", "Finished calls.", ["method", "code"], registry=registry)
        buckets = (0.005, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120, 600)
        self.seconds = Histogram(
            "dualrefl_call_seconds", "Time a call takes.", ["method"], registry=registry, buckets=buckets
        )
        self.sent = Counter("dualrefl_sent_bytes", "File content sent.", registry=registry)
        self.replaced = Counter("dualrefl_workers_replaced", "Workers replaced.", ["reason"], registry=registry)
        self.workers = Gauge("dualrefl_workers", "Warm workers.", registry=registry)
        self.busy = Gauge("dualrefl_workers_busy", "Workers with a job.", registry=registry)
        self.queued = Gauge("dualrefl_queued_calls", "Calls that wait for a worker.", registry=registry)
