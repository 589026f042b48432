"""Receives an export's files, trusting nothing that the server says of them."""

import hashlib
import json
from pathlib import Path
from typing import Any

from dualrefl.v1 import results_pb2, service_pb2

from dualrefl_cad.export.publish import MANIFEST, is_plain_name
from dualrefl_cad.reports.documents import Manifest

from .status import ServiceError


def corrupt(what: str) -> ServiceError:
    return ServiceError("DATA_LOSS", "BAD_DOWNLOAD", f"{what}, so nothing was written")


class Download:
    def __init__(self, folder: Path) -> None:
        """Empties `folder`, which is a staging folder of ours, of an earlier attempt's files."""
        self._folder = folder
        self._sizes: dict[str, int] = {}
        self._digests: dict[str, Any] = {}
        for path in folder.iterdir():
            path.unlink()

    def add(self, chunk: service_pb2.FileChunk) -> None:
        name, data = chunk.path, chunk.data
        if not is_plain_name(name) or name == MANIFEST:
            raise corrupt(f"the server sent the file name {name[:80]!r}")
        if chunk.offset != self._sizes.get(name, 0):
            raise corrupt(f"a piece of {name} came out of order")
        with (self._folder / name).open("ab") as file:
            file.write(data)
        self._sizes[name] = chunk.offset + len(data)
        self._digests.setdefault(name, hashlib.sha256()).update(data)

    def finish(self, message: results_pb2.Manifest) -> Manifest:
        try:
            manifest: Manifest = json.loads(message.json)
            listed = {entry["path"]: (entry["bytes"], entry["sha256"]) for entry in manifest["files"]}
        except (ValueError, KeyError, TypeError):
            raise corrupt("the server's manifest cannot be read") from None
        received = {name: (size, self._digests[name].hexdigest()) for name, size in self._sizes.items()}
        for name in (*listed, *received):
            if listed.get(name) != received.get(name):
                raise corrupt(f"{str(name)[:80]!r} does not match the size and sha256 in the manifest")
        (self._folder / MANIFEST).write_bytes(message.json.encode())
        return manifest
