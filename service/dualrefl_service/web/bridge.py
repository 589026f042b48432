"""Runs the gRPC servicer's methods for an HTTP request, so that both share every limit, log line and metric."""

import asyncio
from collections.abc import AsyncGenerator, Awaitable, Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, cast

from google.protobuf.message import Message
from google.rpc import error_details_pb2, status_pb2

from ..calls import REQUEST_ID, Calls, Context
from .bodies import Body, request_of


class Failure(Exception):
    """A call that ended with a status other than OK."""

    def __init__(self, status: status_pb2.Status) -> None:
        self.status, request = status, error_details_pb2.BadRequest()
        any(detail.Unpack(request) for detail in status.details)
        super().__init__("\n".join(fault.description for fault in request.field_violations) or status.message)


class Exchange:
    """As much of gRPC's context as the servicer uses."""

    def __init__(self, headers: Mapping[str, str], peer: str, left: Callable[[], float | None] = lambda: None) -> None:
        self._headers, self._peer, self.time_remaining = headers, peer, left
        self._trailers: dict[str, Any] = {}
        self.outbox = asyncio.Queue[object](1)
        self.write = self.outbox.put

    @property
    def request_id(self) -> str:
        return str(self._trailers.get(REQUEST_ID, ""))

    def invocation_metadata(self) -> Iterable[tuple[str, str]]:
        return self._headers.items()

    def peer(self) -> str:
        return self._peer

    def done(self) -> bool:
        return False  # a client that goes cancels the call

    def set_trailing_metadata(self, pairs: Iterable[tuple[str, Any]]) -> None:
        self._trailers = dict(pairs)

    def set_code(self, _: object) -> None:
        """The trailers have the whole status."""

    set_details = set_code

    def raise_any_failure(self) -> None:
        if status := self._trailers.get("grpc-status-details-bin"):
            raise Failure(status_pb2.Status.FromString(status))

    async def refuse(self, calls: Calls, name: str, error: Exception) -> None:
        async with calls.serving(name, cast(Context, self)):
            raise error
        self.raise_any_failure()


@dataclass(frozen=True)
class Method:
    name: str
    call: Callable[[Any, Context], Awaitable[object]]
    request: type[Message]
    calls: Calls

    async def replies(self, body: Body, exchange: Exchange) -> AsyncGenerator[Any, None]:
        """What the method writes or returns. Raises `Failure`; leaving early cancels the work."""
        try:
            request = await asyncio.to_thread(request_of, body, self.request)
        except Exception as error:
            await exchange.refuse(self.calls, self.name, error)
        work = asyncio.ensure_future(self.call(request, cast(Context, exchange)))
        waiting = work
        try:
            while not (work.done() and exchange.outbox.empty()):
                waiting = asyncio.ensure_future(exchange.outbox.get())
                await asyncio.wait([work, waiting], return_when=asyncio.FIRST_COMPLETED)
                if not waiting.cancel():
                    yield waiting.result()
            exchange.raise_any_failure()
            if (result := work.result()) is not None:
                yield result
        finally:
            waiting.cancel()
            work.cancel()
