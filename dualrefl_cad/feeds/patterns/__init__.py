"""Feed pattern files: one reader a format, chosen by the content and then by the suffix."""

import re
from collections.abc import Callable
from functools import lru_cache

from ...design.cells import read_cells
from ...design.text import decode
from ...errors import refuse
from .cst import read_ascii, read_ffs
from .feko import read_ffe
from .hfss import read_ffd
from .lines import numbers_in
from .nec import read_nec
from .scan import Scan, Unreadable
from .tables import read_table
from .ticra import is_cut_header, read_cut, read_grd

_BY_SUFFIX = {"cut": read_cut, "grd": read_grd, "ffs": read_ffs, "ffd": read_ffd, "ffe": read_ffe}


@lru_cache(maxsize=2)
def read_patterns(data: bytes, name: str) -> list[Scan]:
    """Every far field in the file."""
    text = decode(data, "feed.file", name)
    try:
        return _reader(text, name)(text)
    except Unreadable as error:
        raise refuse("feed.file", f'"{name}", {error}') from None


def _reader(text: str, name: str) -> Callable[[str], list[Scan]]:
    head = [line.strip() for line in text[:20_000].split("\n") if line.strip()] or [""]
    counts = [len(numbers_in(line) or ()) for line in head[:8]] + [0, 0]
    if any(line.startswith("++++") for line in head):
        return read_grd
    if any(is_cut_header(line) and after in (4, 6) for line, after in zip(head[:6], counts[1:], strict=False)):
        return read_cut
    if counts[:2] == [3, 3] and counts[2] != 3:
        return read_ffd
    if head[0].lower().startswith("##file"):
        return read_ffe
    if "farfield" in map(str.lower, head[:6]):
        return read_ffs
    if re.search(r"\[deg.*abs\(.*phase\(", head[0], re.IGNORECASE):
        return read_ascii
    if re.search(r"-[ -]+radiation patterns[ -]+-|numerical electromagnetics? code", text, re.IGNORECASE):
        return read_nec
    return _BY_SUFFIX.get(name.rpartition(".")[2].lower(), _read_any_table)


def _read_any_table(text: str) -> list[Scan]:
    try:
        cells = read_cells(text)
    except ValueError as error:
        raise Unreadable(str(error)) from None
    if cells is None:
        first = text.strip().partition("\n")[0]
        raise Unreadable(
            f"line 1: {first[:40]!r} starts none of TICRA .cut or .grd, CST .ffs or ASCII, "
            "HFSS .ffd, FEKO .ffe, NEC-2 output or a table of angles and levels"
        )
    return read_table(cells)
