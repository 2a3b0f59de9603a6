"""Uses reports in a browser as a reader would. Run it in the folder of the pages that browser_test.c writes."""

import sys

from browser import Browser

SHOWN = ".view:not([hidden])"


def expect(got: object, wanted: object) -> None:
    if got != wanted:
        raise AssertionError(f"got {got!r}, wanted {wanted!r}")


def part(path: str) -> str:
    return f'{SHOWN} [aria-label="{path}"]'


def seek(page: Browser, time: float) -> None:
    page.evaluate(f"slider.value = {time}; slider.dispatchEvent(new Event('input'))")


def filled_slots(page: Browser) -> int:
    return len(page.each(f'{SHOWN} polygon[fill="#3d94c9"]'))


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
    seen = []
    for _ in range(6):
        page.click("#step")
        seen.append((page.text("#clock"), filled_slots(page)))
    expect(seen, [("t = 0 s", 0), ("t = 1 s", 0), ("t = 2 s", 1), ("t = 3 s", 2), ("t = 3.5 s", 1), ("t = 4 s", 2)])
    page.click("#back")
    expect(page.text("#clock"), "t = 3.5 s")
    seek(page, 15.2)
    expect((page.text(".backlog"), len(page.each(".drop"))), ("8", 1))
    page.click("#averages")
    expect((page.text("#clock"), filled_slots(page), page.each(".overlay *")), ("whole run", 0, []))


def a_particle_moves_along_its_wire(page: Browser) -> None:
    page.open("clockwork.html")
    places = []
    for time in (1.7, 1.8, 1.9):
        seek(page, time)
        places += page.each(".particle", "node.cx.baseVal.value")
    expect((len(set(places)), places), (3, sorted(places)))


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
    loads = set()
    for _ in range(8):
        page.click("#step")
        loads.add(page.text(f"{part('link[A:B]')} text"))
    expect(len(loads) > 1, True)
    page.click("#averages")
    expect(page.text(f"{part('link[A:B]')} text"), average)
    page.click(part("link[A:B]") + " text")
    expect(page.text("#inspector h3"), "link[A:B]")
    page.click(part("node[A]"))
    expect(len(page.each(part("node[A].router"))), 1)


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
    expect(page.text("#player-note"), "At 10 s: link[A:B] fails.")
    seek(page, 22)
    expect(page.each(".outage"), [])
    expect(page.text(direct).endswith("%"), True)


def zooming_widens_the_diagram(page: Browser) -> None:
    page.open("network.html")
    [before] = page.each(f"{SHOWN} svg", "node.clientWidth")
    page.click("#zoom-in")
    expect(page.each(f"{SHOWN} svg", "node.clientWidth")[0] > 1.4 * before, True)
    page.click("#zoom-out")
    expect(page.each(f"{SHOWN} svg", "node.clientWidth"), [before])


def every_page_fits_a_phone(page: Browser) -> None:
    for name in ("clockwork", "network", "plotless", "analytic"):
        page.open(f"{name}.html", 360, 740)
        expect((name, fits_the_window(page), len(page.each("#results tbody tr")) > 3), (name, True, True))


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
                      steps_go_from_event_to_event_and_the_queue_fills, a_particle_moves_along_its_wire,
                      play_advances_time_until_it_is_paused, a_heading_sorts_its_table,
                      a_network_plays_its_loads_and_opens_its_nodes, a_failure_is_played_back_and_the_load_moves,
                      zooming_widens_the_diagram, every_page_fits_a_phone, print_leaves_out_the_controls):
            page.complaints.clear()
            try:
                check(page)
                expect(page.complaints, [])
                expect([url for url in page.requests if not url.endswith(".html")], [])
            except (AssertionError, RuntimeError, IndexError) as error:
                print(f"{check.__name__}: {error!r}", file=sys.stderr)
                failures += 1
    finally:
        page.close()
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
