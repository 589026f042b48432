"""Between the library's plain values and protobuf messages."""

from collections.abc import Mapping
from typing import Any, TypeVar

from dualrefl.v1 import design_pb2
from google.protobuf import json_format
from google.protobuf.message import Message
from google.protobuf.struct_pb2 import Struct

from dualrefl_cad.design.files import MAX_DESIGN_BYTES
from dualrefl_cad.errors import refuse

M = TypeVar("M", bound=Message)
SERVICE = "dualrefl.v1.ReflectorService"


def to_message(values: Mapping[str, Any], kind: type[M]) -> M:
    return json_format.ParseDict(dict(values), kind())


def to_values(message: Message) -> dict[str, Any]:
    """The message as proto JSON has it, with only the fields that are set."""
    try:
        return json_format.MessageToDict(message, preserving_proto_field_name=True)
    except (ValueError, json_format.Error):
        raise refuse("sweep", "holds a value that is not a finite number") from None


def design_values(message: design_pb2.Design) -> dict[str, Any]:
    if message.ByteSize() > MAX_DESIGN_BYTES:
        raise refuse("design", f"is over the limit of {MAX_DESIGN_BYTES >> 20} MB")
    return to_values(message)


def to_report(message: Message) -> Any:
    """The message as the library reports it: with every field, None where one is not set."""
    if isinstance(message, Struct | design_pb2.Design):
        return to_values(message)
    report: dict[str, Any] = {}
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        if field.is_repeated:
            report[field.name] = [to_report(item) if field.message_type else item for item in value]
        elif not field.has_presence or message.HasField(field.name):
            report[field.name] = to_report(value) if field.message_type else value
        elif message.DESCRIPTOR.name != "Warning":  # whose share and note are left out where it has none
            report[field.name] = None
    return report
