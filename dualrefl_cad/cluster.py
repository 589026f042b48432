"""Dask distributed, which runs a lost worker's tasks again elsewhere."""

from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from .errors import DualreflError


@contextmanager
def connected(scheduler: str) -> Iterator[Any]:
    """A client, whose failures within become errors that say what to do."""
    try:
        from distributed import Client, KilledWorker
        from distributed.client import ClosedClientError
        from distributed.comm.core import CommClosedError
    except ImportError:
        raise DualreflError('--scheduler needs Dask: in the project\'s folder run pip install ".[cluster]"') from None
    try:
        client = Client(scheduler, timeout=15, set_as_default=False)
    except (OSError, ValueError) as error:
        raise DualreflError(f"no Dask scheduler answers at {scheduler}: {error}") from None
    with client:
        try:
            yield client
        except KilledWorker as error:
            limit = getattr(error.last_worker, "memory_limit", 0)
            raise DualreflError(
                "a task killed each worker that tried it, most likely for want of memory"
                + (f" (its limit is {limit / 2**20:.0f} MB)" if limit else "")
                + "; start the workers with --memory-limit 2GiB or more"
            ) from None
        except ModuleNotFoundError as error:
            raise DualreflError(
                f"the cluster failed ({error}); every worker needs this version of dualrefl-cad"
            ) from None
        except (CancelledError, ClosedClientError, CommClosedError):
            raise DualreflError(f"the scheduler at {scheduler} was lost; run the same command to go on") from None
