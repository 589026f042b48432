"""Numbers as rows of text, many at a time: several times faster than formatting each in Python."""

from collections.abc import Callable, Iterator

import numpy as np

from ..geometry.vectors import Array

_BLOCK = 1 << 15


def digits(values: Array, width: int, decimals: int = 0, pad: bytes = b"\0") -> Array:
    """(n, width) characters, to the right. `rows` drops the default padding."""
    scaled = np.rint(values * 10.0**decimals).astype(np.int64) if decimals else values
    left, text = abs(scaled), np.empty((width, len(values)), np.uint8)
    sign = np.where(scaled < 0, np.uint8(ord("-")), np.uint8(pad[0]))
    for place in range(width):
        if decimals and place == decimals:
            text[-1 - place] = ord(".")
            continue
        rest = left // 10
        digit = (left - 10 * rest).astype(np.uint8) + np.uint8(ord("0"))
        if place > decimals + bool(decimals):
            spent = left == 0
            digit, sign = np.where(spent, sign, digit), np.where(spent, np.uint8(pad[0]), sign)
        text[-1 - place], left = digit, rest
    if left.any() or (sign != pad[0]).any():
        raise ValueError(f"a number does not fit in {width} characters")
    return text.T


def decimals_for(vertices: Array, significant: int) -> int:
    """The decimals that give the largest coordinate so many digits."""
    return significant - len(str(int(abs(vertices).max() + 0.01)))


def rows(table: Array, fields: Callable[[Array, Array], list[bytes | Array]]) -> Iterator[bytes]:
    """Text for each row of `table`. `fields` takes some rows' indices and columns, and gives the pieces."""
    for start in range(0, len(table), _BLOCK):
        block = table[start : start + _BLOCK]
        pieces = [
            np.broadcast_to(np.frombuffer(piece, np.uint8), (len(block), len(piece)))
            if isinstance(piece, bytes)
            else piece
            for piece in fields(np.arange(start, start + len(block)), block.T)
        ]
        yield np.hstack(pieces).tobytes().translate(None, b"\0")


def spaced(columns: Array, width: int, decimals: int = 0) -> list[bytes | Array]:
    """The pieces of columns that each follow a space."""
    return [piece for column in columns for piece in (b" ", digits(column, width, decimals))]
