#!/usr/bin/env python3
"""Repeats the experiments of Below's chapter 6, and rewrites the tables of doc/thesis.md.

His figures are quoted here.
"""
import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from math import ceil
from pathlib import Path
from statistics import mean
from typing import Any

from validate import ROOT, Orrery, Table, with_table

Estimates = dict[str, dict[str, Any]]

SEEDS = {"bottleneck": 4, "parking-lot": 2, "bwin": 1}
PROBED = {"bottleneck": ["S1:R1", "S2:R1", "S3:R1", "R1:R2"], "parking-lot": ["S1:R1", "R2:R3"],
          "bwin": ["K:F", "US:K"]}


class Experiments(Orrery):
    """Runs the networks of config/, and remembers each answer, because several tables share runs."""

    def __init__(self, program: Path, folder: Path) -> None:
        super().__init__(program, folder)
        self.answers: dict[tuple[object, ...], Estimates] = {}

    def example(self, name: str, *options: object) -> Path:
        source = ROOT / "config" / name
        self.call(["generate", source / "links.csv", "--matrix", source / "matrix.csv", "--nodes", source / "nodes.csv",
                   *options, "-o", self.folder], [])
        return self.folder / "network.xml"

    def ask(self, *arguments: object) -> Estimates:
        estimates: Estimates = json.loads(self.call([*arguments, "--format", "json"], []))["metrics"]
        return estimates

    def measure(self, name: str, *options: object, seeds: int = 0) -> Estimates:
        key = (name, *options, seeds)
        if key not in self.answers:
            probes = [word for link in PROBED[name] for word in ("--set", f"link[{link}].probe=true")]
            self.answers[key] = self.ask("run", self.example(name, *options), *probes,
                                         "--replications", seeds or SEEDS[name])
        return self.answers[key]

    def engset(self, attributes: str) -> Estimates:
        star = f'<star name="model" class="Engset" {attributes}/>'
        return self.ask("run", self.write("engset.xml", f'<universe name="engset" stop="1s">{star}</universe>'))


def value(estimates: Estimates, name: str) -> float:
    return float(estimates[name]["value"])


def with_interval(estimates: Estimates, name: str) -> str:
    interval = estimates[name]["ci95"]
    return f"{value(estimates, name):.2f}" + (f" ± {interval:.2f}" if interval else "")


def sizes(alpha: float = 1.5, page_kb: int = 60) -> list[str]:
    """Options for another tail or page size; none for the defaults, so that those runs are shared."""
    if (alpha, page_kb) == (1.5, 60):
        return []
    return ["--set", f"object_size=clamp(tpt({page_kb}kB / 6, {alpha}, 20), 10B, 100MB)"]


def reading(seconds: int) -> list[str]:
    return [] if seconds == 40 else ["--set", f"off_time=exponential({seconds}s)"]


def errors(lab: Experiments) -> Table:
    table = [["Network", "Seeds", "Clients", "His", "`error_sum`", "`error_abs`", "His", "`error_max`", "His"]]
    for name, clients, error_abs, error_max in [("bottleneck", "4,968", "under 3%", "under 10%"),
                                                ("parking-lot", "not given", "under 5%", "under 10%"),
                                                ("bwin", "108,139", "under 5%", "under 4%")]:
        got = lab.measure(name)
        table.append([name, str(SEEDS[name]), f"{value(got, 'traffic.clients'):,.0f}", clients,
                      f"{value(got, 'traffic.error_sum'):+.1%}", f"{value(got, 'traffic.error_abs'):.1%}", error_abs,
                      f"{value(got, 'traffic.error_max'):+.1%}", error_max])
    return table


def convergence(lab: Experiments) -> Table:
    model = lab.example("parking-lot", *reading(20), *sizes(alpha=2))
    done = subprocess.run([str(lab.program), "fit", str(model), "--set", "off_time=exponential(40s)",
                           "--set", "buffer=20",
                           "--replications", "1"], capture_output=True, text=True, check=False)
    if done.returncode not in (0, 3):
        sys.exit(done.stderr)
    rounds = [line.split()[:5] for line in done.stdout.splitlines() if re.match(r" *\d+ ", line)]
    return [["Round", "Clients", "`error_sum`", "`error_abs`", "`error_max`"], *rounds]


