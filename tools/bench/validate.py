#!/usr/bin/env python3
"""Measures Orrery's TCP against ns-2, ns-3 and known laws, and rewrites the tables of doc/validation.md."""
import argparse
import csv
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from math import sqrt
from pathlib import Path
from statistics import mean
from typing import Any

from flows import flows

ROOT = Path(__file__).resolve().parents[2]
PEERS = ROOT / "tools/bench/peers"
NS3_LIBRARIES = [f"-lns3-{name}" for name in ("core", "network", "internet", "point-to-point", "traffic-control")]
# Clients and servers sit directly on their nodes, as they do in the peers' scripts.
NO_ACCESS_LINKS = ["client_rate=inf", "server_rate=inf", "lan_rate=inf", "lan_delay=0s"]
PAIRS = [(f"S{i}", f"S{i + 3}") for i in (1, 2, 3)]
PACKET_BITS = 1500 * 8

Metrics = dict[str, float]
Table = list[list[str]]


class Orrery:
    """Generates and runs models in a scratch folder."""

    def __init__(self, program: Path, folder: Path) -> None:
        self.program = program
        self.folder = folder

    def call(self, arguments: Sequence[object], settings: Sequence[str]) -> str:
        command = [str(self.program), *map(str, arguments), *(word for s in settings for word in ("--set", s))]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode:
            sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
        return done.stdout

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def generate(self, links: Path, kind: str, rows: str, *settings: str) -> Path:
        """`kind` is "clients" or "bulk"."""
        load = self.write("load.csv", f"from,to,{'clients' if kind == 'clients' else 'connections'}\n{rows}")
        self.call(["generate", links, f"--{kind}", load, "-o", self.folder], [*NO_ACCESS_LINKS, *settings])
        return self.folder / "network.xml"

    def transfers(self, connections: int, round_trip_ms: float) -> Path:
        """Endless transfers from A to B, over a line that they cannot fill."""
        links = self.write("links.csv", f"from,to,rate,delay\nA,B,100Gbit/s,{round_trip_ms / 2}ms\n")
        return self.generate(links, "bulk", f"A,B,{connections}\n", "buffer=100000")

    def run(self, model: Path, warmup: int, stop: int, *settings: str, replications: int = 1) -> Metrics:
        options = ["--warmup", f"{warmup}s", "--stop", f"{stop}s", "--replications", replications, "--format", "json"]
        metrics = json.loads(self.call(["run", model, *options], settings))["metrics"]
        return {name: entry["value"] for name, entry in metrics.items()}


def dumbbell_case(orrery: Orrery, options: dict[str, int]) -> dict[str, Any]:
    """Orrery's figures, in the form of reference.json."""
    rows = "".join(f"{a},{b},{options['clients']}\n{b},{a},{options['clients']}\n" for a, b in PAIRS)
    pages = ["objects=1", "object_size=exponential(60kB)", f"off_time=exponential({options.get('off', 1)}s)"]
    model = orrery.generate(ROOT / "config/bottleneck/links.csv", "bulk" if "bulk" in options else "clients", rows,
                            f"buffer={options['buffer']}", *pages)
    got = orrery.run(model, options["warmup"], options["warmup"] + 200, replications=3)

    def by_edge(key: str, factor: float = 1) -> list[float]:
        return [factor * mean((got[f"flow[{a}:{b}].{key}"], got[f"flow[{b}:{a}].{key}"])) for a, b in PAIRS]

    figures: dict[str, Any] = {key: mean((got[f"link[R1:R2].{key}"], got[f"link[R2:R1].{key}"]))
                               for key in ("utilization", "loss", "queue_length")}
    if "bulk" in options:
        figures["throughput"] = by_edge("goodput", 1500 / 1460)
    else:
        figures["page_time"] = by_edge("page_time")
    return figures


def peers(orrery: Orrery) -> Table:
    table = [["Case", "Simulator", "Utilization", "Loss", "Queue (packets)", "By edge delay: 1, 5, 10 ms"]]
    for name, case in json.loads((PEERS / "reference.json").read_text()).items():
        rows = {"**Orrery**": dumbbell_case(orrery, case["options"]), "ns-2": case["ns-2"], "ns-3": case["ns-3"]}
        for number, (simulator, got) in enumerate(rows.items()):
            if "page_time" in got:
                by_edge = ", ".join(f"{time:.3f}" for time in got["page_time"]) + " s a page"
            else:
                by_edge = ", ".join(f"{rate / 1e6:.1f}" for rate in got["throughput"]) + " Mbit/s"
            table.append(["" if number else name, simulator, f"{got['utilization']:.1%}", f"{got['loss']:.2%}",
                          f"{got['queue_length']:.1f}", by_edge])
    return table


def window(orrery: Orrery) -> Table:
    table = [["Window (B)", "Round trip (ms)", "Formula (Mbit/s)", "Orrery (Mbit/s)"]]
    for size, round_trip in [(8760, 20), (65535, 20), (65535, 100), (65535, 500), (1000000, 100), (10000000, 200)]:
        got = orrery.run(orrery.transfers(1, round_trip), 10, 60, f"window={size}B")["flow[A:B].throughput"]
        formula = size // 1460 * PACKET_BITS / (round_trip / 1000)
        table.append([f"{size:,}", str(round_trip), f"{formula / 1e6:.3f}", f"{got / 1e6:.3f}"])
    return table


def mean_window(orrery: Orrery, loss: float, seconds: int, *settings: str) -> float:
    """Segments delivered in a round trip of 100 ms, by each of four transfers."""
    got = orrery.run(orrery.transfers(4, 100), seconds // 10, seconds, "window=10MB", f"link[A:B].error_rate={loss}",
                     *settings)
    return got["flow[A:B].throughput"] / 4 * 0.1 / PACKET_BITS


