"""The service's rows of the speed table. Servers and clients share the machine's cores."""

import multiprocessing
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial

from dualrefl_service import Client

import dualrefl_cad as dr
from tests.servers import Server, gone, request_for, until
from tests.support import EXAMPLES, design

from .measures import at_least, at_most, in_turns, seconds

ADE = dr.load(EXAMPLES / "ade.toml", {"export.formats": "step,stl"})
CALLERS, COUNTED, ROUNDS = 4, 12, 60


def rate(callers, call):
    """Exports a second under full load: those that end while the queue fills or empties are not counted."""

    def ended(_):
        call(str(threading.get_ident()))
        return time.perf_counter()

    ends = sorted(callers.map(ended, range(2 + COUNTED + CALLERS)))
    return COUNTED / (ends[1 + COUNTED] - ends[1])


def cancel(server):
    workers, call = server.workers(), server.stub.Export(request_for(design(main={"segments": {"bed": 120}})))
    next(call)
    time.sleep(1)
    call.cancel()
    return seconds(partial(until, lambda: any(map(gone, workers))), 1, warm=False)


def service(folder):
    request, spawn = request_for(ADE), multiprocessing.get_context("spawn")

    def received(workers, _):
        replies = list(servers[workers].stub.Export(request))
        assert sum(len(reply.chunk.data) for reply in replies) == sum(file.bytes for file in replies[-1].manifest.files)

    def unserved(workers, name):
        pools[workers].submit(dr.export, ADE, folder / name).result()

    def share(call):
        """What a second worker gains, over what a second plain process gains in the same round."""

        def gain(call):
            return rate(callers, partial(call, 2)) / rate(callers, partial(call, 1))

        gains = partial(gain, call), partial(gain, unserved)
        in_turns(*gains, 1)  # to warm up
        served, plain, ratios = in_turns(*gains, ROUNDS // 3)
        return f"{served:.2f} × one worker; {plain:.2f} × one process", ratios

    with ExitStack() as stack:
        enter = stack.enter_context
        options = "--worker-jobs", 100_000  # so that no worker is replaced within a round
        servers = {n: enter(Server(folder / f"server{n}", "--workers", n, *options)).warm(n) for n in (1, 2)}
        client = enter(Client(servers[1].address))
        pools = {n: enter(ProcessPoolExecutor(n, spawn)) for n in (1, 2)}
        callers = enter(ThreadPoolExecutor(CALLERS))

        jobs = [partial(export, ADE, folder / "out") for export in (client.export, dr.export)]
        remote, local, ratios = in_turns(*(partial(seconds, job, 1) for job in jobs), ROUNDS)
        yield at_most(
            "`Export` over loopback, over the call in process", f"{remote:.3f} s; {local:.3f} s", ratios, 1.25
        )
        yield at_least("The gain from two workers, as a share of that from two plain processes", *share(received), 0.85)
        yield at_most("From a cancel inside OCCT to a free CPU", "", cancel(servers[2]), 1, "s")