def one_client(lab: Experiments) -> Table:
    table = [["Page", "Reading", "Clients", "His", "Simulated", "His", "Engset", "His"]]
    for page_kb, off, clients, simulated, engset in [(60, 40, 2484, 12.58, 11.98), (60, 10, 635, 48.43, 47.74),
                                                     (200, 40, 774, 41.58, 39.82), (200, 10, 198, 156.69, 157.16)]:
        options = [*sizes(page_kb=page_kb), *reading(off)]
        got = lab.measure("bottleneck", *options, seeds=1 if options else 0)
        headers = 40 * (4 + 6 + ceil(page_kb * 1000 / 1460))
        downloads = value(got, "traffic.throughput") / (1 + (6 * 360 + headers) / (page_kb * 1000 + headers))
        model = lab.engset(f'clients="{clients}" rate="50Mbit/s" round_trip="40.57ms" '
                           f'page_size="{page_kb}kB" off_time="{off}s"')
        count = value(got, "traffic.clients")
        table.append([f"{page_kb} kB", f"{off} s", f"{count / 2:.0f}", str(clients), f"{downloads / count / 1e3:.2f}",
                      f"{simulated:.2f}", f"{value(model, 'model.client_throughput') / 1e3:.2f}", f"{engset:.2f}"])
    return table


def variation(lab: Experiments) -> Table:
    table = [["Network", "Link", "Load", "cv", "His"]]
    his = iter(["1.4 to 1.7", "1.4 to 1.7", "1.4 to 1.7", "1.15", "1.15 to 2.15", "close to 1", "1.75", "1.27"])
    for name, links in PROBED.items():
        got = lab.measure(name)
        table += [[name, link, f"{value(got, f'link[{link}].utilization'):.0%}",
                   f"{value(got, f'link[{link}].interval_cv'):.2f}", next(his)] for link in links]
    return table


def variation_by_server(lab: Experiments) -> Table:
    table = [["`server_rate`", "cv on K:F", "cv on US:K"]]
    probes = [word for link in PROBED["bwin"] for word in ("--set", f"link[{link}].probe=true")]
    for rate in ("100Mbit/s", "1Gbit/s"):
        got = lab.ask("run", lab.example("bwin"), *probes, "--set", f"server_rate={rate}",
                      "--stop", "20s", "--warmup", "5s")
        table.append([rate, *(with_interval(got, f"link[{link}].interval_cv") for link in PROBED["bwin"])])
    return table


def hurst_by_tail(lab: Experiments) -> Table:
    return [["α", "(3 − α) / 2", "H"],
            *([f"{alpha}", f"{(3 - alpha) / 2:.3g}",
               with_interval(lab.measure("bottleneck", *sizes(alpha)), "link[R1:R2].hurst")]
              for alpha in (1.25, 1.5, 1.75, 2))]


def hurst_by_load(lab: Experiments) -> Table:
    table = [["Target load", "Load", "H", "His"]]
    for load, his in [(0.33, "not given"), (0.66, "not given"), (0.984, "0.67")]:
        got = lab.measure("bottleneck", *sizes(alpha=2), *(["--scale", load / 0.66] if load != 0.66 else []))
        table.append([f"{load:.0%}", f"{value(got, 'link[R1:R2].utilization'):.1%}",
                      with_interval(got, "link[R1:R2].hurst"), his])
    return table


def cantor_series(threshold: int) -> list[int]:
    """Below's Algorithm 2: a link that is full except in the dust of a Cantor set."""
    series = [0] * 240000

    def carve(low: int, high: int) -> None:
        if high - low > threshold:
            third = (high - low) // 3
            series[low + third:high - third] = [1] * (high - low - 2 * third)
            carve(low, low + third)
            carve(high - third, high)

    carve(0, len(series) - 1)
    return series


