import pytest

from ..support import PLAIN, STORED


def of_release(path, release):
    """A test's case. Those of later releases have hardware, which is slow."""
    return pytest.param(path, id=path.relative_to(STORED).as_posix(), marks=[pytest.mark.slow] * (release != PLAIN))
