"""What every call goes through: its token, its id, its status, its log line and its metrics."""

import asyncio
import hashlib
import hmac
import re
import time
import traceback
import uuid
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from functools import partial
from typing import Any

import grpc

from dualrefl_cad.errors import DualreflError

from .pool import JobFailed
from .status import ServiceError, disk_full, status_of
from .telemetry import Telemetry, log

Context = grpc.aio.ServicerContext[Any, Any]
REQUEST_ID = "x-request-id"


class Calls:
    def __init__(self, telemetry: Telemetry) -> None:
        self._telemetry = telemetry
        self.running = 0

    @asynccontextmanager
    async def serving(self, method: str, context: Context, design: str = "") -> AsyncIterator[None]:
        """An exception within becomes the call's status, and goes no further."""
        offered = str(dict(context.invocation_metadata() or ()).get(REQUEST_ID, ""))
        request_id = offered if re.fullmatch(r"[\w.-]{1,64}", offered) else uuid.uuid4().hex
        start, code, facts = time.monotonic(), "OK", {"peer": context.peer(), "design": design[:250]}
        context.set_trailing_metadata(((REQUEST_ID, request_id),))
        self.running += 1
        try:
            yield
        except asyncio.CancelledError:
            left = context.time_remaining()
            code = "DEADLINE_EXCEEDED" if left is not None and left < 0.05 else "CANCELLED"
            raise
        except Exception as error:
            if context.done() or isinstance(error, grpc.aio.BaseError):  # the client went during a write
                code = "CANCELLED"
                return
            error = disk_full(error) or error
            if not isinstance(error, DualreflError):
                facts["traceback"] = str(error) if isinstance(error, JobFailed) else traceback.format_exc()
                error = ServiceError("INTERNAL", "INTERNAL", f"internal error; the server's log has it as {request_id}")
            status = status_of(error, request_id)
            code, facts["error"] = status.code.name, status.details
            # Set, not aborted: that would wait on a client that has stopped reading.
            context.set_code(status.code)
            context.set_details(status.details)
            context.set_trailing_metadata((*status.trailing_metadata, (REQUEST_ID, request_id)))
        finally:
            self.running -= 1
            seconds = time.monotonic() - start
            self._telemetry.calls.labels(method, code).inc()
            self._telemetry.seconds.labels(method).observe(seconds)
            log("call", request_id=request_id, method=method, code=code, seconds=round(seconds, 4), **facts)


class TokenCheck(grpc.aio.ServerInterceptor):
    """Every service but health needs the token. A call without it is refused before its request is read."""

    def __init__(self, token: str, calls: Calls) -> None:
        self._digest, self._calls = hashlib.sha256(token.encode()).digest(), calls

    def check(self, authorization: str) -> None:
        scheme, _, token = authorization.partition(" ")
        # Digests have one length, so the comparison's time tells nothing of the token's either.
        right = hmac.compare_digest(hashlib.sha256(token.encode()).digest(), self._digest)
        if not (right and scheme.lower() == "bearer"):
            raise ServiceError("UNAUTHENTICATED", "BAD_TOKEN", "the bearer token is missing or wrong")

    async def intercept_service(
        self,
        continuation: Callable[[grpc.HandlerCallDetails], Awaitable[Any]],
        handler_call_details: grpc.HandlerCallDetails,
    ) -> Any:
        try:
            if not handler_call_details.method.startswith("/grpc.health."):
                self.check(str(dict(handler_call_details.invocation_metadata).get("authorization", "")))
        except ServiceError as error:
            return grpc.stream_stream_rpc_method_handler(partial(self._refuse, error))
        return await continuation(handler_call_details)

    async def _refuse(self, error: ServiceError, _: object, context: Context) -> None:
        async with self._calls.serving("unauthenticated", context):
            raise error
