import contextlib
import csv
import json
import signal
import subprocess
import sys

import psutil
import pytest

import dualrefl_cad as dr
from dualrefl_cad.sweep.evaluate import Task, evaluate
from dualrefl_cad.sweep.points import grid_points
from dualrefl_cad.sweep.spreadsheet import read_points

from . import pattern_files
from .servers import free_port, gone, listening, until
from .support import COMMAND, EXAMPLES, design, dualrefl, refusal

CLEAN = (EXAMPLES / "designs.csv").read_text()
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def table(folder):
    with (folder / "sweep.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def lines(folder):
    return (folder / "sweep.csv").read_bytes().count(b"\n") if (folder / "sweep.csv").exists() else 0


def test_ranges_and_lists_for_any_field():
    sweep = {
        "optics": {"Edge_Angle": {"start": "20°", "stop": 30, "step": 5}},
        "frequency": ["10 GHz", 2e10],
        "path_length": {"start": "0.5 m", "stop": "0.7 m", "count": 3},
    }
    points = grid_points(design(sweep=sweep))
    assert len(points) == 18
    assert points[17] == {"optics.edge_angle": 30, "frequency": 2e10, "optics.path_length": 700}


@pytest.mark.parametrize(
    ("sweep", "said"),
    [
        ({"optics.edge_angel": [1]}, "edge_angle"),
        ({"thickness": [1]}, "main.thickness or sub.thickness"),
        ({"edge_angle": {"start": 1, "stop": 2}}, "count or step"),
        ({"edge_angle": {"start": 1, "stop": 2, "step": 0}}, "over 10,000,000"),
        ({name: {"start": 1, "stop": 2, "count": 9999} for name in ("edge_angle", "edge_taper")}, "over the limit"),
    ],
)
def test_bad_sweeps(sweep, said):
    assert said in refusal(grid_points, design(sweep=sweep))[1]


def test_a_csv_gives_one_table_in_which_an_impossible_design_is_a_row(tmp_path):
    summary = json.loads(dualrefl("sweep", EXAMPLES / "designs.csv", "-o", tmp_path, "--json").stdout)
    rows, alone = table(tmp_path), dr.analyze(design(("adc", 1200, 150, 150, 30, 700), feed={"edge_taper": 11}))
    assert (summary["rows"], summary["refused"]) == (4, 1)
    assert float(rows[1]["efficiency.total"]) == pytest.approx(alone.efficiency.total, abs=1e-8)
    assert "must exceed" in rows[2]["error"]
    assert rows[3]["warnings"] == "sub_shadow"
    assert (tmp_path / "sweep.png").read_bytes().startswith(b"\x89PNG")
    assert dualrefl("sweep", EXAMPLES / "sweep.toml", "-o", tmp_path, check=False).returncode == 2
    assert table(tmp_path) == rows


def outcome(tmp_path, content):
    (tmp_path / "designs.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return evaluate(Task({}), list(read_points(tmp_path / "designs.csv").listed))


@pytest.mark.parametrize(
    "content",
    [
        GERMAN.replace("\n", "\r\n").encode("utf-8-sig"),
        "sep=;\nMy antennas, 2026;;\n\n" + GERMAN.replace("\n", ";;\n;;;\n"),
        GERMAN.replace("1,2;", "1,200;").replace(";", "\t").encode("utf-16"),
        CLEAN.replace("family", " Optics.Family ").replace("(m)", "[M]").replace("0.6", '"0,6"'),
        CLEAN.replace(" (m)", "")
        .replace("edge_taper\n", "edge_taper,Remarks\n,-,m,[mm],deg,,dB\n")
        .replace("15.5", "15.5,ok"),
    ],
    ids=range(5),
)
def test_a_spreadsheets_habits_give_the_clean_result(content, tmp_path):
    found, clean = ([row | {"values": None} for row, _ in outcome(tmp_path, text)] for text in (content, CLEAN))
    assert found == clean


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (GERMAN.replace("1500", "1.500"), 'line 5: optics.path_length = "1.500" is ambiguous'),
        (CLEAN.replace("edge_taper", "edge_tapper"), "line 1: edge_tapper is not a known key"),
        (CLEAN.replace("320.5", "320,5"), "line 2"),
        ("a,b\n1,2\n", "no header row"),
    ],
    ids=range(4),
)
def test_a_doubtful_csv_is_refused_with_its_line(content, said, tmp_path):
    assert said in refusal(outcome, tmp_path, content)[1]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """A sweep with a pattern file, and its table from an unbroken local run."""
    folder = tmp_path_factory.mktemp("study")
    (folder / "horn.cut").write_text(pattern_files.cut(3, (0, 45, 90)))
    sweep = {
        "edge_angle": {"start": 20, "stop": 70, "count": 26},
        "path_length": {"start": 200, "stop": 900, "count": 30},
    }
    (folder / "study.json").write_text(
        design(feed={"file": "horn.cut"}, sweep=sweep).model_dump_json(exclude_none=True)
    )
    dualrefl("sweep", folder / "study.json", "-o", folder / "whole")
    assert [int(row["row"]) for row in table(folder / "whole")] == list(range(1, 781))
    return folder / "study.json", (folder / "whole" / "sweep.csv").read_bytes()


@pytest.mark.xdist_group("sweep")
@pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_the_same_command_goes_on_where_it_stopped(how, study, tmp_path):
    command = "sweep", str(study[0]), "-o", str(tmp_path), "--workers", "1", "--json"
    with subprocess.Popen([*COMMAND, *command], stderr=subprocess.PIPE, text=True) as process:
        until(lambda: lines(tmp_path) > 1)
        children = psutil.Process(process.pid).children()
        process.send_signal(getattr(signal, how))
        assert "Traceback" not in process.communicate()[1]
    until(lambda: all(map(gone, children)))
    with (tmp_path / "sweep.csv").open("ab") as file:
        file.write(b"999,half a li")
    assert 0 < json.loads(dualrefl(*command).stdout)["resumed"] < 780
    assert (tmp_path / "sweep.csv").read_bytes() == study[1]


@pytest.mark.xdist_group("sweep")
def test_a_cluster_that_loses_a_worker_gives_the_local_table(study, tmp_path):
    port, dask = free_port(), [sys.executable, "-m", "dask"]
    address, loopback = (
        f"tcp://127.0.0.1:{port}",
        ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
    )
    with contextlib.ExitStack() as stack:

        def start(*command):
            process = stack.enter_context(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        start(*dask, "scheduler", "--port", str(port), *loopback)
        until(lambda: listening(port))
        workers = [start(*dask, "worker", address, "--nthreads", "1", "--no-nanny", *loopback) for _ in range(2)]
        from distributed import Client

        with Client(address, set_as_default=False) as observer:
            observer.wait_for_workers(2, 60)
        sweep = start(*COMMAND, "sweep", study[0], "-o", tmp_path / "out", "--scheduler", address)
        until(lambda: lines(tmp_path / "out") > 1)
        workers[0].kill()
        assert lines(tmp_path / "out") < 781
        assert sweep.wait(120) == 0
    assert (tmp_path / "out" / "sweep.csv").read_bytes() == study[1]
