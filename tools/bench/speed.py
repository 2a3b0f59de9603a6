#!/usr/bin/env python3
"""Times Orrery beside ns-2, ns-3 and the Lindley recursion on the same work, and prints the tables of
doc/performance.md. Run it on an idle machine. Peers that are not installed are left out."""
import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from validate import NS3_LIBRARIES, PAIRS, PEERS, ROOT, Orrery, Table

SAME_WORK = 0.25  # short runs of different TCPs differ by chance and by design; more than this is other work
BWIN = ROOT / "config/bwin"


@dataclass
class Timing:
    output: Any
    cpu: float
    wall: float
    megabytes: float

    def metric(self, name: str) -> float:
        return float(self.output["metrics"][name]["value"])

    def hops(self) -> float:
        if "packet_hops" in self.output:
            return float(self.output["packet_hops"])
        return sum(self.metric(name) for name in self.output["metrics"]
                   if name.startswith("link[") and name.endswith(".packets"))


def timed(*command: object, repeats: int = 1) -> Timing:
    """The fastest of so many runs: noise only ever adds time."""
    timings = []
    for _ in range(repeats):
        with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
            start = time.monotonic()
            child = subprocess.Popen([str(word) for word in command], stdout=out, stderr=err)
            _, status, usage = os.wait4(child.pid, 0)
            wall = time.monotonic() - start
            child.returncode = os.waitstatus_to_exitcode(status)
            out.seek(0)
            err.seek(0)
            if child.returncode:
                sys.exit(f"{command[0]} failed:\n{err.read().decode()}")
            text = out.read().decode()
        timings.append(Timing(json.loads(text) if text.startswith("{") else text, usage.ru_utime + usage.ru_stime,
                              wall, usage.ru_maxrss * 1024 / 1e6))
    return min(timings, key=lambda timing: timing.wall)


def run(orrery: Orrery, model: Path, stop: float, warmup: float = 0, threads: int = 1, repeats: int = 1) -> Timing:
    return timed(orrery.program, "run", model, "--stop", f"{stop}s", "--warmup", f"{warmup}s", "--threads", threads,
                 "--format", "json", repeats=repeats)


def generate(orrery: Orrery, links: Path, options: Sequence[object], *settings: str) -> Path:
    orrery.call(["generate", links, *options, "-o", orrery.folder], settings)
    return orrery.folder / "network.xml"


def peer_commands(folder: Path) -> dict[str, list[object]]:
    commands: dict[str, list[object]] = {}
    if shutil.which("ns"):
        commands["ns-2"] = ["ns", PEERS / "dumbbell.tcl"]
    if shutil.which("g++") and Path("/usr/include/ns3").exists():
        subprocess.run(["g++", "-O2", "-std=c++17", PEERS / "dumbbell.cc", "-o", folder / "ns3", *NS3_LIBRARIES],
                       check=True)
        commands["ns-3"] = [folder / "ns3"]
    if len(commands) < 2:
        print("For both peers, install ns2, libns3-dev, libgsl-dev and g++.", file=sys.stderr)
    return commands


def dumbbells(orrery: Orrery) -> Table:
    table = [["Work", "Simulator", "Hops per simulated s", "Million hops per CPU s", "Orrery is faster by", "Peak MB"]]
    peers = peer_commands(orrery.folder)
    for work, kind, count, buffer in [("WEB", "clients", 828, 2500), ("BULK", "bulk", 10, 250)]:
        rows = "".join(f"{a},{b},{count}\n{b},{a},{count}\n" for a, b in PAIRS)
        model = orrery.generate(ROOT / "config/bottleneck/links.csv", kind, rows, f"buffer={buffer}", "objects=1",
                                "object_size=exponential(60kB)")
        runs = {"Orrery": (run(orrery, model, 1000, repeats=3), 1000)}
        for name, command in peers.items():
            seconds = 120 if name == "ns-2" else 30
            options = [f"--bulk={int(kind == 'bulk')}", f"--clients={count}", f"--buffer={buffer}", f"--time={seconds}"]
            runs[name] = (timed(*command, *options), seconds)
        ours = runs["Orrery"][0]
        for name, (timing, seconds) in runs.items():
            density, speed = timing.hops() / seconds, timing.hops() / timing.cpu
            if abs(density / (ours.hops() / 1000) - 1) > SAME_WORK:
                sys.exit(f"{name} did other work than Orrery on {work}: {density:.0f} hops per simulated second")
            ratio = "" if timing is ours else f"{ours.hops() / ours.cpu / speed:.1f}"
            table.append([work, name, f"{density:,.0f}", f"{speed / 1e6:.3g}", ratio, f"{timing.megabytes:.0f}"])
    return table


