"""Real servers on loopback, for the tests and the benchmarks."""

import contextlib
import datetime
import ipaddress
import json
import os
import socket
import subprocess
import time
import urllib.request

import grpc
import psutil
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from dualrefl.v1 import design_pb2, service_pb2, service_pb2_grpc
from dualrefl_service.status import error_of
from dualrefl_service.wire import to_message

from .support import COMMAND, ROOT, program

GUARDED = ["--tls-cert", "server.pem", "--tls-key", "server.key", "--tls-client-ca", "ca.pem", "--token-file", "token"]
RPC = "/dualrefl.v1.ReflectorService/"


def until(condition, seconds=60):
    """The condition's first true value. The limit is only there to end a test that hangs."""
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.02)
    return value


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def request_for(design, kind=service_pb2.ExportRequest, **fields):
    return kind(design=to_message(design.model_dump(mode="json", exclude_none=True), design_pb2.Design), **fields)


class Server:
    def __init__(self, folder, *options, command=(*COMMAND, "serve"), **variables):
        self.scratch, self._log = folder / "scratch", folder / "log"
        self.scratch.mkdir(parents=True)
        loopback = {"DUALREFL_LISTEN": "127.0.0.1:0", "DUALREFL_METRICS_LISTEN": "127.0.0.1:0", "DUALREFL_WORKERS": "1"}
        environment = os.environ | loopback | {"TMPDIR": str(self.scratch)} | variables
        with self._log.open("w") as log:
            self.process = subprocess.Popen([*map(str, (*command, *options))], stderr=log, env=environment, cwd=folder)

    def __enter__(self):
        try:
            started = self.wait_for("listening")
        except BaseException:
            self.__exit__()
            raise
        self.address, self._metrics, self.http = started["address"], started["metrics"], started["http"]
        self.channel = grpc.insecure_channel(self.address, [("grpc.enable_http_proxy", 0)])
        self.stub = service_pb2_grpc.ReflectorServiceStub(self.channel)
        return self

    def __exit__(self, *_):
        self.process.terminate()
        try:
            self.process.wait(40)
        finally:
            self.process.kill()

    def events(self, kind):
        lines = self._log.read_text().split("\n")[:-1]
        return [event for line in lines if line.startswith("{") and (event := json.loads(line))["event"] == kind]

    def wait_for(self, kind):
        until(lambda: self.events(kind) or self.process.poll() is not None, 120)
        assert self.events(kind), self._log.read_text()
        return self.events(kind)[0]

    def warm(self, workers=1):
        until(lambda: self.metric("dualrefl_workers") == len(self.workers()) >= workers and self.events("serving"), 120)
        return self

    def workers(self):
        return psutil.Process(self.process.pid).children()

    def metric(self, name):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://{self._metrics}/metrics") as page:
            return sum(
                float(line.split()[-1]) for line in page.read().decode().splitlines() if line.startswith(name + " ")
            )

    def leftovers(self):
        return list(self.scratch.glob("*/*"))


@contextlib.contextmanager
def proxy(folder, replicas, http_port=None):
    """Debian's nginx with the project's configuration; only the addresses and /tmp are changed."""
    port, text = free_port(), (ROOT / "service" / "nginx.conf").read_text()
    for number, replica in enumerate(replicas, 1):
        text = text.replace(f"replica-{number}:50051", replica.address)
        text = text.replace(f"replica-{number}:8080", replica.http[7:] if replica.http else replica.address)
    text = text.replace("listen 8080", f"listen 127.0.0.1:{http_port or free_port()}")
    text = text.replace("listen 50051", f"listen 127.0.0.1:{port}").replace("/tmp/", f"{folder}/")
    (folder / "nginx.conf").write_text(text)
    with subprocess.Popen(
        [program("nginx"), "-e", "stderr", "-c", folder / "nginx.conf", "-g", "daemon off;"]
    ) as nginx:
        try:
            until(lambda: listening(port))
            yield f"127.0.0.1:{port}"
        finally:
            nginx.terminate()


def outcome(call):
    with pytest.raises(grpc.RpcError) as caught:
        list(call)
    return error_of(caught.value)


def certificate(folder, name, issuer=None):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.datetime.now(datetime.UTC)
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    signer, signed_by = issuer or (key, subject)
    draft = x509.CertificateBuilder(signed_by, subject, key.public_key(), x509.random_serial_number())
    draft = draft.not_valid_before(now - datetime.timedelta(1)).not_valid_after(now + datetime.timedelta(1))
    draft = draft.add_extension(x509.BasicConstraints(issuer is None, None), True)
    draft = draft.add_extension(x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))]), False)
    pem = serialization.Encoding.PEM
    (folder / f"{name}.pem").write_bytes(draft.sign(signer, hashes.SHA256()).public_bytes(pem))
    (folder / f"{name}.key").write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    return key, subject


def post(url, body, context=None, **headers):
    """The status, headers and content of the reply. With no body it is a GET."""
    data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
    headers = {"Content-Type": "application/json"} | {key.replace("_", "-"): value for key, value in headers.items()}
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=context))
    try:
        with direct.open(urllib.request.Request(url, data, headers), timeout=120) as reply:
            return reply.status, reply.headers, reply.read()
    except urllib.error.HTTPError as reply:
        return reply.status, reply.headers, reply.read()