def cantor(lab: Experiments) -> Table:
    table = [["Threshold", "Load", "His", "H over octaves 5 to 13", "His"]]
    for threshold, load, hurst in [(30, "97.44%", "0.79"), (3, "99.15%", "not given")]:
        series = cantor_series(threshold)
        got = lab.ask("analyze", lab.write("cantor.txt", "".join(f"{x}\n" for x in series)), "--octaves", "5:13")
        table.append([str(threshold), f"{mean(series):.2%}", load, f"{value(got, 'hurst'):.2f}", hurst])
    return table


def reduced_clients(lab: Experiments) -> Table:
    his = {40: 108139, 30: 81212, 20: 54279, 10: 27346, 5: 13893, 2: 5819, 1: 3119}
    ours = [lab.ask("run", lab.example("bwin", *reading(off)), "--stop", "1ms", "--warmup", "0s") for off in his]
    return [["Reading time", *(f"{off} s" for off in his)],
            ["Clients", *(f"{value(got, 'traffic.clients'):,.0f}" for got in ours)],
            ["His", *(f"{count:,}" for count in his.values())]]


def reduced_full_link(lab: Experiments) -> Table:
    links = lab.write("links.csv", "from,to,rate,delay\nUS,K,167Mbit/s,19.335ms\n")
    table = [["Reading", "Clients", "Simulated", "His", "Engset", "His"]]
    for off, clients, simulated, engset in [(40, 13029, 95.19, 93.44), (20, 6558, 95.61, 93.87),
                                            (10, 3324, 95.20, 94.73),
                                            (5, 1706, 94.12, 96.22), (2, 735, 90.80, 98.97), (1, 412, 87.10, 99.95)]:
        counts = lab.write("clients.csv", f"from,to,clients\nUS,K,{clients}\n")
        lab.call(["generate", links, "--clients", counts, *reading(off), "-o", lab.folder], ["servers=20"])
        got = lab.ask("run", lab.folder / "network.xml")
        model = lab.engset(f'clients="{clients}" rate="167Mbit/s" round_trip="39.07ms" off_time="{off}s"')
        table.append([f"{off} s", f"{clients:,}", f"{value(got, 'link[US:K].utilization'):.2%}", f"{simulated:.2f}%",
                      f"{value(model, 'model.load'):.2%}", f"{engset:.2f}%"])
    return table


def reduced_traffic(lab: Experiments) -> Table:
    table = [["`--reduce`", "Clients", "Load", "cv", "H", "Wait"]]
    for factor in (1, 8, 40):
        got = lab.measure("bottleneck", *(["--reduce", factor] if factor > 1 else []))
        table.append([str(factor), f"{value(got, 'traffic.clients'):,.0f}",
                      f"{value(got, 'link[R1:R2].utilization'):.1%}",
                      f"{value(got, 'link[R1:R2].interval_cv'):.2f}", with_interval(got, "link[R1:R2].hurst"),
                      f"{value(got, 'link[R1:R2].wait') * 1e3:.1f} ms"])
    return table


TABLES: dict[str, Callable[[Experiments], Table]] = {
    table.__name__: table for table in (errors, convergence, one_client, variation, variation_by_server, hurst_by_tail,
                                        hurst_by_load, cantor, reduced_clients, reduced_full_link, reduced_traffic)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orrery", type=Path, default=ROOT / "build/orrery", help="the program to measure")
    parser.add_argument("--page", type=Path, default=ROOT / "doc/thesis.md", help="the page to rewrite")
    parser.add_argument("--only", choices=TABLES, action="append", help="rewrite this table alone; may repeat")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        lab = Experiments(options.orrery.resolve(), Path(folder))
        for name in options.only or TABLES:
            print(f"measuring {name}", file=sys.stderr)
            table = TABLES[name](lab)
            draft = options.page.with_suffix(".tmp")
            draft.write_text(with_table(options.page.read_text(), name, table))
            draft.replace(options.page)


if __name__ == "__main__":
    main()
