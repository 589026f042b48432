"""Starts the server, and stops it in good order."""

import asyncio
import signal
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import grpc
from dualrefl.v1 import service_pb2_grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection
from prometheus_client import start_http_server

from dualrefl_cad import __version__
from dualrefl_cad.errors import DualreflError, refuse

from .addresses import Address, parse_address, read_pem, read_token
from .calls import Calls, TokenCheck
from .draining import LINGER_SECONDS, close_port
from .heap import keep_freed_memory
from .pool import Pool
from .readiness import keep_fresh
from .servicer import Servicer
from .settings import MOST_CALLS, Settings
from .telemetry import Telemetry, log
from .wire import SERVICE

if TYPE_CHECKING:
    from .web.listener import Listener

_STATUS = health_pb2.HealthCheckResponse


def serve(settings: Settings, opened: Callable[[str], object] = lambda _: None) -> None:
    """Returns after SIGTERM or Ctrl-C. `opened` is given the page's address, if there is one."""
    keep_freed_memory()
    with tempfile.TemporaryDirectory(prefix="dualrefl-", ignore_cleanup_errors=True) as scratch:
        asyncio.run(_serve(settings, Path(scratch), opened))


async def _serve(settings: Settings, scratch: Path, opened: Callable[[str], object]) -> None:
    signals, telemetry = _signals(), Telemetry()
    pool, calls, checker = Pool(settings, scratch, telemetry), Calls(telemetry), health.aio.HealthServicer()
    token = TokenCheck(text, calls) if (text := read_token(settings.token_file, "--token-file")) else None
    patience = int(1000 * min(settings.stall_seconds + 20, 2_000_000))
    options = {
        "grpc.so_reuseport": 0,  # or a second server would quietly share the port
        "grpc.max_receive_message_length": settings.max_request_mb << 20,
        "grpc.keepalive_time_ms": 30_000,  # notices a client that vanished
        # The first is also TCP_USER_TIMEOUT. Behind a proxy, a paused client holds up both the pings and the socket.
        "grpc.keepalive_timeout_ms": patience,
        "grpc.http2.ping_timeout_ms": patience,
        "grpc.http2.min_ping_interval_without_data_ms": 10_000,
    }
    server = grpc.aio.server(
        interceptors=[token] if token else [],
        options=list(options.items()),
        maximum_concurrent_rpcs=MOST_CALLS,
    )
    servicer = Servicer(settings, pool, calls, telemetry, scratch)
    service_pb2_grpc.add_ReflectorServiceServicer_to_server(servicer, server)  # type: ignore[arg-type]
    health_pb2_grpc.add_HealthServicer_to_server(checker, server)
    reflection.enable_server_reflection((SERVICE, health.SERVICE_NAME, reflection.SERVICE_NAME), server)

    async def report(status: int) -> None:
        for name in ("", SERVICE):
            await checker.set(name, status)

    address, metrics = _bind(server, settings), _metrics(settings, telemetry)
    http = _http(settings, servicer, pool, calls, token)
    await report(_STATUS.NOT_SERVING)
    await server.start()
    where = {"address": str(address), "metrics": metrics, "http": http and http.url}
    log("listening", **where, version=__version__, workers=settings.workers)
    if http:
        opened(http.url)
    warming, stop = asyncio.create_task(pool.start()), asyncio.create_task(signals.get())
    try:
        await asyncio.wait([warming, stop], return_when=asyncio.FIRST_COMPLETED)
        if not stop.done():
            warming.result()
            await report(_STATUS.SERVING)
            beat = settings.ready_file and asyncio.create_task(keep_fresh(settings.ready_file))
            log("serving", address=str(address))
            await stop
            if beat:
                beat.cancel()
        end, closed = time.monotonic() + settings.grace_seconds, address is not None and close_port(address.port)
        if http:
            http.close_port()
        await report(_STATUS.NOT_SERVING)
        log("stopping", running=calls.running)
        await asyncio.sleep(min(LINGER_SECONDS, settings.grace_seconds) * closed)
        draining = asyncio.create_task(server.stop(settings.grace_seconds))  # tells each client to go elsewhere
        while calls.running and time.monotonic() < end and signals.empty():  # a second signal cuts it short
            await asyncio.sleep(0.05)
        await asyncio.wait([draining], timeout=0 if calls.running else 5)  # time for the last replies to leave
    finally:
        warming.cancel()
        await server.stop(0)
        if http:
            await http.stop(0 if calls.running else 5)
        await pool.stop()
    log("stopped")


def _signals() -> asyncio.Queue[int]:
    """By `signal.signal`, since Windows has no `add_signal_handler`."""
    received, loop = asyncio.Queue[int](), asyncio.get_running_loop()

    def note(number: int, _: object) -> None:
        if not loop.is_closed():
            loop.call_soon_threadsafe(received.put_nowait, number)

    for name in ("SIGINT", "SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), note)
    return received


def _allowed(text: str, flag: str, settings: Settings, encrypted: bool) -> Address:
    address = parse_address(text, flag)
    if not (address.loopback or encrypted or settings.insecure):
        tls = "give --tls-cert and --tls-key, or " if flag != "--metrics-listen" else ""
        raise refuse(flag, f"{address} would serve plaintext beyond this machine; {tls}add --insecure")
    return address


def _bind(server: grpc.aio.Server, settings: Settings) -> Address | None:
    if settings.listen is None:
        return None
    certificate, key = read_pem(settings.tls_cert, "--tls-cert"), read_pem(settings.tls_key, "--tls-key")
    authority = read_pem(settings.tls_client_ca, "--tls-client-ca")
    if (certificate or key or authority) and not (certificate and key):
        raise refuse("--tls-cert", "and --tls-key go together, and --tls-client-ca needs both")
    address = _allowed(settings.listen, "--listen", settings, bool(key))
    try:
        if certificate and key:
            credentials = grpc.ssl_server_credentials([(key, certificate)], authority, bool(authority))
            return address._replace(port=server.add_secure_port(str(address), credentials))
        return address._replace(port=server.add_insecure_port(str(address)))
    except RuntimeError:
        tls = ", or the key does not fit the certificate" if key else ""
        raise DualreflError(
            f"cannot listen on {address}: the port is in use, or the host is not this machine{tls}"
        ) from None


def _http(
    settings: Settings, servicer: Servicer, pool: Pool, calls: Calls, token: TokenCheck | None
) -> "Listener | None":
    if settings.http_listen is None:
        return None
    from .web.app import App
    from .web.listener import Listener
    from .web.page import Page

    address = _allowed(settings.http_listen, "--http-listen", settings, bool(settings.tls_key))
    hosts = f"{address.host} {settings.http_hosts}".lower().replace(",", " ").split()
    app = App(servicer, Page(servicer, settings, pool, calls), calls, token, hosts, settings.max_request_mb << 20)
    return Listener(app, address, settings)


def _metrics(settings: Settings, telemetry: Telemetry) -> str | None:
    if settings.metrics_listen is None:
        return None
    address = _allowed(settings.metrics_listen, "--metrics-listen", settings, False)
    try:
        http, _ = start_http_server(address.port, address.host, telemetry.registry)
    except OSError as error:
        raise DualreflError(f"cannot serve metrics on {address}: {error.strerror}") from None
    return str(address._replace(port=http.server_port))
