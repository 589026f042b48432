"""What a streaming call sends, and how long it waits for its client."""

import asyncio
import json
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from pathlib import Path
from typing import TypeVar

from dualrefl.v1 import results_pb2
from dualrefl.v1 import service_pb2 as pb

from dualrefl_cad.export.publish import MANIFEST

from .calls import Context
from .status import ServiceError

CHUNK_BYTES = 1_000_000
Reply = TypeVar("Reply", pb.ExportResponse, pb.SweepResponse)


def files_in(folder: Path, kind: type[Reply], count_bytes: Callable[[int], object]) -> Generator[Reply, None, None]:
    """An export's files in chunks, then its manifest."""
    text = (folder / MANIFEST).read_text("utf-8")
    entries = json.loads(text)["files"]
    for entry in entries:
        with (folder / entry["path"]).open("rb") as file:
            for offset in range(0, entry["bytes"], CHUNK_BYTES):
                reply = kind()  # filled in place, which saves a copy of the data
                reply.chunk.path, reply.chunk.offset, reply.chunk.data = entry["path"], offset, file.read(CHUNK_BYTES)
                yield reply
        count_bytes(entry["bytes"])
    yield kind(manifest=results_pb2.Manifest(files=entries, json=text))


def chunks_of(files: Mapping[str, bytes]) -> Iterator[pb.FileChunk]:
    for name, data in files.items():
        for offset in range(0, len(data), CHUNK_BYTES):
            yield pb.FileChunk(path=name, offset=offset, data=data[offset : offset + CHUNK_BYTES])


async def send(context: Context, replies: Iterable[object], stall_seconds: float) -> None:
    """Gives up on a client that takes over `stall_seconds` to make room for one reply."""
    last = time.monotonic()

    async def write() -> None:
        nonlocal last
        for reply in replies:
            await context.write(reply)
            last = time.monotonic()

    # A write is never cancelled, since gRPC cannot take one back. The caller closes `replies` instead.
    writing = asyncio.create_task(write())
    writing.add_done_callback(lambda done: done.cancelled() or done.exception())
    while not writing.done():
        if (left := last + stall_seconds - time.monotonic()) <= 0:
            raise ServiceError(
                "DEADLINE_EXCEEDED", "CLIENT_STALLED", f"the client read nothing for {stall_seconds:g} s"
            )
        await asyncio.wait([writing], timeout=left)
    writing.result()
