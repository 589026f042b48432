"""A file that says that a server is ready, for a check on its own machine that needs no certificate or token."""

import asyncio
import contextlib
import time
from pathlib import Path

_BEAT_SECONDS, _STALE_SECONDS = 1, 10


async def keep_fresh(path: Path) -> None:
    """Until cancelled. It is touched from the loop that answers calls, so it goes stale if that hangs."""
    try:
        while True:
            with contextlib.suppress(OSError):  # then it goes stale, which is the truth of a full disk
                path.touch()
            await asyncio.sleep(_BEAT_SECONDS)
    finally:
        path.unlink(missing_ok=True)


def is_fresh(path: Path) -> bool:
    try:
        return time.time() - path.stat().st_mtime < _STALE_SECONDS
    except OSError:
        return False
