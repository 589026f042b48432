"""Puts a set of files into a folder, whole or not at all."""

import contextlib
import hashlib
import json
import re
import shutil
import threading
import uuid
from collections.abc import Iterator
from pathlib import Path

from ..errors import ExportError, refuse

MANIFEST = "manifest.json"
_PLAIN = re.compile(r"(?!(?:con|prn|aux|nul|com\d|lpt\d)\.)[a-z0-9][a-z0-9_-]{0,99}\.[a-z0-9]{1,10}")
_LOCK = threading.Lock()


def is_plain_name(name: object) -> bool:
    """A name that means one file in the folder itself, on every system."""
    return isinstance(name, str) and bool(_PLAIN.fullmatch(name))


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def draft_in(folder: Path) -> Path:
    """A free name. Not `tempfile`'s, whose private permissions would follow the files to their place."""
    return folder / f".dualrefl-{uuid.uuid4().hex[:12]}"


def write_whole(path: Path, content: bytes) -> None:
    """One file, whole or not at all."""
    draft = draft_in(path.parent)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise refuse("output", f'"{path}" cannot be written: {error.strerror}') from None


@contextlib.contextmanager
def staged(target: Path, overwrite: bool = False) -> Iterator[Path]:
    """Yields an empty folder to fill, manifest included; then moves its files into `target`.

    Files of an earlier export that are still as it wrote them are replaced or removed. Any other file
    is left alone, and one that stands in the way is an error, unless `overwrite`.
    """
    created = [folder for folder in (target, *target.parents) if not folder.exists()]
    try:
        try:
            target.mkdir(parents=True, exist_ok=True)
            (work := draft_in(target)).mkdir()
        except OSError as error:
            reason = "it is a file" if target.is_file() else error.strerror
            raise refuse("output", f'"{target}" cannot be used as a folder: {reason}') from None
        new, old = work / "new", work / "old"
        try:
            new.mkdir()
            old.mkdir()
            yield new
            with _LOCK:
                _swap(new, old, target, overwrite)
            shutil.rmtree(old, ignore_errors=True)
        except OSError as error:
            raise ExportError(f"the files could not be written: {error.strerror or error}") from error
        finally:
            shutil.rmtree(new, ignore_errors=True)
            with contextlib.suppress(OSError):  # what could not be put back is not thrown away
                old.rmdir()
            with contextlib.suppress(OSError):
                work.rmdir()
    except BaseException:
        for folder in created:
            with contextlib.suppress(OSError):
                folder.rmdir()
        raise


def _swap(new: Path, old: Path, target: Path, overwrite: bool) -> None:
    names = sorted((path.name for path in new.iterdir()), key=lambda name: (name == MANIFEST, name))
    ours = _earlier_files(target)
    present = [name for name in names if (target / name).exists() or (target / name).is_symlink()]
    for name in present:
        if (target / name).is_dir():
            raise refuse("output", f'"{target / name}" is a folder, where a file has to go')
    foreign = [name for name in present if name not in ours and not _same(target / name, new / name)]
    if foreign and not overwrite:
        raise refuse(
            "output",
            f'"{target}" holds {", ".join(foreign)}, which no export wrote, or which changed since; '
            "use another folder, or --force (overwrite=True) to replace them",
        )
    # The old manifest goes first and the new one last, so a manifest never describes a mixture.
    leaving = sorted({*present, *ours}, key=lambda name: name != MANIFEST)
    moves = [(target / name, old / name) for name in leaving] + [(new / name, target / name) for name in names]
    done = 0
    try:
        for source, destination in moves:
            done += 1
            source.replace(destination)
    except BaseException:
        for source, destination in reversed(moves[:done]):
            if not source.exists():
                with contextlib.suppress(OSError):
                    destination.replace(source)
        raise


def _same(a: Path, b: Path) -> bool:
    return a.is_file() and a.stat().st_size == b.stat().st_size and sha256_of(a) == sha256_of(b)


def _earlier_files(target: Path) -> set[str]:
    """The manifest in `target`, if it is ours, and those of its files that are unchanged."""
    try:
        manifest = json.loads((target / MANIFEST).read_bytes())
        listed = {entry["path"]: entry["sha256"] for entry in manifest["files"]}
        if not {"schema_version", "design", "optics"} <= set(manifest):
            return set()
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    files = [target / name for name in listed if is_plain_name(name)]
    return {MANIFEST, *(f.name for f in files if f.is_file() and sha256_of(f) == listed[f.name])}


def check_free(path: Path, force: bool) -> None:
    if path.exists() and not force:
        raise refuse("output", f'"{path}" exists; choose another name with -o, or add --force')
