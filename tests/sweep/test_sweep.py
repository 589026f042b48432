import contextlib
import csv
import json
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import dualrefl_cad as dr
from dualrefl_cad.sweep.evaluate import Task, evaluate
from dualrefl_cad.sweep.points import base_of, grid_points
from dualrefl_cad.sweep.run import Runner, run_sweep
from dualrefl_cad.sweep.spreadsheet import read_points

from ..feeds import pattern_files
from ..servers import free_port, gone, listening, until
from ..support import COMMAND, EXAMPLES, design, dualrefl, refusal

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
@pytest.mark.slow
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


def resumed(folder, progress=lambda _: None):
    """Runs a sweep of six designs in this process; returns the number of rows that it found done."""
    found = design(sweep={"edge_angle": [30, 31, 32, 33, 34, -1]})
    with ThreadPoolExecutor(1) as thread:
        runner = Runner(lambda task, batch: thread.submit(evaluate, task, batch), 1)
        return run_sweep(Task(base_of(found)), grid_points(found), folder, runner, progress)


@pytest.mark.parametrize(
    "edit",
    [
        pytest.param(lambda rows: rows[:2] + rows[4:], id="rows deleted"),
        pytest.param(lambda rows: [rows[0], *rows[:0:-1]], id="sorted"),
        pytest.param(lambda rows: [*rows, b"7,a note\n"], id="a row added"),
        pytest.param(lambda rows: [row.replace(b",", b";") for row in rows], id="semicolons"),
        pytest.param(lambda rows: [row.replace(b"\n", b"\r") for row in rows], id="carriage returns"),
        pytest.param(lambda rows: [*rows[:6], b"6,35\xb0\n"], id="Windows-1252"),
    ],
)
def test_an_edited_table_is_refused_and_left_as_it_is(edit, tmp_path):
    resumed(tmp_path)
    path = tmp_path / "sweep.csv"
    path.write_bytes(edited := b"".join(edit(path.read_bytes().splitlines(keepends=True))))
    assert "not as the sweep wrote it" in refusal(resumed, tmp_path)[1]
    assert path.read_bytes() == edited


def test_a_table_with_other_line_ends_and_no_mark_goes_on(tmp_path):
    resumed(tmp_path)
    path, whole = tmp_path / "sweep.csv", table(tmp_path)
    path.write_bytes(b"\r\n".join([*path.read_bytes()[3:].splitlines()[:4], b""]))
    assert resumed(tmp_path) == 3
    assert table(tmp_path) == whole


def test_two_runs_at_once_do_not_pass_for_one_table(tmp_path):
    assert "two runs at once" in refusal(resumed, tmp_path, lambda done: done or resumed(tmp_path))[1]


@contextlib.contextmanager
def on_a_cluster(file, folder, size):
    """Yields the sweep, the scheduler and the workers, once the first rows are in `folder`."""
    from distributed import Client

    port, dask = free_port(), [sys.executable, "-m", "dask"]
    address = f"tcp://127.0.0.1:{port}"
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with contextlib.ExitStack() as stack:

        def start(*command, stderr=subprocess.DEVNULL):
            process = stack.enter_context(subprocess.Popen(command, cwd=folder.parent, stderr=stderr, text=True))
            stack.callback(process.kill)
            return process

        scheduler = start(*dask, "scheduler", "--port", str(port), *loopback)
        until(lambda: listening(port))
        workers = [start(*dask, "worker", address, "--nthreads", "1", "--no-nanny", *loopback) for _ in range(size)]
        with Client(address, set_as_default=False) as observer:
            observer.wait_for_workers(size, 60)
        sweep = start(*COMMAND, "sweep", file, "-o", folder, "--scheduler", address, stderr=subprocess.PIPE)
        until(lambda: lines(folder) > 1)
        yield sweep, scheduler, workers


@pytest.mark.xdist_group("sweep")
@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_local_table(study, tmp_path):
    with on_a_cluster(study[0], tmp_path / "out", 2) as (sweep, _, workers):
        workers[0].kill()
        assert lines(tmp_path / "out") < 781
        sweep.communicate(timeout=120)
        assert sweep.returncode == 0
    assert (tmp_path / "out" / "sweep.csv").read_bytes() == study[1]


@pytest.mark.xdist_group("sweep")
@pytest.mark.slow
def test_a_sweep_that_loses_its_scheduler_says_so_and_can_go_on(study, tmp_path):
    with on_a_cluster(study[0], tmp_path / "out", 1) as (sweep, scheduler, _):
        scheduler.kill()
        said = sweep.communicate(timeout=120)[1]
    assert sweep.returncode == 1
    assert said.endswith("was lost; run the same command to go on\n")
    dualrefl("sweep", study[0], "-o", tmp_path / "out")
    assert (tmp_path / "out" / "sweep.csv").read_bytes() == study[1]
