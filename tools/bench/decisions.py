#!/usr/bin/env python3
"""How often `optimize` and `sweep --paired` are right, against how sure they say they are, where formulas know.

Usage: tools/bench/decisions.py PROGRAM [SEEDS [QUESTION...]]
"""
import itertools
import json
import math
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any, Callable, Mapping, NamedTuple

Design = Mapping[str, float]

WORKSHOP = (Path(__file__).parents[2] / "universes/workshop.xml").read_text()
# Theory refuses this idle corner, and so gives no start.
NO_THEORY = ('<star name="x" class="Source" interval="1e6h"/><star name="z" class="Sink"/>'
             '<star name="y" class="station" service="1s" discipline="sjf" patience="1s"/>'
             '<connect from="x" to="y"/><connect from="y" to="z"/></universe>')
STAFF = ("cutters", "welders", "painters")
WAGES = "3 * cutters + 5 * welders + 2 * painters"
GRID = [dict(zip(STAFF, staff)) for staff in itertools.product(range(1, 9), repeat=3)]
TANDEM = '''<universe stop="2000s" warmup="100s"><param name="u" value="3.5"/><param name="v" value="3.5"/>
  <star name="jobs" class="Source" interval="exponential(1s)"/><star name="done" class="Sink"/>
  <star name="p" class="station" service="exponential(1s / u)"/>
  <star name="q" class="station" service="exponential(1s / v)"/>
  <connect from="jobs" to="p"/><connect from="p" to="q"/><connect from="q" to="done"/></universe>'''


def erlang_wait(servers: int, service: float) -> float:
    """In minutes, for an arrival every six."""
    load, blocking = service / 6, 1.0
    for count in range(1, servers + 1):
        blocking = load * blocking / (count + load * blocking)
    waiting = blocking / (1 - load / servers * (1 - blocking))
    return waiting * service / (servers - load) if servers > load else math.inf


def wait(design: Design) -> float:
    return sum(erlang_wait(int(design[name]), service) for name, service in zip(STAFF, (10, 20, 15)))


def wages(design: Design) -> float:
    return sum(design[name] * wage for name, wage in zip(STAFF, (3, 5, 2)))


class Question(NamedTuple):
    model: str
    options: Mapping[str, Any]
    cost: Callable[[Design], float]  # infinite where a goal is missed
    least: float


def staffing(options: Mapping[str, Any], cost: Callable[[Design], float], has_theory: bool = False) -> Question:
    model = WORKSHOP if has_theory else WORKSHOP.replace("</universe>", NO_THEORY)
    options = {"vary": [f"{name}=1:8" for name in STAFF], "stop": "500h", **options}
    return Question(model, options, cost, min(map(cost, GRID)))


def within(minutes: float, has_theory: bool = False, **options: Any) -> Question:
    return staffing({"minimize": WAGES, "goal": f"total_wait <= {minutes}min", **options},
                    lambda design: wages(design) if wait(design) <= minutes else math.inf, has_theory)


def capacity(design: Design) -> float:
    is_quick = min(design.values()) > 1 and sum(1 / (rate - 1) for rate in design.values()) <= 1.5
    return design["u"] + 4 * design["v"] if is_quick else math.inf


# Few and short runs leave these in doubt, which tests what is said of it.
FEW = {"max-replications": 32, "stop": "300h", "vary": ["cutters=3:4", "welders=4:6", "painters=4:6"]}
QUESTIONS = {
    "theory": within(10, has_theory=True, stop="2000h"),
    "clear": within(10, stop="2000h"),
    "just-met": within(9.8, False, **FEW),
    "just-missed": within(9.0, False, **FEW),
    "close": staffing({"minimize": f"{WAGES} + 0.9 * total_wait / 1min", **FEW}, lambda d: wages(d) + 0.9 * wait(d)),
    # Kleinrock's square-root assignment: 5 + (1 + 2)^2 / 1.5.
    "continuous": Question(TANDEM.replace("</universe>", NO_THEORY),
                           {"vary": ["u=0.5:8", "v=0.5:8"], "minimize": "u + 4 * v", "goal": "done.latency <= 1.5s",
                            "tolerance": "2%"},
                           capacity, 11),
}


def ask(program: str, command: str, model: str, options: Mapping[str, Any], seed: int) -> Any:
    request = {"command": command, "arguments": ["m.xml"], "files": {"m.xml": model},
               "options": {**options, "seed": seed, "jobs": 1}}
    answer = subprocess.run([program, "request"], input=json.dumps(request), text=True, capture_output=True)
    return json.loads(answer.stdout)["result"]


def judge_optimum(program: str, name: str, seeds: range) -> str:
    question = QUESTIONS[name]
    results = [ask(program, "optimize", question.model, question.options, seed) for seed in seeds]
    holds, is_best = [], []
    for result in results:
        cost = question.cost(result["answer"]) if result["answer"] else math.inf
        bar = cost * (1 - result["tolerance"]) - 1e-9
        tried = min(question.cost(design["set"]) for design in result["designs"])
        holds.append(tried >= bar and (cost < math.inf or not result["answer"]))
        is_best.append(question.least >= bar)
    sure = [held for held, result in zip(holds, results) if result["confidence"] >= 0.95]
    return (f"says {statistics.mean(result['confidence'] for result in results):.1%}, "
            f"right {statistics.mean(holds):.0%} ({sum(sure)} of the {len(sure)} that say 95% or more), "
            f"best of all {statistics.mean(is_best):.0%}, {statistics.mean(r['runs'] for r in results):.0f} runs")


def judge_pairing(program: str, seeds: range) -> str:
    """The sojourn in M/M/1 is exponential, and the order of service does not move its mean."""
    gain = 1 / 1.05 - 1
    truths = {"p.sojourn": gain, "p.sojourn_p95": gain * math.log(20)}
    held, false_verdicts = dict.fromkeys(truths, 0), 0
    for seed in seeds:
        options = {"paired": True, "replications": 8, "vary": "u=2,2.05"}
        differences = ask(program, "sweep", TANDEM, options, seed)["points"][1]["differences"]
        for metric, truth in truths.items():
            held[metric] += abs(differences[metric]["value"] - truth) <= differences[metric]["ci95"]
        options = {**options, "set": "u=2", "vary": "p.discipline=fifo,lifo,random,ps", "show": "?.sojourn"}
        false_verdicts += any(difference["verdict"] in ("better", "worse")
                              for point in ask(program, "sweep", TANDEM, options, seed)["points"][1:]
                              for difference in point["differences"].values())
    return f"intervals that hold {held}, sweeps of equal designs with a winner {false_verdicts}, of {len(seeds)}"


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    program, seeds = sys.argv[1], range(1, 1 + (int(sys.argv[2]) if sys.argv[2:] else 100))
    for name in sys.argv[3:] or ["paired", *QUESTIONS]:
        verdict = judge_pairing(program, seeds) if name == "paired" else judge_optimum(program, name, seeds)
        print(f"{name}: {verdict}", flush=True)


if __name__ == "__main__":
    main()
