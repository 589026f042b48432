"""`dualrefl ui` in Debian's Chromium, for the tests, the benchmark and the manual's picture."""

import contextlib
import re
import subprocess

from playwright.sync_api import sync_playwright

from .support import COMMAND, program

_FLAGS = ["--disable-quic", "--enable-unsafe-swiftshader", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


@contextlib.contextmanager
def browsing(*arguments):
    """The browser, and the page's address."""
    chromium, command = program("chromium"), [*COMMAND, "ui", "--no-browser", "--port", "0", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as driver:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            yield driver.chromium.launch(executable_path=chromium, args=_FLAGS), url
        finally:
            server.terminate()


def opened(browser, url, width=1366, height=800):
    page = browser.new_page(viewport={"width": width, "height": height})
    page.set_default_timeout(90_000)
    page.goto(url)
    for ready in ("#drawing svg", "#families label"):
        page.wait_for_selector(ready)
    return page


def key(page, path):
    return page.locator(f"[id='key-{path}']")
