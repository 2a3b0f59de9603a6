"""Uses reports in a browser as a reader would. Run it in the folder of the pages that browser_test.c writes."""

import sys
from pathlib import Path

from browser import Browser

SHOWN = ".view:not([hidden])"


def expect(got: object, wanted: object) -> None:
    if got != wanted:
        raise AssertionError(f"got {got!r}, wanted {wanted!r}")


def part(path: str) -> str:
    return f'{SHOWN} [aria-label="{path}"]'


def seek(page: Browser, time: float) -> None:
    page.evaluate(f"slider.value = {time}; slider.dispatchEvent(new Event('input'))")


def jobs_in(page: Browser, line: str) -> int:
    return len(page.each(f'.job[data-line="{line}"]'))


def focus(page: Browser) -> str:
    return str(page.evaluate("document.activeElement.ariaLabel || document.activeElement.id"))


def loads(page: Browser) -> list[str]:
    return [text for text in page.each(f"{SHOWN} .part text") if text.endswith("%")]


def choose_mode(page: Browser, mode: str) -> None:
    page.evaluate(f"mode.value = '{mode}'; mode.dispatchEvent(new Event('change'))")


def travel(page: Browser, steps: int) -> None:
    page.evaluate(f"new Promise((done) => {{ onpopstate = () => done(); history.go({steps}); }})")


def fits_the_window(page: Browser) -> bool:
    return bool(page.evaluate("document.documentElement.scrollWidth <= innerWidth"))


# In clockwork.html a job arrives each second from 1 s on, takes 2.5 s, and finds 8 waiting places.


def a_click_shows_a_block_and_another_opens_it(page: Browser) -> None:
    page.open("clockwork.html")
    page.click(part("arrivals"))
    expect(page.text("#inspector h3"), "arrivals")
    expect("<img src=x onerror=alert(1)>" in page.text("#inspector"), True)
    expect(page.each("img"), [])
    page.click(part("desk"))
    expect("service2.5 s" in page.text("#inspector"), True)
    expect(len(page.each("#inspector svg")) > 1, True)
    page.click(part("desk"))
    expect(page.each(f"{SHOWN} .part", "node.ariaLabel"), ["desk.queue", "desk.server"])
    page.click("#trail button")
    expect(page.text("#trail"), "clockwork")


def the_keyboard_does_the_same(page: Browser) -> None:
    page.open("clockwork.html")
    for _ in range(10):
        if page.evaluate("document.activeElement.ariaLabel") != "desk":
            page.press("Tab")
    page.press("Enter")
    page.press("Enter")
    expect(page.text("#trail"), "clockwork › desk")
    page.press("Escape")
    expect(page.evaluate("document.activeElement.ariaLabel"), "desk")
    page.evaluate("slider.focus()")
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"):
        page.press(key)
    expect(page.text("#clock"), "t = 1 s")


def steps_go_from_event_to_event_and_the_queue_fills(page: Browser) -> None:
    page.open("clockwork.html")
    page.call("Emulation.setEmulatedMedia", features=[{"name": "prefers-reduced-motion", "value": "reduce"}])
    seen = []
    for _ in range(6):
        page.click("#step")
        seen.append((page.text("#clock"), jobs_in(page, "waiting desk")))
    expect(seen, [("t = 0 s", 0), ("t = 1 s", 0), ("t = 2 s", 1), ("t = 3 s", 2), ("t = 3.5 s", 1), ("t = 4 s", 2)])
    page.call("Emulation.setEmulatedMedia", features=[])
    page.click("#back")
    expect(page.text("#clock"), "t = 3.5 s")
    seek(page, 15.2)
    expect((jobs_in(page, "waiting desk"), page.text(".job-count"), len(page.each(".job-cross"))), (3, "+5", 1))
    expect((page.text("#story"), loads(page)), ("Job 15 comes from arrivals and is dropped by desk.", []))
    page.click("#averages")
    expect((page.text("#clock"), jobs_in(page, "waiting desk"), page.each(".overlay *")), ("whole run", 0, []))
    expect((focus(page), loads(page)), ("averages", ["100%"]))


def a_job_moves_along_its_wire_and_is_in_one_place_at_a_time(page: Browser) -> None:
    page.open("clockwork.html")
    frames = page.evaluate("""Array.from({length: 400}, (_, frame) => {
        player.seek(frame / 10);
        return [...document.querySelectorAll('.job')].map((job) => [job.dataset.job, job.style.transform]); })""")
    expect([frame for frame in frames if len(dict(frame)) < len(frame)], [])
    way = [float(dict(frame)["1"].split("(")[1].split("px")[0]) for frame in frames if "1" in dict(frame)]
    expect((len(set(way)) > 8, way), (True, sorted(way)))


