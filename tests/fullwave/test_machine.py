"""The limit on BLAS's threads, which decides a result's last digits."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from threadpoolctl import threadpool_info

from dualrefl_cad.fullwave.machine import blas_threads


def limits():
    return {each["num_threads"] for each in threadpool_info() if each["filepath"].count("scipy_openblas")}


def test_the_limit_holds_whichever_thread_leaves_last():
    before = limits() or pytest.skip("numpy and scipy have another BLAS here")
    with ThreadPoolExecutor(1) as a, ThreadPoolExecutor(1) as b:
        for first, last, threads in ((a, b, 3), (b, a, 1)):
            holds = [(first, blas_threads(threads)), (last, blas_threads(threads))]
            for thread, hold in holds:
                thread.submit(hold.__enter__).result()
            assert limits() == {threads}
            for thread, hold in holds:
                thread.submit(hold.__exit__, None, None, None).result()
            assert limits() == before
