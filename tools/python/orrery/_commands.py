"""A function for each command. tools/python/generate.py writes this file from the library's option table."""
from __future__ import annotations

from typing import Iterable, Literal, Mapping, SupportsIndex

from ._answers import Answer, Picture, Report
from ._calls import call
from ._library import Progress
from ._results import Analysis, Comparison, Optimum, Result, Sizing, Sweep, Table
from ._spelling import FilePath, Quantity, Value

__all__ = [
    'analyze', 'check', 'commands', 'compare', 'completion', 'dot', 'edit', 'evaluate', 'failures', 'film', 'fit',
    'generate', 'grade', 'import_', 'lesson', 'manual', 'new', 'optimize', 'outline', 'peaks', 'plot', 'report', 'run',
    'scene', 'schema', 'size', 'stars', 'studio', 'sweep', 'topology', 'upgrade', 'weights'
]


def analyze(
    file: FilePath,
    *,
    column: str | int | None = None,
    unit: str | None = None,
    time: str | int | None = None,
    time_unit: str | None = None,
    size: str | int | None = None,
    size_unit: str | None = None,
    by: str | int | None = None,
    profile: Quantity | None = None,
    period: Quantity | None = None,
    filter: str | None = None,
    window: Quantity | None = None,
    least_scale: Quantity | None = None,
    octaves: str | Iterable[Quantity | None] | None = None,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    title: str | None = None,
    log_axis: Literal['x', 'y', 'xy', 'none'] | None = None,
    quiet: bool = False,
    plot: bool = False,
    progress: Progress | None = None,
) -> Analysis:
    """Give the mean, cv and Hurst parameter of a series, a trace or a capture, and fit distributions.

    FILE is a table, a workbook, a web server's log or a capture (pcap or pcapng); - is standard input. For a series, it
    ranks fitted distributions and prints one to paste into a model. For arrivals, it can count their rate by the hour
    of the day or of the week.

    Args:
        column: the series: a heading, a number from 1, or a difference such as 'left - arrived'
        unit: the series' unit, such as ms, where the file states none
        time: take the table as a trace, with its times in this column
        time_unit: their unit, where the file states none (s)
        size: the column of a trace's sizes
        size_unit: their unit, where the file states none (B)
        by: also give the statistics for each value of this column
        profile: count the arrivals in bins of this length, such as 1h, for a ProfileSource
        period: the time after which that profile repeats, such as 1d or 7d
        filter: which of a capture's packets count, in tcpdump's language
        window: the time over which packets are counted (about the mean gap)
        least_scale: estimate the Hurst parameter from about this time scale up
        octaves: (first, last), or text: estimate it over exactly these octaves
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        title: the heading of a plot, which is made if `output` ends in .svg, .png or .pdf
        log_axis: which of its axes are logarithmic: x, y, xy or none
        quiet: issue no warnings; they stay in the answer
        plot: give the answer a `picture`, and write no file
        progress: is told the share that is done
    """
    return call('analyze', Analysis, [file], locals())


