"""Feed pattern files: one reader a format, chosen by the content and then by the suffix."""

import re
from collections.abc import Callable
from functools import lru_cache

from ...design.text import decode
from ...errors import refuse
from .cst import read_ascii, read_ffs
from .feko import read_ffe
from .hfss import read_ffd
from .table import Samples, Unreadable, numbers_in
from .ticra import read_cut, read_grd

_BY_SUFFIX = {"cut": read_cut, "grd": read_grd, "ffs": read_ffs, "ffd": read_ffd, "ffe": read_ffe}


@lru_cache(maxsize=2)
def read_patterns(data: bytes, name: str) -> list[Samples]:
    """Every far field in the file."""
    text = decode(data, "feed.file", name)
    try:
        return _reader(text, name)(text)
    except Unreadable as error:
        raise refuse("feed.file", f'"{name}", {error}') from None


def _reader(text: str, name: str) -> Callable[[str], list[Samples]]:
    head = [line.strip() for line in text[:20_000].split("\n") if line.strip()] or [""]
    counts = [len(numbers_in(line) or ()) for line in head[:2]]
    if any(line.startswith("++++") for line in head):
        return read_grd
    if 7 in counts:
        return read_cut
    if counts == [3, 3]:
        return read_ffd
    if head[0].startswith("##"):
        return read_ffe
    if "farfield" in map(str.lower, head[:6]):
        return read_ffs
    if re.search(r"\[deg", head[0], re.IGNORECASE):
        return read_ascii
    if reader := _BY_SUFFIX.get(name.rpartition(".")[2].lower()):
        return reader
    raise Unreadable(
        f"line 1: {head[0][:40]!r} starts none of TICRA .cut or .grd, CST .ffs or ASCII, HFSS .ffd, FEKO .ffe"
    )
