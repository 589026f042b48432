"""A program written against a release keeps working."""

import hashlib
import json

import cadquery as cq
import grpc
import pytest
from dualrefl_service import Client, ServiceError
from google.protobuf import descriptor_pb2, descriptor_pool, json_format, message_factory

import dualrefl_cad as dr
from dualrefl_cad import plugin
from dualrefl_cad.design.files import field_path

from ..servers import Server, free_port
from ..support import STORED, dualrefl
from . import of_release, surface

FIRST = STORED / "0.1.0"
RELEASES = pytest.mark.parametrize("release", [of_release(folder, folder) for folder in sorted(STORED.iterdir())])
pytestmark = pytest.mark.xdist_group("release")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running.warm()


def stored(release, key):
    return json.loads((release / "surface.json").read_text("utf-8"))[key]


@RELEASES
def test_every_name_takes_the_arguments_that_it_took(release):
    now = surface.names()
    for name, parameters in stored(release, "names").items():
        positional = [p for p in parameters if p[1] != "KEYWORD_ONLY"]
        assert now[name][: len(positional)] == positional, name
        assert [p for p in parameters if p not in now[name]] == [], name
        assert [p for p in now[name] if p not in parameters and p[2] is None] == [], name


@RELEASES
def test_every_flag_and_json_key_is_still_there(release, tmp_path):
    assert set(stored(release, "flags")) - set(surface.flags()) == set()
    assert set(stored(release, "keys")) - set(surface.keys(release, tmp_path)) == set()


def test_a_program_that_uses_the_whole_library(tmp_path):
    design = dr.load(path=FIRST / "ade.toml", overrides={"feed.edge_taper": 11, "export.tolerance": 1})
    assert dr.Design(**design.model_dump()).optics == design.optics
    optics, analysis, best = dr.solve(design=design), dr.analyze(design=design), dr.optimize(design=design)
    assert isinstance(optics, dr.Optics)
    assert (optics.focal_length, optics.warnings) == (pytest.approx(262.5), ())
    assert isinstance(analysis, dr.Analysis)
    assert analysis.efficiency.total == pytest.approx(0.8735, abs=1e-4)
    assert list(vars(analysis.efficiency))[:7] == [
        *("spillover", "illumination", "phase", "polarization", "blockage", "surface", "total")
    ]
    feed, cut, tolerance = analysis.feed, analysis.cuts[0], analysis.tolerances[0]
    assert (feed.polarization, feed.phase_center, feed.edge_taper_db) == ("x", 0, pytest.approx(11))
    assert (feed.frequency, feed.peak_db, feed.power, feed.directivity_dbi > 10) == (None, None, None, True)
    assert (cut.phi, len(cut.theta)) == (0, len(cut.co)) == (0, len(cut.cross))
    assert (tolerance.motion, tolerance.squint, tolerance.limit) == ("sub_axial", 0, tolerance.shifts[1])
    assert len(tolerance.losses_db) == len(tolerance.squints)
    assert isinstance(best, dr.Optimum)
    assert best.families == {"ade": pytest.approx(best.analysis.efficiency.total, abs=1e-4)}

    stages = []
    manifest = dr.export(design, folder=tmp_path, formats=["stl"], strict=True, overwrite=True, progress=stages.append)
    assert (stages, manifest["version"]) == (["stl"], dr.__version__)
    with pytest.raises(dr.DesignError) as caught:
        dr.Design(optics={"family": "ade", "edge_angle": 95})
    assert caught.value.problems == (dr.Problem(field="optics.edge_angle", message=str(caught.value)),)
    assert all(issubclass(kind, dr.DualreflError) for kind in (dr.DesignError, dr.ExportError, ServiceError))
    assert issubclass(dr.DesignError, ValueError)
    assert dr.DesignWarning(code="a", message="b", share=0.5) == dr.DesignWarning("a", "b", 0.5)

    plugin.register()
    for method, function in (("mainReflector", plugin.main_reflector), ("subreflector", plugin.subreflector)):
        placed = getattr(cq.Workplane(), method)(design=design, combine=False, clean=False).val()
        assert placed.Volume() == pytest.approx(function(design=design).Volume())
    assert [child.name for child in plugin.antenna(design=design).children] == ["main", "sub"]


