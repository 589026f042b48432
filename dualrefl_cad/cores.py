"""How many threads or processes to work with."""

import os


def cores() -> int:
    """Those that this process may use; DUALREFL_THREADS sets fewer."""
    found = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    asked = os.environ.get("DUALREFL_THREADS", "")
    return min(found, int(asked)) if asked.isdigit() and int(asked) else found
