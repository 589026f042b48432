"""uvicorn, on the gRPC server's loop and under its signals."""

import asyncio
import contextlib
import socket
import ssl
from collections.abc import Iterator
from typing import Any

import uvicorn

from dualrefl_cad.errors import DualreflError

from ..addresses import Address
from ..settings import MOST_CALLS, Settings


class Listener(uvicorn.Server):
    def __init__(self, app: Any, address: Address, settings: Settings) -> None:
        config = uvicorn.Config(
            app,
            interface="asgi3",
            lifespan="off",
            ws="none",
            log_config=None,
            log_level="critical",  # each call has a line of our own
            proxy_headers=False,
            server_header=False,
            limit_concurrency=MOST_CALLS,
            ssl_certfile=settings.tls_cert,
            ssl_keyfile=settings.tls_key,
            ssl_ca_certs=settings.tls_client_ca and str(settings.tls_client_ca),
            ssl_cert_reqs=ssl.CERT_REQUIRED if settings.tls_client_ca else ssl.CERT_NONE,
            ssl_ciphers="ECDHE+AESGCM:ECDHE+CHACHA20",
        )
        super().__init__(config)
        try:
            config.load()
            self._socket = socket.create_server(
                address, family=socket.AF_INET6 if ":" in address.host else socket.AF_INET
            )
        except OSError as error:
            raise DualreflError(f"cannot serve HTTP on {address}: {error.strerror}") from None
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # which each connection inherits
        self.url = f"http{'s' * bool(settings.tls_key)}://{address._replace(port=self._socket.getsockname()[1])}"
        self._serving = asyncio.create_task(self.serve([self._socket]))

    @contextlib.contextmanager
    def capture_signals(self) -> Iterator[None]:
        yield

    def close_port(self) -> None:
        self.should_exit = True

    async def stop(self, seconds: float) -> None:
        """Gives the last replies so long to leave."""
        self.close_port()
        await asyncio.wait([self._serving], timeout=seconds)
        self.force_exit = True
        for connection in list(self.server_state.connections):
            connection.transport.abort()
        await self._serving
