"""Exceptions as google.rpc.Status, and back again."""

import errno
from datetime import timedelta
from typing import Any

import grpc
from google.rpc import error_details_pb2 as details
from google.rpc import status_pb2
from grpc_status import rpc_status

from dualrefl_cad.errors import DesignError, DualreflError, ExportError, Problem

DOMAIN = "dualrefl"
_ROOM = 4500  # bytes of field violations; clients refuse trailers much over 8 kB


class ServiceError(DualreflError):
    """A call failed for a reason other than its design.

    `code` is the name of the gRPC status, and `reason` that of the server's ErrorInfo, if it sent one.
    `retry_after` is in seconds, where the server asks for that.
    """

    def __init__(self, code: str, reason: str, message: str, retry_after: float | None = None) -> None:
        super().__init__(code, reason, message, retry_after)
        self.code, self.reason, self.retry_after = code, reason, retry_after

    def __str__(self) -> str:
        return f"{self.args[2]} ({self.code})"


def disk_full(error: BaseException) -> ServiceError | None:
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        message = "the server's disk is full; try again soon, or ask for fewer formats or a coarser mesh"
        return ServiceError("RESOURCE_EXHAUSTED", "DISK_FULL", message)
    return disk_full(cause) if (cause := error.__cause__ or error.__context__) else None


def status_of(error: DualreflError, request_id: str) -> grpc.Status:
    extra: list[Any] = []
    if isinstance(error, DesignError):
        code, reason, request = "INVALID_ARGUMENT", "INVALID_DESIGN", details.BadRequest()
        for index, problem in enumerate(error.problems):
            if request.ByteSize() + len(problem.message[:1000].encode()) > _ROOM:
                request.field_violations.add(field="design", description=f"and {len(error.problems) - index} more")
                break
            request.field_violations.add(field=problem.field[:100], description=problem.message[:1000])
        extra, message = [request], error.problems[0].message
    elif isinstance(error, ServiceError):
        code, reason, message = error.args[:3]
        if error.retry_after is not None:
            extra = [details.RetryInfo(retry_delay=timedelta(seconds=error.retry_after))]
    else:
        code, reason, message = "INTERNAL", "EXPORT_FAILED", str(error)
    message = message.encode()[:400].decode(errors="ignore")
    status = status_pb2.Status(code=grpc.StatusCode[code].value[0], message=message)
    for detail in (
        details.ErrorInfo(reason=reason, domain=DOMAIN, metadata={"request_id": request_id}),
        *extra,
    ):
        status.details.add().Pack(detail)
    result: grpc.Status = rpc_status.to_status(status)
    return result


def error_of(call: grpc.RpcError) -> DualreflError:
    """The exception that the library would have raised, or else a ServiceError."""
    info, request, retry = details.ErrorInfo(), details.BadRequest(), details.RetryInfo()
    try:
        status = rpc_status.from_call(call)
    except ValueError:
        status = None
    for packed in status.details if status else ():
        any(packed.Unpack(detail) for detail in (info, request, retry))
    if request.field_violations:
        return DesignError(*(Problem(v.field, v.description) for v in request.field_violations))
    if info.reason == "EXPORT_FAILED":
        return ExportError(call.details())
    delay = retry.retry_delay.ToMilliseconds() / 1000 if retry.HasField("retry_delay") else None
    return ServiceError(call.code().name, info.reason, call.details() or "the call failed", delay)