def the_time_stays_in_another_diagram_and_another_reel(page: Browser) -> None:
    page.open("clockwork.html")
    seek(page, 7.25)
    page.click(part("desk"))
    page.click("#open")
    expect((page.text("#clock"), page.evaluate("slider.value")), ("t = 7.25 s", "7.25"))
    expect((jobs_in(page, "waiting queue"), jobs_in(page, "in service server")), (4, 1))
    choose_mode(page, "loads")
    expect((page.text("#clock"), loads(page)), ("5 s – 10 s", ["100%"]))
    seek(page, 1)
    expect(loads(page), ["80%"])
    choose_mode(page, "jobs")
    expect(page.text("#clock"), "t = 1 s")
    page.click("#play")
    page.click("#slider")
    held = page.evaluate("slider.value")
    page.wait_frames(3)
    expect((page.text("#play"), page.evaluate("slider.value")), ("Play", held))


def back_and_escape_lead_out_of_a_galaxy_from_anywhere(page: Browser) -> None:
    page.open("network.html")
    page.click(part("node[A]"))
    travel(page, -1)
    expect((page.text("#trail"), focus(page)), ("network", "node[A]"))
    travel(page, 1)
    expect(page.text("#trail"), "network › node[A]")
    page.click("#zoom-in")
    page.press("Escape")
    expect((page.text("#trail"), focus(page)), ("network", "node[A]"))
    page.click("#results h3 + div tbody button")
    expect(focus(page), "link[A:B]")


def a_machine_plays_its_states_without_their_shares(page: Browser) -> None:
    page.open("lamp.html")
    page.click(part("lamp"))
    expect((focus(page), page.each(f"{SHOWN} text").count("75%")), ("Diagram", 1))
    for time, state in ((2, "dark"), (3.5, "lit"), (4.5, "dark")):
        seek(page, time)
        expect(page.each(".standing-lit", "node.dataset.state"), [state])
    expect(page.each(f"{SHOWN} text").count("75%"), 0)
    page.press("Escape")
    expect(page.text(".standing-state"), "dark")


def a_shared_diagram_shows_each_galaxy_its_own_load(page: Browser) -> None:
    """In many.html, desk N is busy N/2 % of the time."""
    page.open("many.html")
    for desk in (150, 160):
        page.evaluate(f"stage.go('desk{desk}')")
        expect((page.evaluate("stage.view.description.isPattern"), loads(page)), (True, [f"{desk // 2}%"]))
        expect([text for text in page.each(f"{SHOWN} text") if text.endswith(" ms")], [])
        page.click(part(f"desk{desk}.server"))
        expect(page.text("#inspector h3"), f"desk{desk}.server")


def play_advances_time_until_it_is_paused(page: Browser) -> None:
    page.open("clockwork.html")
    page.click("#play")
    page.wait_frames(5)
    expect(page.text("#play"), "Pause")
    page.click("#play")
    paused_at = page.evaluate("slider.valueAsNumber")
    page.wait_frames(3)
    expect((paused_at > 0, page.evaluate("slider.valueAsNumber")), (True, paused_at))


def a_heading_sorts_its_table(page: Browser) -> None:
    page.open("clockwork.html")
    page.click("#results th button")
    names = page.each("#results tbody th")
    expect((names[0], names[-1][:5]), ("arrivals.count", "done."))
    page.click("#results th button")
    expect(page.each("#results tbody th"), names[::-1])
    page.open("network.html")
    page.click("#results h3 + div th:nth-child(2) button")
    expect(page.text("#results h3 + div tbody th"), "link[A:B]")


def a_network_plays_its_loads_and_opens_its_nodes(page: Browser) -> None:
    page.open("network.html")
    average = page.text(f"{part('link[A:B]')} text")
    seen = set()
    for _ in range(8):
        page.click("#step")
        seen.add(page.text(f"{part('link[A:B]')} text"))
    expect(len(seen) > 1, True)
    page.click("#averages")
    expect(page.text(f"{part('link[A:B]')} text"), average)
    page.click(part("link[A:B]") + " text")
    expect(page.text("#inspector h3"), "link[A:B]")
    page.click(part("node[A]"))
    expect(len(page.each(part("node[A].router"))), 1)


