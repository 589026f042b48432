"""How soon the page follows an edit."""

import numpy as np

from tests.browser import browsing, key, opened

from .measures import at_most

# From the keystroke's event until the new section, and the new figures, are in the document.
_TIMED = """async (input, values) => {
    const times = [];
    for (const value of values) {
        const start = performance.now();
        const changes = [drawing, headlines].map((part) => new Promise((done) => {
            new MutationObserver(() => done(performance.now() - start)).observe(part, { childList: true });
        }));
        input.value = value;
        input.dispatchEvent(new Event("input"));
        times.push(await Promise.all(changes));
        await new Promise((done) => setTimeout(done, 100));
    }
    return times.slice(2);
}"""


def page(_):
    def after_edits(example):
        tab.select_option("#examples", example)
        tab.wait_for_timeout(5000)
        return np.transpose(key(tab, "optics.edge_angle").evaluate(_TIMED, [35 + n / 10 for n in range(1, 24)]))

    with browsing() as session:
        tab = opened(*session)
        yield at_most("The page after an edit: its first design, with hardware", "", after_edits("")[1], 100, "ms")
        section, figures = after_edits("ka-terminal")
        yield at_most("The page after an edit: the section of `ka-terminal`, with a new horn", "", section, 100, "ms")
        yield at_most("The same: its figures, for which the horn is solved in full wave", "", figures, 100, "ms")
