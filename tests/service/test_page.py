"""The page, used in Chromium as a person would."""

import hashlib
import io
import json
import zipfile

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import dualrefl_cad as dr

from ..browser import browsing, key, opened
from ..support import AWKWARD_NAME, EXAMPLES, PLAIN, dualrefl

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("page")]
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def session():
    with browsing(PLAIN / "pattern.toml") as found:
        yield found


@pytest.fixture
def page(session):
    """No script may fail, break the policy or reach another site."""
    page, faults = opened(*session), []
    page.on("pageerror", faults.append)
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    page.on(
        "request", lambda request: request.url.startswith((session[1], "data:", "blob:")) or faults.append(request.url)
    )
    yield page
    page.close()
    assert faults == []


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return download.value.path().read_bytes()


def test_design_err_mend_simulate_and_download(page, tmp_path):
    page.select_option("#examples", "horn-fed")
    key(page, "name").fill(AWKWARD_NAME)
    key(page, "optics.main_diameter").fill("0.8 m")
    expect(page.locator("#drawing")).to_contain_text("⌀ 800 mm")

    key(page, "optics.path_length").fill("20")
    fault = page.locator("[id='fault-optics.path_length']")
    expect(fault).to_contain_text("must exceed")
    expect(page.locator("#headlines")).to_have_class("stale")
    key(page, "optics.path_length").fill("450")
    expect(fault).to_be_empty()
    expect(page.locator("#headlines")).not_to_have_class("stale")

    page.get_by_label("Find a key").fill("simulate.mask")
    key(page, "simulate.mask").fill("ITU-R S.580")
    page.get_by_role("tab", name="Full wave").click()
    page.get_by_role("button", name="Simulate").click()
    expect(page.locator("#simulate img")).to_have_count(3)
    expect(page.locator("#simulate table").first).to_contain_text("margin to ITU-R S.580")

    page.get_by_role("tab", name="Download").click()
    (tmp_path / "mine.toml").write_bytes(downloaded(page, "Download design file"))
    assert dr.load(tmp_path / "mine.toml").name == AWKWARD_NAME
    by_rays = dr.analyze(dr.load(tmp_path / "mine.toml")).gain_dbi
    expect(page.locator("#headlines")).to_contain_text(f"{by_rays:.2f} dBi")
    gain = dr.simulate(dr.load(tmp_path / "mine.toml")).results[0].gain_dbi
    expect(page.locator("#simulate table").first).to_contain_text(f"{gain:.2f} dBi")
    archive = zipfile.ZipFile(io.BytesIO(downloaded(page, "Download zip")))
    files = json.loads(dualrefl("export", tmp_path / "mine.toml", "-o", tmp_path / "out", "--json").stdout)["files"]
    assert "main.step" in archive.namelist()
    assert {f["path"]: hashlib.sha256(archive.read(f["path"])).hexdigest() for f in files} == {
        f["path"]: f["sha256"] for f in files
    }
    assert page.locator("b").count() == 0  # the name holds one, as text


def test_it_opens_the_commands_file_with_its_pattern_and_takes_others(page):
    def shows_the_gain_of(found):
        expect(page.locator("#headlines")).to_contain_text(f"{dr.analyze(found).gain_dbi:.2f} dBi")

    shows_the_gain_of(dr.load(PLAIN / "pattern.toml"))
    page.set_input_files("#chooser", EXAMPLES / "cassegrain.toml")
    shows_the_gain_of(dr.load(EXAMPLES / "cassegrain.toml"))
    page.evaluate(
        """text => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text], "dropped.cut"));
            document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
        }""",
        (PLAIN / "feed_pattern.cut").read_text(),
    )
    shows_the_gain_of(dr.load(EXAMPLES / "cassegrain.toml", {"feed": {"file": str(PLAIN / "feed_pattern.cut")}}))


def test_the_keyboard_is_enough_and_a_link_shares_the_design(page, session):
    page.select_option("#examples", "ka-terminal")
    page.get_by_role("radio", name="ADC").focus()
    page.keyboard.press("Space")
    page.get_by_label("Drag Sub diameter").focus()
    before = page.url
    page.keyboard.press("PageUp")
    expect(page.locator("#drawing")).to_contain_text("⌀ 172 mm")
    expect(page).not_to_have_url(before)
    phone = opened(session[0], page.url, 360, 740)
    expect(phone.locator("#drawing")).to_contain_text("⌀ 172 mm")
    expect(phone.get_by_role("radio", name="ADC")).to_be_checked()
    assert phone.evaluate("document.documentElement.scrollWidth") == 360
    phone.close()

    page.get_by_role("tab", name="Section").focus()
    page.keyboard.press("ArrowRight")
    expect(page.locator("#solid-status")).to_contain_text("turn it")
    page.keyboard.press("Tab")

    def picture():
        return np.array(Image.open(io.BytesIO(page.locator("canvas").screenshot())).convert("L"), int)

    front = picture()
    for _ in range(8):
        page.keyboard.press("ArrowUp")
    assert (front < 235).mean() > 0.1
    assert (abs(front - picture()) > 20).mean() > 0.05


def test_a_search_shows_progress_can_be_cancelled_and_gives_a_design(page):
    page.select_option("#examples", "x-band")
    expect(page.locator("#drawing")).to_contain_text("These are requirements")
    page.get_by_role("tab", name="Optimise").click()
    page.get_by_role("button", name="Optimise").click()
    expect(page.locator("#optimize .status")).to_contain_text("ad")  # a family's name
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#optimize .status")).to_have_text("Cancelled.")
    page.select_option("#examples", "requirements")
    page.get_by_role("button", name="Optimise").click()
    page.get_by_role("button", name="Use this design").click()
    expect(page.locator("#drawing")).to_contain_text("⌀ 1200 mm")
    expect(key(page, "optics.edge_angle")).not_to_be_empty()


def test_plastic_is_drawn_and_a_body_can_be_added_and_removed(page):
    def drawn(name):
        return page.locator(f"#drawing polygon:has(title:text('{name}'))")

    page.select_option("#examples", "splash-plate")
    for name in ("support", "shroud", "radome"):
        expect(drawn(name).first).to_be_attached()
    page.locator("#table-bodies summary").click()
    page.get_by_role("button", name="Add one").click()
    for name, value in {"name": "ring", "material": "ptfe", "profile": "[[100, 90], [130, 90], [130, 99]]"}.items():
        key(page, f"bodies.0.{name}").fill(value)
    key(page, "band").fill('[["10.2 GHz", "10.3 GHz"], ["10.45 GHz", "10.55 GHz"]]')
    expect(drawn("ring").first).to_be_attached()
    expect(page.locator("#faults")).to_be_empty()
    page.get_by_role("button", name="Remove this one").click()
    expect(drawn("ring")).to_have_count(0)
    page.get_by_role("tab", name="3-D").click()
    expect(page.locator("#solid-status")).to_contain_text("turn it")