def queue(orrery: Orrery) -> Table:
    subprocess.run(["cc", "-O2", PEERS / "mm1_lindley.c", "-o", orrery.folder / "lindley", "-lm"], check=True)
    ceiling = timed(orrery.folder / "lindley", 10**8, repeats=3)
    ours = timed(orrery.program, "run", ROOT / "universes/mm1.xml", "--set", "load=0.9", "--stop", "2e7s", "--warmup",
                 "0s", "--format", "json", repeats=3)
    if abs(ours.metric("desk.sojourn") / ceiling.output["mean_sojourn"] - 1) > 0.05:
        sys.exit("the Lindley recursion did other work than Orrery")
    theirs, speed = 10**8 / ceiling.cpu, ours.metric("done.count") / ours.cpu
    return [["M/M/1 at load 0.9", "Million customers per CPU s", "Share"],
            ["Lindley recursion", f"{theirs / 1e6:.1f}", ""], ["Orrery", f"{speed / 1e6:.1f}", f"{speed / theirs:.0%}"]]


def machines(orrery: Orrery) -> Table:
    plugin = orrery.folder / "automata.so"
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-I", ROOT / "runtime/include", PEERS / "automata.c",
                    "-o", plugin], check=True)
    table = [["Logic", "Million jobs per CPU s as a C star", "As a machine", "Share"]]
    for logic in ("aloha", "every_third", "policer"):
        star, machine = (timed(orrery.program, "run", PEERS / "automata.xml", "--plugin", plugin, "--set",
                               f"logic={name}", "--format", "json", repeats=3) for name in (f"{logic}_star", logic))
        if star.output["run"]["fingerprint"] != machine.output["run"]["fingerprint"]:
            sys.exit(f"the machine {logic} did other work than its star")
        jobs = star.metric("jobs.count") / 1e6
        table.append([logic, f"{jobs / star.cpu:.1f}", f"{jobs / machine.cpu:.1f}", f"{star.cpu / machine.cpu:.0%}"])
    return table


def back_ends(orrery: Orrery) -> Table:
    table = [["Pages", "Microseconds of CPU for each", "With three stations behind the servers", "Ratio"]]
    for pages, objects, size in [("Six objects of 10 kB", "geometric(6)", "exponential(10kB)"),
                                 ("One object of 1 kB", "1", "1kB")]:
        plain, backed = (timed(orrery.program, "run", PEERS / "back_end.xml", "--set", f"objects={objects}", "--set",
                               f"object_size={size}", "--set", f"stations={stations}", "--format", "json", repeats=3)
                         for stations in (0, 3))
        without, through = (timing.cpu / timing.metric("pages") * 1e6 for timing in (plain, backed))
        table.append([pages, f"{without:.2f}", f"{through:.2f}", f"{through / without:.2f}"])
    return table


def growth(orrery: Orrery) -> Table:
    header, *links = [line.split(",") for line in (BWIN / "links.csv").read_text().splitlines()]
    table = [["B-WiN's clients and rates times", "ns per backbone hop", "Peak MB"]]
    for scale, seconds in [(1, 50), (10, 6)]:
        scaled = [header] + [[a, b, str(float(rate) * scale), *rest] for a, b, rate, *rest in links]
        path = orrery.write("links.csv", "".join(",".join(row) + "\n" for row in scaled))
        timing = run(orrery, generate(orrery, path, ["--matrix", BWIN / "matrix.csv", "--scale", scale]), seconds)
        table.append([str(scale), f"{timing.cpu / timing.hops() * 1e9:.0f}", f"{timing.megabytes:.0f}"])
    return table