def no_average_stands_under_a_running_clock(page: Browser) -> None:
    page.open("network.html")
    page.click(part("node[A]"))
    seek(page, 10)
    windows = page.evaluate("stage.view.parts.flatMap((part) => part.loads).map(({series}) => series[20])")
    expect((len(windows) > 0, loads(page)), (True, [f"{100 * load:.0f}%" for load in windows]))
    page.evaluate("for (const part of stage.view.parts) for (const load of part.loads) delete load.series")
    seek(page, 11)
    expect((loads(page), "recorded over time" in page.text("#story")), ([], True))


def a_failure_is_played_back_and_the_load_moves(page: Browser) -> None:
    page.open("failure.html")
    direct, detour = (f"{part(link)} text" for link in ("link[A:B]", "link[C:B]"))
    seek(page, 8)
    expect(page.each(".outage"), [])
    expect(page.text(detour), "0%")
    seek(page, 15)
    expect(page.each(".outage", "node.dataset.block"), ["link[A:B]"])
    expect(page.text(direct), "down")
    expect(page.text(detour) != "0%", True)
    expect(page.text("#story"), "At 10 s: link[A:B] fails.")
    seek(page, 22)
    expect(page.each(".outage"), [])
    expect(page.text(direct).endswith("%"), True)


def zooming_keeps_the_middle_and_fit_shows_all(page: Browser) -> None:
    page.open("network.html")
    [before] = page.each(f"{SHOWN} svg", "node.clientWidth")
    page.click("#zoom-in")
    page.evaluate("canvas.focus()")
    page.press("+")
    page.press("+")
    expect(page.each(f"{SHOWN} svg", "node.clientWidth")[0] > 3 * before, True)
    for start, size in (("Left", "Width"), ("Top", "Height")):
        middle = page.evaluate(f"(canvas.scroll{start} + canvas.client{size} / 2) / canvas.scroll{size}")
        expect(round(middle, 1), 0.5)
    page.click("#zoom-fit")
    expect(page.each(f"{SHOWN} svg", "node.clientWidth"), [before])


def every_page_fits_a_phone_with_nothing_cut_off(page: Browser) -> None:
    for name in ("clockwork", "network", "plotless", "analytic", "many", "finding"):
        page.open(f"{name}.html", 360, 740)
        expect((name, fits_the_window(page), len(page.each("#results tbody tr")) > 3), (name, True, True))
        cut_off = page.each("#canvas, #inspector, .scroller", "node.scrollWidth > node.clientWidth")
        expect((name, any(cut_off)), (name, False))


def a_file_is_saved_as_it_was_read(page: Browser) -> None:
    page.open("clockwork.html")
    page.evaluate("URL.createObjectURL = (blob) => (window.saved = blob, '#')")
    page.evaluate("HTMLAnchorElement.prototype.click = function () { window.savedAs = this.download; }")
    page.click(".save")
    expect(page.evaluate("saved.text()"), Path(page.evaluate("savedAs")).read_text())


def print_leaves_out_the_controls(page: Browser) -> None:
    page.open("clockwork.html")
    page.call("Emulation.setEmulatedMedia", media="print")
    expect(page.each("#play, #canvas", "node.offsetHeight > 0"), [True, False])
    expect(page.print()[:4], b"%PDF")
    page.call("Emulation.setEmulatedMedia", media="")


def main() -> int:
    page = Browser()
    failures = 0
    try:
        for check in (a_click_shows_a_block_and_another_opens_it, the_keyboard_does_the_same,
                      steps_go_from_event_to_event_and_the_queue_fills,
                      a_job_moves_along_its_wire_and_is_in_one_place_at_a_time,
                      the_time_stays_in_another_diagram_and_another_reel,
                      back_and_escape_lead_out_of_a_galaxy_from_anywhere,
                      a_machine_plays_its_states_without_their_shares, a_shared_diagram_shows_each_galaxy_its_own_load,
                      play_advances_time_until_it_is_paused, a_heading_sorts_its_table,
                      a_network_plays_its_loads_and_opens_its_nodes, no_average_stands_under_a_running_clock,
                      a_failure_is_played_back_and_the_load_moves, zooming_keeps_the_middle_and_fit_shows_all,
                      every_page_fits_a_phone_with_nothing_cut_off, a_file_is_saved_as_it_was_read,
                      print_leaves_out_the_controls):
            page.complaints.clear()
            try:
                check(page)
                expect(page.complaints, [])
                expect([url for url in page.requests if not url.split("#")[0].endswith(".html")], [])
            except (AssertionError, RuntimeError, IndexError) as error:
                print(f"{check.__name__}: {error!r}", file=sys.stderr)
                failures += 1
    finally:
        page.close()
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