def check(
    model: FilePath,
    *,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Load a universe and report every mistake, without running it.

    Args:
        model: a path, or XML text
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('check', Answer, [model], locals())


def commands(
    *,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Table:
    """List the commands, in JSON with their arguments and options.

    Args:
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('commands', Table, [], locals())


def compare(
    model: FilePath,
    *,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | Iterable[Literal['simulation', 'analytic', 'tfa']] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    replications: SupportsIndex | None = None,
    max_replications: SupportsIndex | None = None,
    jobs: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    precision: Quantity | None = None,
    watch: str | Iterable[str] | None = None,
    percentiles: Quantity | Iterable[Quantity] | None = None,
    show: str | Iterable[str] | None = None,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Comparison:
    """Answer a universe by every method that applies, side by side.

    Differences are measured from the simulation. `method` may repeat, to pick the methods.

    Args:
        model: a path, or XML text
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa (one or a list)
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        replications: run the model N times, with independent random streams
        max_replications: add no replications beyond N
        jobs: how many runs go side by side (default: one for each core)
        threads: how many threads share one run; results do not depend on it (default: as many as help)
        precision: add replications until the watched intervals are this narrow: 1%
        watch: a metric, or a glob of them, for `precision` and `warmup` auto (one or a list)
        percentiles: add these to every metric that has percentiles: 99.9 adds sojourn_p99_9 (one or a list)
        show: give only these metrics, inner ones included: 'desk.*', '*.loss' (one or a list)
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('compare', Comparison, [model], locals())


def completion(
    *,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Print a script with which bash completes commands and options.

    Args:
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('completion', Answer, [], locals())


def dot(
    model: FilePath,
    *,
    output: FilePath | None = None,
    depth: SupportsIndex | None = None,
    block: str | None = None,
    results: FilePath | Result | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Picture:
    """Draw a universe, a galaxy or a machine.

    MODEL is a file, or the name of a galaxy such as routerPort. Blocks stand where its <layout> puts them, and a
    network is drawn as its topology.

    Args:
        model: a path, or XML text
        output: write a picture: .svg, .png, .pdf or .dot (default: no file)
        depth: 1 draws the outermost blocks (the default), 2 opens their galaxies and machines, and so on
        block: draw the inside of this block: 'node[K]'
        results: show the loads and shares in a JSON file that `orrery run` wrote
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('dot', Picture, [model], locals())


def edit(
    model: FilePath,
    *,
    do: str | Iterable[str] | None = None,
    block: str | None = None,
    format: Literal['table', 'json'] | None = None,
    output: FilePath | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Change a model's blocks and wires, and keep the rest of its text as it is.

    The edits are made in order, all or none. No file is written unless you name one.

    Args:
        model: a path, or XML text
        do: an edit: add, remove, connect, set, rename, place, group and others (one or a list)
        block: edit the galaxy or machine of this block: 'node[K]'
        format: table, which is the new text (the default), or json
        output: write the new text to a file, which may be the one that was edited
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('edit', Answer, [model], locals())


def evaluate(
    expression: FilePath,
    model: FilePath | None = None,
    *,
    block: str | None = None,
    param: str | None = None,
    alike: bool = False,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    format: Literal['table', 'json'] | None = None,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Work out an expression, or a distribution's mean and quantiles.

    With a model, the expression may use its parameters and its matrix store.

    Args:
        model: a path, or XML text
        block: take it for an attribute of this block
        param: hold it to the type, unit and range of this parameter
        alike: also list other distributions of the same mean
        set: {NAME: value}, or text: set a parameter of the model first
        format: table (the default) or json
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('evaluate', Answer, [expression, model], locals())


def failures(
    model: FilePath,
    *,
    nodes: bool = False,
    groups: FilePath | None = None,
    rank: str | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    replications: SupportsIndex | None = None,
    max_replications: SupportsIndex | None = None,
    jobs: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Table:
    """Fail each link, node or shared-risk group of a network in turn, and rank the failures.

    Without `method` it routes the matrix and ranks by offered load. With one, it also runs each failure. Members of
    parallel links also fail singly. `output` FILE.html writes a page with maps.

    Args:
        model: a path, or XML text
        nodes: also fail each node in turn
        groups: also fail each shared-risk group of this table: group,from,to
        rank: with `method`, rank by the highest value of a metric or a glob (default: link[*].utilization)
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        replications: run the model N times, with independent random streams
        max_replications: add no replications beyond N
        jobs: how many runs go side by side (default: one for each core)
        threads: how many threads share one run; results do not depend on it (default: as many as help)
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('failures', Table, [model], locals())


def film(
    model: FilePath,
    *,
    block: str | None = None,
    from_: Quantity | None = None,
    moves: SupportsIndex | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Table:
    """List each job's moves from block to block, for a stretch of a run.

    The run is the first replication, with every galaxy as drawn. The Studio's animation plays this film.

    Args:
        model: a path, or XML text
        block: follow the jobs inside this block, or its states: desk
        from_: start at this time (default: 0s)
        moves: end with the instant of the Nth move (default: 200)
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('film', Table, [model], locals())


def fit(
    model: FilePath,
    *,
    replications: SupportsIndex | None = None,
    rounds: SupportsIndex | None = None,
    hurst: Quantity | None = None,
    jobs: SupportsIndex | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Table:
    """Adjust a generated network's clients, by simulation, until it carries its matrix.

    It replaces network.cfg and keeps the earlier one as network.cfg.bak. `set` holds for these runs only.

    Args:
        model: a path, or XML text
        replications: how many seeds each round averages over (default: 4)
        rounds: stop after N rounds (default: 10)
        hurst: also set the tail of the object sizes for this Hurst parameter, and check it
        jobs: how many runs go side by side (default: one for each core)
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('fit', Table, [model], locals())


def generate(
    network: FilePath,
    *,
    matrix: FilePath | None = None,
    gravity: Quantity | None = None,
    gravity_nodes: SupportsIndex | None = None,
    scale: Quantity | None = None,
    both_ways: bool = False,
    skip_unreachable: bool = False,
    reduce: Quantity | None = None,
    clients: FilePath | None = None,
    bulk: FilePath | None = None,
    matrix_unit: str | None = None,
    max_flows: SupportsIndex | None = None,
    flows: FilePath | None = None,
    flow_size: str | None = None,
    load: Quantity | None = None,
    pattern: Literal['uniform', 'permutation', 'incast'] | None = None,
    fan_in: SupportsIndex | None = None,
    senders: str | Iterable[str] | None = None,
    receivers: str | Iterable[str] | None = None,
    nodes: FilePath | None = None,
    link_rate: Quantity | None = None,
    link_delay: Quantity | None = None,
    duplex: bool = False,
    dimension: Quantity | None = None,
    rate_unit: str | None = None,
    delay_unit: str | None = None,
    preset: Literal['thesis', 'modern', 'linux'] | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    back_end: FilePath | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    plugin: FilePath | Iterable[FilePath] | None = None,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Table:
    """Make a universe from a topology and a traffic matrix.

    NETWORK is a table of duplex links (from,to,rate,delay), or a file in GraphML, GML, DOT or node-link JSON, or one of
    SNDlib, REPETITA, Rocketfuel or ns-3. It may also be 'fattree(k: 8, rate: 10Gbit/s, delay: 1us)', or
    'leafspine(leaves: 4, spines: 2, hosts: 8, rate: 10Gbit/s, delay: 1us)'.

    Args:
        matrix: the traffic: a square table, a list (from,to,rate), or SNDlib or REPETITA demands; the row sends
        gravity: invent a matrix of this total, weighting nodes by their degree
        gravity_nodes: keep that matrix to the N nodes of the highest degree
        scale: multiply the matrix by X
        both_ways: give each demand that has no reverse an equal one
        skip_unreachable: leave out the demands whose nodes no links join
        reduce: carry the traffic with K times fewer clients, who read for less time
        clients: client counts (from,to,clients) in place of a matrix
        bulk: endless transfers (from,to,connections)
        matrix_unit: the unit of a matrix that states none
        max_flows: refuse traffic of more than N flows, each of which takes memory
        flows: one-way TCP transfers: from,to,start,size, and perhaps stop, tcp and class
        flow_size: draw transfers of this size: 1MB, inf, exponential(100kB), cdf('sizes.txt')
        load: start them at random, at this share of the hosts' lines: 60% (default: one from each host, at once)
        pattern: uniform (the default), permutation: one receiver each, or incast: many to one
        fan_in: how many senders each receiver of an incast has (default: all)
        senders: the nodes that send them (default: all hosts) (one or a list)
        receivers: the nodes that receive them (default: all hosts; of an incast, the first) (one or a list)
        nodes: a table of nodes: servers, and longitude and latitude or x and y
        link_rate: the rate of links that have none: 100Mbit/s, STM-1, inf
        link_delay: the delay of links that have none, in place of one from coordinates
        duplex: give each one-way link of a directed graph an equal way back
        dimension: size each link so that its busier direction is this full: 60%
        rate_unit: the unit of link rates that state none
        delay_unit: the unit of link delays that state none
        preset: thesis (the default); modern: today's page sizes, and CUBIC; or linux: those, with the rest of Linux's
            TCP
        set: {NAME: value}, or text: store a parameter of the network, and allocate clients for it
        back_end: a galaxy through which each node's servers send their requests
        stop: store how long to simulate (default: 700s, or less for transfers on fast lines)
        warmup: store the warm-up (default: 100s, or 0s for transfers alone)
        seed: store the seed
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        output: the folder for network.xml and network.cfg
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('generate', Table, [network], locals())


def grade(
    lesson: FilePath,
    model: FilePath | None = None,
    *,
    answer: Mapping[str, Value] | str | Iterable[str] | None = None,
    reveal: bool = False,
    format: Literal['table', 'json'] | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Check answers to a lesson's exercises, and a model against its task.

    What is right is explained, and what is wrong gets a hint. `reached` is false if anything is wrong.

    Args:
        model: a path, or XML text
        answer: {NAME: value}, or text: to an exercise: a figure, some arithmetic, or a choice's letter
        reveal: explain every answer and the solution, earned or not
        format: table or json (default: table)
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('grade', Answer, [lesson, model], locals())


def import_(
    file: FilePath,
    *,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Turn a model of Java Modelling Tools into a universe.

    FILE is a .jsimg, .jsimw or .jmva file. Each of its measures becomes the metric measure[NAME]. What cannot be
    carried over is refused by name.

    Args:
        output: write the universe to a file (default: print it)
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('import', Answer, [file], locals())


def lesson(
    lesson: FilePath,
    *,
    output: FilePath | None = None,
    verify: bool = False,
    format: Literal['table', 'json'] | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Give a lesson's exercises, its task and the model to start from.

    A lesson is a file of Markdown. 'orrery grade' checks the answers, and the finished model.

    Args:
        output: write the task's starting model to a new file
        verify: for its author: make sure that the starting model fails, and the solution passes
        format: table or json (default: table)
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('lesson', Answer, [lesson], locals())


def manual(
    *,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Print the man page.

    Args:
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('manual', Answer, [], locals())


def new(
    kind: str,
    name: str | None = None,
    *,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Write a star, a machine or a universe to start from.

    KIND is star, for a plug-in with its CMake file, example and test, or machine or universe, for NAME.xml. No file is
    ever overwritten.

    Args:
        output: the folder to write into (default: NAME for a star, otherwise the working directory)
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('new', Answer, [kind, name], locals())


def optimize(
    model: FilePath,
    *,
    vary: Mapping[str, str | Iterable[Quantity]] | str | Iterable[str] | None = None,
    minimize: str | None = None,
    maximize: str | None = None,
    goal: str | Iterable[str] | None = None,
    tolerance: Quantity | None = None,
    max_runs: SupportsIndex | None = None,
    exhaustive: bool = False,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    replications: SupportsIndex | None = None,
    max_replications: SupportsIndex | None = None,
    jobs: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    percentiles: Quantity | Iterable[Quantity] | None = None,
    show: str | Iterable[str] | None = None,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Optimum:
    """Find the best values of several parameters, for an objective and under goals.

    By simulation it spends runs where the choice is close, at most 256 on a design unless `max_replications` says
    otherwise, and confirms the answer on fresh seeds. `output` FILE.html writes a page. With `output`, a search that
    was killed resumes. `reached` is false if no design meets the goals.

    Args:
        model: a path, or XML text
        vary: {NAME: (low, high)}, or text: a parameter to choose; or among a,b,c or FROM:TO:STEP
        minimize: the objective, over parameters and metrics: '5 * servers + 2 * desk.in_system'
        maximize: the same, if more is better
        goal: 'EXPR <= VALUE' or >=; a glob asks it of every metric that matches (one or a list)
        tolerance: a difference in the objective that does not matter (default: 0.25%, or 1% with a continuous range)
        max_runs: stop searching after about so many runs (default: 10,000 by simulation)
        exhaustive: try every design that could be better, which proves the answer
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        replications: run the model N times, with independent random streams
        max_replications: add no replications beyond N
        jobs: how many runs go side by side (default: one for each core)
        threads: how many threads share one run; results do not depend on it (default: as many as help)
        percentiles: add these to every metric that has percentiles: 99.9 adds sojourn_p99_9 (one or a list)
        show: give only these metrics, inner ones included: 'desk.*', '*.loss' (one or a list)
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('optimize', Optimum, [model], locals())


def outline(
    model: FilePath | None = None,
    *,
    block: str | None = None,
    format: Literal['table', 'json'] | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """List a model's blocks and wires for an editor, even if it is faulty.

    It reports what `check` does. Without a MODEL, it lists what an editor can offer.

    Args:
        model: a path, or XML text
        block: outline the inside of this galaxy or machine: 'node[K]'
        format: table (the default) or json
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('outline', Answer, [model], locals())


def peaks(
    model: FilePath,
    *matrices: FilePath,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    scale: Quantity | None = None,
    matrix_unit: str | None = None,
    failures: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    nodes: bool = False,
    groups: FilePath | None = None,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Table:
    """Find each link's peak load over a series of matrices, and its hour.

    A file holds one matrix, or a list with a column 'time'. With none, the network's own matrix is used.

    Args:
        model: a path, or XML text
        set: {NAME: value}, or text: set a parameter: growth=1.5, or 'link[US:K].rate=622Mbit/s'
        config: lay a matrix-store file over the model's (one or a list)
        scale: multiply the traffic by X
        matrix_unit: the unit of matrices that state none
        failures: also fail each link in turn
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        nodes: also fail each node in turn
        groups: also fail each shared-risk group of this table: group,from,to
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('peaks', Table, [model, *matrices], locals())


def plot(
    *files: FilePath,
    output: FilePath | None = None,
    x: str | int | None = None,
    y: str | int | Iterable[str | int] | None = None,
    from_: Quantity | None = None,
    to: Quantity | None = None,
    title: str | None = None,
    log_axis: Literal['x', 'y', 'xy', 'none'] | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Picture:
    """Plot TCP's window from a trace, transfers by size, or columns of a table.

    run, sweep and analyze make plots of their own when `output` ends in .svg, .png or .pdf.

    Args:
        output: the plot: .svg, .png or .pdf (default: no file)
        x: the column along the bottom, by heading or by number from 1 (default: the first)
        y: a column to draw (default: a TCP trace's window, or else the second) (one or a list)
        from_: leave out the rows whose x is less, or the transfers that start earlier: 10s
        to: leave out those whose x is greater, or that start later
        title: the heading of a plot, which is made if `output` ends in .svg, .png or .pdf
        log_axis: which of its axes are logarithmic: x, y, xy or none
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('plot', Picture, [*files], locals())


def report(
    model: FilePath,
    *,
    output: FilePath | None = None,
    every: Quantity | None = None,
    goal: str | Iterable[str] | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    replications: SupportsIndex | None = None,
    max_replications: SupportsIndex | None = None,
    jobs: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    precision: Quantity | None = None,
    watch: str | Iterable[str] | None = None,
    percentiles: Quantity | Iterable[Quantity] | None = None,
    show: str | Iterable[str] | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Report:
    """Run a universe and write one self-contained HTML page.

    The page has the diagram, playback, a summary, plots, tables with theory beside them, and the model.

    Args:
        model: a path, or XML text
        output: the page to write: report.html (default: no file)
        every: the window of the plots and of playback (default: 1/80 of the run)
        goal: 'METRIC <= VALUE' or >=; the summary says whether it is met (one or a list)
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        replications: run the model N times, with independent random streams
        max_replications: add no replications beyond N
        jobs: how many runs go side by side (default: one for each core)
        threads: how many threads share one run; results do not depend on it (default: as many as help)
        precision: add replications until the watched intervals are this narrow: 1%
        watch: a metric, or a glob of them, for `precision` and `warmup` auto (one or a list)
        percentiles: add these to every metric that has percentiles: 99.9 adds sojourn_p99_9 (one or a list)
        show: give only these metrics, inner ones included: 'desk.*', '*.loss' (one or a list)
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('report', Report, [model], locals())


def run(
    model: FilePath,
    *,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    replications: SupportsIndex | None = None,
    max_replications: SupportsIndex | None = None,
    jobs: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    precision: Quantity | None = None,
    watch: str | Iterable[str] | None = None,
    rare: str | None = None,
    level: str | None = None,
    each: bool = False,
    percentiles: Quantity | Iterable[Quantity] | None = None,
    at: Quantity | Iterable[Quantity] | None = None,
    every: Quantity | None = None,
    histogram: str | Iterable[str] | None = None,
    show: str | Iterable[str] | None = None,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    title: str | None = None,
    log_axis: Literal['x', 'y', 'xy', 'none'] | None = None,
    trace: FilePath | None = None,
    trace_block: str | Iterable[str] | None = None,
    trace_particle: SupportsIndex | Iterable[SupportsIndex] | None = None,
    trace_time: str | Iterable[Quantity | None] | None = None,
    log: FilePath | None = None,
    verbose: str | int | Iterable[str | int] | None = None,
    flow_records: FilePath | None = None,
    output_dir: FilePath | None = None,
    quiet: bool = False,
    plot: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Run a universe and print its metrics.

    A value's ± is the half-width of its 95% confidence interval.

    Args:
        model: a path, or XML text
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        replications: run the model N times, with independent random streams
        max_replications: add no replications beyond N
        jobs: how many runs go side by side (default: one for each core)
        threads: how many threads share one run; results do not depend on it (default: as many as help)
        precision: add replications until the watched intervals are this narrow: 1%
        watch: a metric, or a glob of them, for `precision` and `warmup` auto (one or a list)
        rare: estimate this loss or overflow by splitting, however seldom it happens
        level: for `rare`: what rises as a case comes near (default: the jobs in its block)
        each: give each replication's values too
        percentiles: add these to every metric that has percentiles: 99.9 adds sojourn_p99_9 (one or a list)
        at: give the values at these instants too; FROM:TO:STEP is a range (one or a list)
        every: give the values over each window of this length too
        histogram: give this metric's histogram too (one or a list)
        show: give only these metrics, inner ones included: 'desk.*', '*.loss' (one or a list)
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        title: the heading of a plot, which is made if `output` ends in .svg, .png or .pdf
        log_axis: which of its axes are logarithmic: x, y, xy or none
        trace: write every send, drop and release of a particle to a CSV file
        trace_block: trace only what leaves or enters these blocks (one or a list)
        trace_particle: trace only this particle (one or a list)
        trace_time: (first, last), or text: trace only this stretch of time; either end may be left out
        log: write the stars' log to a file, not to standard error
        verbose: what all blocks, or these, log: 1 rare events, 2 drops too, 3 every particle (one or a list)
        flow_records: write a CSV row for each transfer: its size, completion time and goodput
        output_dir: where stars put their files (default: the working directory)
        quiet: issue no warnings; they stay in the answer
        plot: give the answer a `picture`, and write no file
        progress: is told the share that is done
    """
    return call('run', Result, [model], locals())


def scene(
    model: FilePath,
    *,
    block: str | None = None,
    places: str | None = None,
    bends: str | None = None,
    afresh: bool = False,
    format: Literal['table', 'json'] | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """List where a diagram has each block, for an editor.

    It is what `orrery dot` draws, and the model may be faulty. JSON has the symbols, wires and words too.

    Args:
        model: a path, or XML text
        block: the inside of this galaxy or machine: 'node[K]'
        places: places that go before the model's: {"desk": [160, 40]}
        bends: bends that go before the model's: {"desk -> done": [[220, 40], [220, 120]]}
        afresh: ignore the model's <layout>
        format: table (the default) or json
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('scene', Answer, [model], locals())


def schema(
    *files: FilePath,
    plugin: FilePath | Iterable[FilePath] | None = None,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Print an XML Schema, with which editors complete and check models.

    It knows the stars, and the galaxies of the library, of the examples, of ORRERY_PATH and of each FILE, with those
    that it imports.

    Args:
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        output: write it to a file
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('schema', Answer, [*files], locals())


def size(
    model: FilePath,
    *,
    vary: Mapping[str, str | Iterable[Quantity]] | str | Iterable[str] | None = None,
    goal: str | Iterable[str] | None = None,
    tolerance: Quantity | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    replications: SupportsIndex | None = None,
    max_replications: SupportsIndex | None = None,
    jobs: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    rare: str | None = None,
    level: str | None = None,
    percentiles: Quantity | Iterable[Quantity] | None = None,
    show: str | Iterable[str] | None = None,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Sizing:
    """Find the least buffer, rate or number of servers, or the greatest load, that meets a goal.

    By simulation each value gets replications until its verdict is beyond doubt, but at most 512 unless
    `max_replications` says otherwise. `reached` is false if no value meets the goals.

    Args:
        model: a path, or XML text
        vary: {NAME: (low, high)}, or text: the parameter to size, and the range to search
        goal: 'METRIC <= VALUE' or >=; a glob asks it of every metric that matches (one or a list)
        tolerance: how near the boundary to get (default: 1% by simulation, otherwise 0.001%)
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        replications: run the model N times, with independent random streams
        max_replications: add no replications beyond N
        jobs: how many runs go side by side (default: one for each core)
        threads: how many threads share one run; results do not depend on it (default: as many as help)
        rare: estimate this loss or overflow by splitting, however seldom it happens
        level: for `rare`: what rises as a case comes near (default: the jobs in its block)
        percentiles: add these to every metric that has percentiles: 99.9 adds sojourn_p99_9 (one or a list)
        show: give only these metrics, inner ones included: 'desk.*', '*.loss' (one or a list)
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('size', Sizing, [model], locals())


def stars(
    name: str | None = None,
    *,
    format: Literal['table', 'markdown', 'json'] | None = None,
    plugin: FilePath | Iterable[FilePath] | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Table:
    """List the blocks, or describe one.

    NAME may be a glob, a class by its path, or a folder or file such as <import> takes. Other galaxies are the built-in
    ones and those of ORRERY_PATH.

    Args:
        format: table (the default), markdown or json
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('stars', Table, [name], locals())


def studio(
    *models: FilePath,
    output: FilePath | None = None,
    page: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Write the Studio with models or lessons in it, as one page to hand out.

    Each model brings the galaxies, stores and data that it reads. One with errors is taken, with a warning. A MODEL
    that ends in .md is a lesson, and brings its models and pictures.

    Args:
        output: the page to write, such as lab.html
        page: the Studio to copy: a studio.html, or a lab (default: the one built with Orrery)
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('studio', Answer, [*models], locals())


def sweep(
    model: FilePath,
    *,
    vary: Mapping[str, Value] | str | Iterable[str] | None = None,
    scenarios: FilePath | None = None,
    paired: bool = False,
    minimize: str | Iterable[str] | None = None,
    maximize: str | Iterable[str] | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    replications: SupportsIndex | None = None,
    max_replications: SupportsIndex | None = None,
    jobs: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    precision: Quantity | None = None,
    watch: str | Iterable[str] | None = None,
    rare: str | None = None,
    level: str | None = None,
    each: bool = False,
    percentiles: Quantity | Iterable[Quantity] | None = None,
    show: str | Iterable[str] | None = None,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    title: str | None = None,
    log_axis: Literal['x', 'y', 'xy', 'none'] | None = None,
    quiet: bool = False,
    plot: bool = False,
    progress: Progress | None = None,
) -> Sweep:
    """Run a universe over a grid of parameters, or compare designs.

    All points use the same random numbers. With `output`, a sweep that was killed resumes when it is run again.

    Args:
        model: a path, or XML text
        vary: {NAME: [a, b, c]}, or text: a,b,c or FROM:TO:STEP; a step of *2 multiplies
        scenarios: a table with a column for each parameter, and a row for each design
        paired: give each point's differences from the first, with intervals and verdicts
        minimize: for those verdicts: less of this metric is better (one or a list)
        maximize: more of this one is (one or a list)
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        replications: run the model N times, with independent random streams
        max_replications: add no replications beyond N
        jobs: how many runs go side by side (default: one for each core)
        threads: how many threads share one run; results do not depend on it (default: as many as help)
        precision: add replications until the watched intervals are this narrow: 1%
        watch: a metric, or a glob of them, for `precision` and `warmup` auto (one or a list)
        rare: estimate this loss or overflow by splitting, however seldom it happens
        level: for `rare`: what rises as a case comes near (default: the jobs in its block)
        each: give each replication's values too
        percentiles: add these to every metric that has percentiles: 99.9 adds sojourn_p99_9 (one or a list)
        show: give only these metrics, inner ones included: 'desk.*', '*.loss' (one or a list)
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        title: the heading of a plot, which is made if `output` ends in .svg, .png or .pdf
        log_axis: which of its axes are logarithmic: x, y, xy or none
        quiet: issue no warnings; they stay in the answer
        plot: give the answer a `picture`, and write no file
        progress: is told the share that is done
    """
    return call('sweep', Sweep, [model], locals())


def topology(
    model: FilePath,
    *,
    block: str | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    change: str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    seed: SupportsIndex | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    slot: Quantity | None = None,
    as_drawn: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Table:
    """List a network's nodes, each with its place on a map.

    Nodes stand at their x and y, eased apart, or else in their tiers or where springs put them. JSON has the links too.

    Args:
        model: a path, or XML text
        block: the network inside this block
        set: {NAME: value}, or text: set a parameter of the universe, or of any block: desk.servers=3
        change: change a parameter during the run: '10s:link[A:B].down=true' (one or a list)
        config: lay a matrix-store file over the model's (one or a list)
        stop: how long to simulate
        warmup: how much of that to leave out of the statistics, or 'auto'
        seed: the seed of all random streams
        method: simulation (the default), analytic or tfa
        slot: the time slot of traffic-flow analysis
        as_drawn: simulate galaxies as they are drawn, not by their faster alternatives
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('topology', Table, [model], locals())


def upgrade(
    model: FilePath,
    *matrices: FilePath,
    goal: str | None = None,
    rates: Quantity | Iterable[Quantity] | None = None,
    prices: FilePath | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    scale: Quantity | None = None,
    matrix_unit: str | None = None,
    failures: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    nodes: bool = False,
    groups: FilePath | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Table:
    """List the links that miss a goal, with the cheapest sufficient rate.

    It goes by offered load, because TCP backs off: an overloaded link never measures more than 100%. Both directions of
    a link are one purchase. `output` FILE.html writes a page with maps.

    Args:
        model: a path, or XML text
        goal: what each link must meet, in utilization, peak and rate: 'utilization <= 70%'
        rates: the rates to choose from: 622Mbit/s,OC-48; or with prices: OC-48=900,10GE=2000
        prices: the same from a table: rate,price, and link for a price that holds only there
        set: {NAME: value}, or text: set a parameter: growth=1.5, or 'link[US:K].rate=622Mbit/s'
        config: lay a matrix-store file over the model's (one or a list)
        scale: multiply the traffic by X
        matrix_unit: the unit of matrices that state none
        failures: also fail each link in turn
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        nodes: also fail each node in turn
        groups: also fail each shared-risk group of this table: group,from,to
        method: for the run on a page: simulation, analytic or tfa (default: analytic if it applies)
        stop: how long that run is
        warmup: how much of that to leave out of the statistics
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('upgrade', Table, [model, *matrices], locals())


def weights(
    model: FilePath,
    *matrices: FilePath,
    effort: Quantity | None = None,
    seed: SupportsIndex | None = None,
    set: Mapping[str, Value] | str | Iterable[str] | None = None,
    config: FilePath | Iterable[FilePath] | None = None,
    scale: Quantity | None = None,
    matrix_unit: str | None = None,
    failures: bool = False,
    plugin: FilePath | Iterable[FilePath] | None = None,
    allow_plugins: bool = False,
    nodes: bool = False,
    groups: FilePath | None = None,
    method: Literal['simulation', 'analytic', 'tfa'] | None = None,
    stop: Quantity | None = None,
    warmup: Quantity | None = None,
    format: Literal['table', 'json', 'csv'] | None = None,
    output: FilePath | None = None,
    quiet: bool = False,
    progress: Progress | None = None,
) -> Table:
    """Search for link costs that lower the highest load of a generated network.

    It goes by offered load under the network's own routing, and gives a bound that no routing can beat. `output`
    FILE.cfg writes the costs, for `config`. `output` FILE.html writes a page with maps.

    Args:
        model: a path, or XML text
        effort: search X times as long (default: 1, which is some seconds)
        seed: the seed of the search (default: the model's)
        set: {NAME: value}, or text: set a parameter: growth=1.5, or 'link[US:K].rate=622Mbit/s'
        config: lay a matrix-store file over the model's (one or a list)
        scale: multiply the traffic by X
        matrix_unit: the unit of matrices that state none
        failures: also fail each link in turn
        plugin: load stars and modules from a plug-in, NAME.so (one or a list)
        allow_plugins: let the model's <plugin> elements load code
        nodes: also fail each node in turn
        groups: also fail each shared-risk group of this table: group,from,to
        method: for the run on a page: simulation, analytic or tfa (default: analytic if it applies)
        stop: how long that run is
        warmup: how much of that to leave out of the statistics
        format: table, json or csv (default: by the extension of `output`, or else table)
        output: write the results to a file
        quiet: issue no warnings; they stay in the answer
        progress: is told the share that is done
    """
    return call('weights', Table, [model, *matrices], locals())