def backbones(orrery: Orrery) -> Table:
    table = [["Network", "Clients", "Simulated s", "Threads", "Wall s", "CPU s", "Peak MB", "`error_abs`"]]
    for name, stop, warmup, reading in [("bwin", 700, 100, 40), ("bwin-scaled", 20, 5, 5)]:
        folder = ROOT / "config" / name
        nodes: list[object] = ["--nodes", folder / "nodes.csv"] if (folder / "nodes.csv").exists() else []
        model = generate(orrery, folder / "links.csv", ["--matrix", folder / "matrix.csv", *nodes],
                         f"off_time=exponential({reading}s)")
        one, two = (run(orrery, model, stop, warmup, threads) for threads in (1, 2))
        if one.output["run"]["fingerprint"] != two.output["run"]["fingerprint"]:
            sys.exit(f"threads changed the result of {name}")
        table += [[name, f"{timing.metric('traffic.clients'):,.0f}", str(stop), str(threads), f"{timing.wall:.1f}",
                   f"{timing.cpu:.1f}", f"{timing.megabytes:.0f}", f"{timing.metric('traffic.error_abs'):.1%}"]
                  for threads, timing in [(1, one), (2, two)]]
    return table


def methods(orrery: Orrery) -> Table:
    model = generate(orrery, BWIN / "links.csv", ["--matrix", BWIN / "matrix.csv", "--nodes", BWIN / "nodes.csv"])
    timings = {method: timed(orrery.program, "run", model, "--method", method, "--format", "json", repeats=3)
               for method in ("analytic", "tfa")}
    return [["B-WiN by", "CPU s", "Peak MB"],
            *([method, f"{timing.cpu:.3f}", f"{timing.megabytes:.0f}"] for method, timing in timings.items())]


def parallelism(orrery: Orrery) -> Table:
    model = generate(orrery, BWIN / "links.csv", ["--matrix", BWIN / "matrix.csv", "--nodes", BWIN / "nodes.csv"])
    table = [["B-WiN cut for so many threads", "Regions", "Lookahead (ms)", "Parallelism"]]
    for threads in (2, 16, 64):
        spread = run(orrery, model, 10, threads=threads).output["run"]
        table.append([str(threads), str(spread["regions"]), f"{spread['lookahead'] * 1e3:g}",
                      str(spread["parallelism"])])
    return table


def sizes(orrery: Orrery) -> Table:
    table = [["Model", "CPU s", "Peak MB"]]
    link = orrery.write("link.csv", "from,to,rate,delay\nA,B,10Gbit/s,5ms\n")
    for clients in (10**6, 10**7):
        load = orrery.write("clients.csv", f"from,to,clients\nA,B,{clients}\n")
        model = generate(orrery, link, ["--clients", load], f"off_time=exponential({clients // 1000}s)")
        timing = run(orrery, model, 5)
        table.append([f"{clients:,} clients, 1,000 pages a second for 5 s",
                      f"{timing.cpu:.2f}", f"{timing.megabytes:.0f}"])
    for count in (10**4, 10**5):
        model = orrery.write("chain.xml", f"""<universe name="chain" stop="1s">
            <star name="desk" class="station" count="{count}" service="1us"/> <star name="done" class="Sink"/>
            <for var="i" from="1" to="{count - 1}"><connect from="desk[i - 1]" to="desk[i]"/></for>
            <connect from="desk[{count - 1}]" to="done"/></universe>""")
        timing = timed(orrery.program, "check", model)
        table.append([f"Loading a chain of {count:,} stations", f"{timing.cpu:.2f}", f"{timing.megabytes:.0f}"])
    return table


PARTS: dict[str, Callable[[Orrery], Table]] = {
    part.__name__: part
    for part in (dumbbells, queue, machines, back_ends, growth, backbones, methods, parallelism, sizes)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--program", type=Path, default=ROOT / "build/orrery")
    arguments = parser.parse_args()
    if not set(arguments.parts) <= set(PARTS):
        parser.error(f"the parts are {', '.join(PARTS)}")
    for name in arguments.parts or PARTS:
        with tempfile.TemporaryDirectory() as folder:
            header, *rows = PARTS[name](Orrery(arguments.program.resolve(), Path(folder)))
        print("\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows]),
              end="\n\n", flush=True)


if __name__ == "__main__":
    main()
