"""Behind a proxy, and within a container's limits."""

import re
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import grpc
import psutil
import pytest
import yaml
from dualrefl.v1 import service_pb2 as pb
from dualrefl.v1 import service_pb2_grpc

from dualrefl_cad.design.schema import as_data

from ..servers import RPC, Server, certificate, free_port, outcome, post, proxy, request_for, until
from ..support import ROOT, design, dualrefl

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the containers are Linux")
DOCKERFILE = (ROOT / "service" / "Dockerfile").read_text()
SMALL = design(export={"formats": "stl", "tolerance": 0.5})
LARGE = design(export={"formats": "stl", "tolerance": 0.001})


def plain_stub(address):
    options = {"grpc.enable_http_proxy": 0, "grpc.enable_retries": 0, "grpc.http2.bdp_probe": 0}
    return service_pb2_grpc.ReflectorServiceStub(grpc.insecure_channel(address, list(options.items())))


@pytest.mark.slow
def test_a_rolling_restart_under_load_loses_no_call(tmp_path):
    with ExitStack() as stack, ThreadPoolExecutor(6) as threads:

        def replica(name, port):
            return stack.enter_context(
                Server(
                    tmp_path / name, DUALREFL_LISTEN=f"127.0.0.1:{port}", DUALREFL_HTTP_LISTEN=f"127.0.0.1:{http[port]}"
                )
            )

        ports, done = (free_port(), free_port()), threading.Event()
        http, front = {port: free_port() for port in ports}, free_port()
        replicas = [replica(f"old{n}", port) for n, port in enumerate(ports)]
        stub = plain_stub(stack.enter_context(proxy(tmp_path, [each.warm() for each in replicas], front)))

        def load(number):
            count = 0
            while not done.is_set():
                if number == 1:
                    assert post(f"http://127.0.0.1:{front}{RPC}Solve", {"design": as_data(SMALL)})[0] == 200
                elif number % 3:
                    assert stub.Solve(request_for(SMALL, pb.SolveRequest)).optics.focal_length == 262.5
                else:
                    assert list(stub.Export(request_for(SMALL)))[-1].manifest.files
                count += 1
            return count

        futures = [threads.submit(load, number) for number in range(6)]
        try:
            for turn in range(4):
                old = replicas[turn % 2]
                until(lambda old=old: len(old.events("call")) > 10)
                old.process.terminate()
                assert old.process.wait(60) == 0
                replicas[turn % 2] = replica(f"new{turn}", ports[turn % 2]).warm()
        finally:
            done.set()
        assert min(future.result() for future in futures) > 3


@pytest.mark.slow
def test_behind_nginx_a_client_may_pause_for_longer_than_grpcs_own_limit(tmp_path):
    with Server(tmp_path / "a") as server, proxy(tmp_path, [server.warm()] * 2) as front:
        call = plain_stub(front).Export(request_for(LARGE))
        assert next(reply for reply in call if reply.HasField("chunk"))
        time.sleep(35)
        assert list(call)[-1].manifest.files


@pytest.mark.slow
def test_too_large_an_export_and_a_full_disk_each_have_a_status(tmp_path):
    with Server(tmp_path, "--max-export-mb", 5) as server:
        (worker,) = server.warm().workers()
        worker.rlimit(psutil.RLIMIT_FSIZE, (1000, 1000))
        error = outcome(server.stub.Export(request_for(SMALL)))
        assert (error.code, error.reason) == ("RESOURCE_EXHAUSTED", "DISK_FULL")
        worker.kill()
        until(lambda: server.events("worker_replaced"))
        error = outcome(server.stub.Export(request_for(LARGE)))
        assert (error.code, error.reason) == ("RESOURCE_EXHAUSTED", "EXPORT_TOO_LARGE")
        until(lambda: not server.leftovers())


@pytest.mark.slow
def test_the_images_health_check_works_under_mutual_tls(tmp_path):
    variables = dict(pair.split("=") for pair in re.search("^ENV (.*)", DOCKERFILE, re.MULTILINE)[1].split())
    assert "DUALREFL_SERVER" not in variables
    assert "DUALREFL_READY_FILE" in variables
    certificate(tmp_path, "server", certificate(tmp_path, "ca"))
    tls, file = ("--tls-cert", "server.pem", "--tls-key", "server.key", "--tls-client-ca", "ca.pem"), tmp_path / "ready"
    with Server(tmp_path, *tls, DUALREFL_READY_FILE=str(file)) as server:
        assert not file.exists()
        server.wait_for("serving")
        assert dualrefl("health", "--ready-file", file).stdout.strip() == "SERVING"
    assert dualrefl("health", "--ready-file", file, check=False).returncode == 1


def test_the_compose_files_limits_agree():
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    replica, dask = services["replica-1"], services["dask-worker"]
    limit = {
        key.removeprefix("DUALREFL_"): int(value) for key, value in replica["environment"].items() if value.isdigit()
    }
    disk = 1024 * int(re.search(r"size=(\d+)g", replica["tmpfs"][0])[1])
    assert 50 * limit["MAX_TRIANGLES"] / 2**20 < limit["MAX_EXPORT_MB"] < disk / limit["WORKERS"]
    assert limit["WORKERS"] * limit["WORKER_MEMORY_MB"] + disk < 1024 * int(replica["mem_limit"][:-1])
    assert 2 <= int(dask["command"][dask["command"].index("--memory-limit") + 1][:-3]) < int(dask["mem_limit"][:-1])
    assert len({services[f"replica-{n}"]["networks"]["backend"]["ipv4_address"] for n in (1, 2)}) == 2
