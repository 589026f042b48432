"""Messages on the private pipes between the server and its own workers."""

import pickle
import struct

HEADER = struct.Struct("<Q")


def frame(message: object) -> bytes:
    data = pickle.dumps(message)
    return HEADER.pack(len(data)) + data