def square_root(orrery: Orrery) -> Table:
    stacks: dict[str, list[str]] = {
        "Tahoe": ["tcp=tahoe"], "Reno": ["tcp=reno"], "NewReno": [], "SACK": ["sack=true"],
        "SACK, delayed ACKs": ["sack=true", "delayed_ack=true"]}
    table = [["Loss", *stacks]]
    for loss in (1e-4, 1e-3, 1e-2, 5e-2):
        constants = [mean_window(orrery, loss, 3000, *stack) * sqrt(loss) for stack in stacks.values()]
        table.append([f"{loss:.2%}", *(f"{constant:.2f}" for constant in constants)])
    return table


def cubic(orrery: Orrery) -> Table:
    table = [["Loss", "RFC 9438", "Orrery", "Orrery without fast convergence"]]
    for loss, published in [(1e-3, 38), (1e-4, 187), (1e-5, 1054)]:
        windows = [mean_window(orrery, loss, 1000, "sack=true", f"tcp=cubic(fast_convergence: {choice})")
                   for choice in ("true", "false")]
        table.append([f"{loss:.3%}", str(published), *(f"{segments:.0f}" for segments in windows)])
    return table


def overload(orrery: Orrery) -> Table:
    table = [["Capacity (Mbit/s)", "TCP: load", "loss", "Half and half: load", "loss", "UDP: load", "loss"]]
    for capacity in range(50, 101, 10):
        runs = [orrery.run(ROOT / "universes/overload.xml", 100, 400,
                           f"capacity={capacity}Mbit/s", f"udp_share={share}")
                for share in (0, 0.5, 1)]
        table.append([str(capacity), *(f"{got[key]:.1%}" for got in runs for key in ("load", "loss"))])
    return table


def phases(orrery: Orrery) -> Table:
    differences = (0.1, 0.4, 0.9, 1.0, 1.2, 1.6, 4.0)
    stacks: dict[str, list[str]] = {
        "None": [], "`jitter=0.6ms`": ["jitter=0.6ms"], "`jitter=1.2ms`": ["jitter=1.2ms"],
        "`jitter=0.6ms` and `pacing`": ["jitter=0.6ms", "pacing=true"]}
    transfers = orrery.write("flows.csv", "from,to,start,size\nS,A,0,inf\nS,B,0.1,inf\n")

    def share(difference: float, settings: list[str]) -> str:
        links = orrery.write("links.csv", "from,to,rate,delay\nS,R,20Mbit/s,10ms\nR,A,100Gbit/s,0s\n"
                             f"R,B,100Gbit/s,{difference / 2}ms\n")
        orrery.call(["generate", links, "--flows", transfers, "-o", orrery.folder],
                    ["tcp=cubic", "sack=true", "prr=true", "initial_window=10", "window=64MB", "buffer=100", *settings])
        records = orrery.folder / "records.csv"
        orrery.call(["run", orrery.folder / "network.xml", "--warmup", "50s", "--stop", "600s", "--flow-records",
                     records], [])
        rates = {row["to"]: float(row["goodput"]) for row in csv.DictReader(records.read_text().splitlines())}
        return f"{rates['A'] / sum(rates.values()):.0%}"

    return [["Randomness", *(f"{difference} ms" for difference in differences)],
            *([name, *(share(difference, stack) for difference in differences)] for name, stack in stacks.items())]


TABLES: dict[str, Callable[[Orrery], Table]] = {
    f.__name__: f for f in (peers, flows, phases, window, square_root, cubic, overload)}


def with_table(page: str, name: str, table: Table) -> str:
    """Replaces the table that follows the comment <!-- table: NAME -->."""
    rows = [table[0], ["---"] * len(table[0]), *table[1:]]
    text = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    marker = f"<!-- table: {name} -->\n"
    page, count = re.subn(rf"{marker}(\|.*\n)*", marker + text, page)
    if count != 1:
        sys.exit(f"the page should have one line <!-- table: {name} -->")
    return page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orrery", type=Path, default=ROOT / "build/orrery", help="the program to measure")
    parser.add_argument("--page", type=Path, default=ROOT / "doc/validation.md", help="the page to rewrite")
    parser.add_argument("--only", choices=TABLES, action="append", help="rewrite this table alone; may repeat")
    parser.add_argument("--rerun-peers", action="store_true", help="first measure ns-2 and ns-3 anew, which is slow")
    options = parser.parse_args()
    if not options.orrery.is_file() or not options.page.is_file():
        parser.error(f"{options.orrery} and {options.page} must exist; run tools/quickstart to build the program")
    if options.rerun_peers and not (shutil.which("g++") and shutil.which("ns")):
        parser.error("--rerun-peers needs Debian's ns2, libns3-dev, libgsl-dev and g++")
    page = options.page.read_text()
    with tempfile.TemporaryDirectory() as folder:
        if options.rerun_peers:
            ns3 = f"{folder}/ns3"
            subprocess.run(["g++", "-O2", "-std=c++17", str(PEERS / "dumbbell.cc"), "-o", ns3, *NS3_LIBRARIES],
                           check=True)
            subprocess.run([sys.executable, str(PEERS / "measure.py"), ns3], check=True)
        for name in options.only or TABLES:
            print(f"measuring {name}", file=sys.stderr)
            page = with_table(page, name, TABLES[name](Orrery(options.orrery.resolve(), Path(folder))))
    draft = options.page.with_suffix(".tmp")
    draft.write_text(page)
    draft.replace(options.page)


if __name__ == "__main__":
    main()
