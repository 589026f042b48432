"""The folder that writers fill."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO


@dataclass
class Folder:
    """The staging folder, and what has been written to it."""

    path: Path
    format: str = ""
    files: list[tuple[str, str, str]] = field(default_factory=list)
    """Name, part and format."""

    @contextmanager
    def open(self, name: str, part: str) -> Iterator[IO[bytes]]:
        with (self.path / name).open("xb") as file:
            yield file
        self.files.append((name, part, self.format))

    def write(self, name: str, part: str, content: str | bytes) -> None:
        """Text goes as UTF-8, with the same line ends on every system."""
        with self.open(name, part) as file:
            file.write(content.encode() if isinstance(content, str) else content)
