"""In a real browser: chart updates during a drag, the time to the first chart, and its bytes."""

import math
import statistics
import time

from fracdash.scenario.resolve import preset_files
from tests.support.dashboard import Dashboard, chromium
from tests.support.processes import server

DELAY_MS = 50
DRAG_SECONDS = 3


def updates_per_second(dashboard):
    """The order goes from 1 to 0.6 and back under the mouse, about once a second."""
    dashboard.count_updates()

    def path():
        started = time.monotonic()
        while (elapsed := time.monotonic() - started) < DRAG_SECONDS:
            yield 1 - 0.45 * abs(1 - math.fmod(elapsed + 1, 2))

    first = dashboard.page.evaluate("performance.now()")
    dashboard.hold("order", path())
    last, updates = dashboard.page.evaluate("[performance.now(), updates.length]")
    dashboard.release()
    return 1000 * updates / (last - first)


def first_visit(browser, url, **context):
    """Seconds until the compartments are drawn, and the bytes sent; then the same for a return."""
    dashboard, visits = Dashboard(browser, url, **context), []
    dashboard.delay(DELAY_MS)
    dashboard.page.add_init_script("""new MutationObserver((_, observer) => {
        if (!document.querySelector("#trajectories .js-line")) return;
        window.firstChart = performance.now();
        observer.disconnect();
    }).observe(document, { subtree: true, childList: true })""")
    for _ in range(2):
        dashboard.page.goto("about:blank")
        dashboard.open()
        visits.append(
            dashboard.page.evaluate("""() => {
                const entries = performance.getEntries();
                const sum = (key) => entries.reduce((s, e) => s + (e[key] ?? 0), 0);
                return [firstChart / 1000, sum("transferSize") / 1e6, sum("decodedBodySize") / 1e6];
            }""")
        )
    dashboard.context.close()
    return visits


def main(presets=None):
    with server() as running, chromium() as browser:
        url = running.ready().url
        trials = [first_visit(browser, url) for _ in range(5)]
        for i, name in enumerate(["first visit", "return visit"]):
            seconds, sent, whole = (statistics.median(t[i][k] for t in trials) for k in range(3))
            print(
                f"{name}: first chart after {seconds:.2f} s, {sent:.2f} MB sent of {whole:.2f} MB"
            )
        dashboard = Dashboard(browser, url).open()
        dashboard.delay(DELAY_MS)
        for name in presets or preset_files():
            print(
                f"drag on {name}: {updates_per_second(dashboard.preset(name)):.1f} updates a second"
            )


if __name__ == "__main__":
    main()
