"""Runs the cases of peers/flows in Orrery, and sets the figures beside ns-3's."""
import csv
import json
import random
from collections.abc import Sequence
from math import ceil
from pathlib import Path
from statistics import mean
from typing import Protocol

CASES = Path(__file__).resolve().parent / "peers/flows"
# The TCP of peers/flows.cc.
TCP = ["sack=true", "initial_window=10", "window=64MB", "byte_counting=true", "prr=true", "limited_transmit=true"]
BANDS = [("under_100kB", "Under 100 kB", 0, 1e5), ("100kB_to_1MB", "Up to 1 MB", 1e5, 1e6),
         ("over_1MB", "Larger", 1e6, float("inf"))]
PORT_FIGURES = [("utilization", "utilization", 1), ("loss_share", "loss", 1), ("marked_share", "marked", 1),
                ("mean_queue_packets", "queue_length", 1), ("queue_delay_ms", "wait", 1000)]

Figures = dict[str, float]
Record = dict[str, str]


class Program(Protocol):
    folder: Path

    def call(self, arguments: Sequence[object], settings: Sequence[str]) -> str: ...

    def write(self, name: str, text: str) -> Path: ...


def settings_for(flags: dict[str, str]) -> list[str]:
    queue = f"step(threshold: {flags['threshold']})" if flags["queue"] == "step" else flags["queue"]
    return [*TCP, f"queue={queue}", f"buffer={flags['buffer']}", f"rto_min={flags.get('min-rto', '0.2')}s",
            f"delayed_ack={'false' if flags.get('ns3::TcpSocket::DelAckCount') == '1' else 'true'}"]


def staggered(orrery: Program, name: str, most: float, seed: int) -> Path:
    """The transfers, each put off by up to `most` seconds, as the peer does for each seed."""
    chance = random.Random(seed)
    header, *rows = csv.reader((CASES / f"{name}-flows.csv").read_text().splitlines())
    lines = [header, *([a, b, f"{float(start) + most * chance.random():.9f}", *rest] for a, b, start, *rest in rows)]
    return orrery.write("flows.csv", "".join(",".join(line) + "\n" for line in lines))


def transfer_figures(records: list[Record]) -> Figures:
    figures = {"timeouts": sum(float(row["timeouts"]) for row in records)}
    if all(not row["completion_time"] for row in records):
        rates = {f"goodput_{row['from']}_{row['tcp']}_mbit": float(row["goodput"]) / 1e6 for row in records}
        total = sum(rates.values())
        return {**figures, **rates, "goodput_total_mbit": total,
                "jain": total**2 / len(rates) / sum(rate**2 for rate in rates.values())}
    times = [(float(row["size"]), 1000 * float(row["completion_time"])) for row in records]
    figures.update({f"completion_{size:.0f}B_ms": time for size, time in times})
    for band, _, low, high in BANDS:
        within = [time for size, time in times if low <= size < high]
        if len(within) > 1:
            figures[f"{band}_mean_ms"] = mean(within)
            figures[f"{band}_p99_ms"] = sorted(within)[ceil(0.99 * len(within)) - 1]
    return figures


def measure(orrery: Program, inputs: str, flags: dict[str, str], seed: int, settings: Sequence[str]) -> Figures:
    flows = staggered(orrery, inputs, float(flags["jitter"]), seed)
    orrery.call(["generate", CASES / f"{inputs}-links.csv", "--flows", flows, "-o", orrery.folder],
                [*settings_for(flags), *settings])
    records = orrery.folder / "records.csv"
    options = ["--stop", f"{flags['stop']}s", "--warmup", f"{flags.get('warmup', 0)}s", "--seed", seed]
    metrics = json.loads(orrery.call(["run", orrery.folder / "network.xml", *options, "--flow-records", records,
                                      "--format", "json"], []))["metrics"]
    figures = transfer_figures(list(csv.DictReader(records.read_text().splitlines())))
    for figure, metric, factor in PORT_FIGURES:
        if f"link[router:sink].{metric}" in metrics:
            figures[figure] = factor * metrics[f"link[router:sink].{metric}"]["value"]
    return figures


def spread(middle: float, low: float, high: float) -> str:
    return f"{middle:.4g}" + (f" ({low:.3g} to {high:.3g})" if high - low > 0.05 * middle else "")


def compare(orrery: Program, case: str, rows: Sequence[tuple[str, str]], *settings: str) -> list[list[str]]:
    """A row for each pair of a label and a figure of reference.json."""
    reference = json.loads((CASES / "reference.json").read_text())[case]
    flags = dict(flag.removeprefix("--").split("=") for flag in reference["flags"].split())
    runs = [measure(orrery, reference["inputs"], flags, seed + 1, settings) for seed in range(reference["seeds"])]
    table: list[list[str]] = []
    for label, figure in rows:
        factor = 100 if label.endswith("(%)") else 1
        ours = [factor * run[figure] for run in runs]
        table.append(["" if table else f"`{case}`", label, spread(mean(ours), min(ours), max(ours)),
                      spread(*(factor * value for value in reference["mean_min_max"][figure]))])
    return table


def flows(orrery: Program) -> list[list[str]]:
    port = [("Utilization (%)", "utilization"), ("Wait (ms)", "queue_delay_ms")]
    lossy = [*port, ("Loss (%)", "loss_share")]
    by_round_trip = [(f"Goodput at {time} ms (Mbit/s)", f"goodput_s{i}_newreno_mbit")
                     for i, time in enumerate((10, 20, 50, 100))]
    cases = {
        "short": [(f"{size / 1000:,.0f} kB (ms)", f"completion_{size}B_ms")
                  for size in (10_000, 100_000, 1_000_000, 2_600_000, 10_000_000)],
        "dctcp": [*lossy, ("Marked (%)", "marked_share"), ("Jain's index", "jain")],
        "fabric": [(f"{label}: {word} (ms)", f"{band}_{word}_ms")
                   for band, label, _, _ in BANDS for word in ("mean", "p99")],
        "bbr_alone": [*lossy, ("Goodput (Mbit/s)", "goodput_total_mbit")],
        "bbr_vs_cubic": [*lossy, ("BBR (Mbit/s)", "goodput_s0_bbr_mbit"), ("CUBIC (Mbit/s)", "goodput_s1_cubic_mbit")],
        **{queue: [*lossy, *by_round_trip] for queue in ("fq_codel", "pie", "codel")},
    }
    return [["Case", "Figure", "Orrery", "ns-3"], *(row for case, rows in cases.items()
                                                    for row in compare(orrery, case, rows))]
