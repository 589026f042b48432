"""Closes a gRPC server's port while it still answers on the connections that it has.

gRPC can only do both at once, and then cancels the calls that are just arriving. A proxy takes that for an answer,
where it would take a closed port as the cue to try another replica.
"""

import os
import sys

import psutil

LINGER_SECONDS = 0.5
"""For a connection that was accepted to send its call."""


def close_port(port: int) -> bool:
    """False where it cannot be done, which is anywhere but on Linux."""
    if sys.platform != "linux":
        return False
    # A pipe takes each listening socket's place, so that gRPC still has that descriptor to close later.
    idle, _ = os.pipe()
    for connection in psutil.Process().net_connections("tcp"):
        if connection.status == psutil.CONN_LISTEN and connection.laddr and connection.laddr.port == port:
            os.dup2(idle, connection.fd, inheritable=False)
    os.close(idle)
    return True
