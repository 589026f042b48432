"""HOST:PORT, and files that hold keys and tokens."""

import ipaddress
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from dualrefl_cad.design.text import decode, read_bytes
from dualrefl_cad.errors import refuse


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def loopback(self) -> bool:
        try:
            return ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return self.host.lower() == "localhost"


def parse_address(text: str, field: str) -> Address:
    host, _, port = text.strip().rpartition(":")
    if not host or not port.isdecimal() or int(port) > 65535 or "/" in host:
        raise refuse(field, f'= "{text}" must be HOST:PORT, such as 127.0.0.1:50051')
    return Address(host.strip("[]"), int(port))


def read_pem(path: str | PathLike[str] | None, field: str) -> bytes | None:
    if path is None:
        return None
    text = decode(read_bytes(Path(path), 1 << 20, field), field, str(path))
    if "-----BEGIN" not in text:
        raise refuse(field, f'"{path}" is not a PEM file')
    return text.encode()


def read_token(path: str | PathLike[str] | None, field: str) -> str | None:
    if path is None:
        return None
    token = decode(read_bytes(Path(path), 1 << 20, field), field, str(path)).strip()
    if not (0 < len(token) <= 4096 and token.isascii() and token.isprintable()):
        raise refuse(field, f'"{path}" must hold one line of up to 4096 plain ASCII characters')
    return token