def test_a_program_that_uses_the_whole_client(server, tmp_path):
    design, stages = dr.load(FIRST / "ade.toml", {"export.tolerance": 1}), []
    files = dict.fromkeys(("ca_file", "cert_file", "key_file", "token_file"))
    with Client(addresses=[server.address], tls=False, insecure=False, timeout=60, retry_seconds=1, **files) as client:
        assert client.healthy()
        assert client.solve(design=design)["optics"]["focal_length"] == pytest.approx(262.5)
        assert client.analyze(design=design)["gain_dbi"] == dr.analyze(design).gain_dbi
        assert client.optimize(design=design)["families"][0]["family"] == "ade"
        options = {"strict": True, "overwrite": True, "progress": stages.append}
        assert client.export(design, folder=tmp_path, formats=["stl"], **options)["files"][0]["format"] in stages
        assert len(list(client.sweep(design=dr.load(FIRST / "study.toml")))) == 6
    absent = Client(f"127.0.0.1:{free_port()}", retry_seconds=0)
    with pytest.raises(ServiceError) as caught:
        absent.solve(design)
    absent.close()
    assert (caught.value.code, caught.value.reason, caught.value.retry_after) == ("UNAVAILABLE", "", None)
    remote = "--server", server.address, "--insecure", "--timeout", "60", "--json"
    assert json.loads(dualrefl("health", *remote).stdout) == {"status": "SERVING"}


@RELEASES
def test_a_client_built_from_the_released_protos(release, server):
    pool = descriptor_pool.DescriptorPool()
    for file in descriptor_pb2.FileDescriptorSet.FromString((release / "api.binpb").read_bytes()).file:
        pool.Add(file)
    service = pool.FindServiceByName("dualrefl.v1.ReflectorService")

    def call(name, design, **fields):
        method = service.methods_by_name[name]
        request, reply = map(message_factory.GetMessageClass, (method.input_type, method.output_type))
        kind = server.channel.unary_stream if method.server_streaming else server.channel.unary_unary
        stub = kind(f"/{service.full_name}/{name}", request.SerializeToString, reply.FromString)
        return stub(json_format.ParseDict({"design": design, **fields}, request()))

    then = json.loads((release / "ade.manifest.json").read_text("utf-8"))
    design = then["design"]
    optics = call("Solve", design).optics
    given = {key: value for key, value in then["optics"].items() if value is not None}
    assert {key: getattr(optics, key) for key in given} == pytest.approx(given)
    analysis = call("Analyze", design)
    assert (len(analysis.cuts), len(analysis.tolerances), round(analysis.gain_dbi)) == (4, 5, 51)
    best = call("Optimize", design)
    assert call("Analyze", json_format.MessageToDict(best.design)).efficiency == best.analysis.efficiency
    *events, last = call("Export", design, strict=True)
    for file in last.manifest.files:
        data = b"".join(event.chunk.data for event in events if event.chunk.path == file.path)
        assert hashlib.sha256(data).hexdigest() == file.sha256
    assert [file.path for file in last.manifest.files] == [entry["path"] for entry in then["files"]]
    rows = [event.row for event in call("Sweep", design, points=[{"edge_angle": a} for a in (30, 40, 95)], skip=1)]
    assert [(row.row, row.optics.edge_angle, bool(row.error)) for row in rows] == [(2, 40, False), (3, 0, True)]
    with pytest.raises(grpc.RpcError) as caught:
        call("Solve", {"optics": {"family": "none"}})
    assert caught.value.code() == grpc.StatusCode.INVALID_ARGUMENT


@RELEASES
def test_a_key_that_could_leave_its_table_out_still_can(release):
    keys = [key.split(".")[1:] for key in stored(release, "keys") if key.startswith("design.") and " " not in key]
    tables = {
        "OpticsTable": "optics",
        **{name: name.lower() for name in ("Main", "Sub", "Feed", "Struts", "Export", "Optimize")},
    }
    held = [(tables[key[0]], key[1]) for key in keys if len(key) == 2 and key[0] in tables]
    for table, name in held:
        if [other for _, other in held].count(name) == 1 and [name] not in keys:
            assert field_path(name) == (table, name)
