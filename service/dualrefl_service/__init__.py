"""The gRPC service and its Python client. The names here are public; every module is private."""

from .client import Client
from .status import ServiceError

__all__ = ["Client", "ServiceError"]
