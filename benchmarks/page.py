"""How soon the page follows an edit."""

from tests.browser import browsing, key, opened

from .measures import at_most

# From the keystroke's event until the new section is in the document.
_TIMED = """async (input, values) => {
    const times = [];
    for (const value of values) {
        const drawn = new Promise((done) => new MutationObserver(done).observe(drawing, { childList: true }));
        const start = performance.now();
        input.value = value;
        input.dispatchEvent(new Event("input"));
        await drawn;
        times.push(performance.now() - start);
        await new Promise((done) => setTimeout(done, 100));
    }
    return times.slice(2);
}"""


def page(_):
    with browsing() as session:
        tab = opened(*session)
        for example, what, name, first in (
            ("", "its first design, with legs and an adjuster", "edge_angle", 35),
            ("ka-terminal", "ka-terminal, whose horn stays", "path_length", 610),
            ("ka-terminal", "ka-terminal, whose horn is designed and solved again", "edge_angle", 35),
        ):
            tab.select_option("#examples", example)
            tab.wait_for_timeout(5000)
            times = key(tab, f"optics.{name}").evaluate(_TIMED, [first + n / 10 for n in range(1, 24)])
            yield at_most(f"The page after an edit of {name}: {what}", "", times, 100, "ms")
