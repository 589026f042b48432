"""A worker process: it reads jobs on its input and answers on its output, one at a time."""

import ctypes
import os
import pickle
import queue
import signal
import struct
import sys
import threading
import traceback
from pathlib import Path
from typing import IO, Any

from dualrefl_cad.errors import DualreflError

from . import jobs
from .frames import HEADER, frame
from .heap import keep_freed_memory
from .status import disk_full

_PR_SET_PDEATHSIG = 1


def main() -> None:
    if sys.platform == "linux":  # dies with the server, even inside a call that holds the interpreter
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    for stop in (signal.SIGINT, signal.SIGTERM):  # the server decides when running jobs end
        signal.signal(stop, signal.SIG_IGN)
    # The libraries print as they please, so the pipes move out of their way.
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)

    def send(kind: str, value: object = None) -> None:
        sink.write(frame((kind, value)))
        sink.flush()

    keep_freed_memory()
    jobs.warm_up(Path(sys.argv[1]))
    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(source, inbox), daemon=True).start()
    send("ready")
    while True:
        job, arguments = inbox.get()
        try:
            send("done", job(lambda stage: send("progress", stage), *arguments))
        except MemoryError:
            send("memory")
        except Exception as error:
            if isinstance(known := disk_full(error) or error, DualreflError):
                send("refused", known)
            else:
                send("failed", traceback.format_exc())


def _listen(source: IO[bytes], inbox: "queue.SimpleQueue[Any]") -> None:
    """On a thread of its own, so that the end of the input ends a busy worker on any system."""
    try:
        while True:
            inbox.put(pickle.loads(source.read(*HEADER.unpack(source.read(HEADER.size)))))
    except struct.error:
        pass
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
