"""Refinement criteria, degrees and resolutions on the paper's plane front: error against nodes and time."""
import argparse
import json
import math
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator

import common

CRITERIA = ("leading edge", "goal oriented", "kelly", "gradient", "uniform")
START_KM = -500
END_KM = 1000
# Each degree's coarsest resolution, as the cells on the 2,000 km of a uniform mesh. Further ones double it.
# These are powers of two, so that every mesh has a cell boundary at the step.
FEWEST_CELLS = {1: 2048, 2: 512, 3: 256, 4: 128}
# The reference takes the same step, so most of the error in time cancels. It is 3e-5 of the distance.
STEP_DAYS = 0.25
MEASURED = "measured"
LEFT = "left the domain"
MARKERS = "osD^vPX*"


@dataclass
class Run:
    criterion: str
    degree: int
    cell_size_km: float
    outcome: str = MEASURED
    distance_km: float = math.nan
    # Relative to the reference's distance, and positive if the front is too fast.
    error: float = math.nan
    mean_nodes: float = math.nan
    # Stepping and remeshing alone: starting the program takes as long as many of these runs.
    seconds: float = math.nan


def cell_size(cells: float) -> float:
    return 2 * END_KM / cells


def settings_of(run: Run, arguments: argparse.Namespace) -> dict[str, object]:
    settings: dict[str, object] = {
        "Geometry/Lower corner": -END_KM,
        "Geometry/Upper corner": END_KM,
        "Model/Treated fraction": 1,
        "Initial state/Step position": START_KM,
        "Time/End year": 1 if arguments.quick else 10,
        "Discretization/Tolerance": arguments.tolerance,
        "Discretization/Degree": run.degree,
        "Discretization/Cell size": run.cell_size_km,
        "Discretization/Time step": 1 if arguments.quick else STEP_DAYS,
        "Refinement/Criterion": run.criterion,
        "Output/Write fields": "false",
    }
    if arguments.libraries:
        settings["Plugins/Libraries"] = ", ".join(str(file.resolve()) for file in arguments.libraries)
    return settings


def simulate(run: Run, arguments: argparse.Namespace, scenario: Path) -> Run:
    """Fills in the run. One that fails is a result, but bad input ends the study."""
    with tempfile.TemporaryDirectory(dir=scenario.parent) as scratch:
        output = Path(scratch) / "output"
        try:
            common.plasmofront(["run", scenario, "--output", output], settings_of(run, arguments))
        except common.StudyError as error:
            if error.status == 2:
                raise
            run.outcome = "failed: " + " ".join(str(error).split())
            return run
        summary = json.loads((output / "summary.json").read_text(encoding="utf-8"))
        front = common.read_columns(output / "front.csv")
    run.mean_nodes = float(summary["mean_nodes"])
    run.seconds = summary["phase_seconds"]["stepping"] + summary["phase_seconds"]["remeshing"]
    if front["front_count"][-1] == 0:
        run.outcome = LEFT if front["invaded_km"][-1] > END_KM else "died out"
    elif front["front_count"][-1] > 1:
        run.outcome = "broke into several fronts"
    else:
        run.distance_km = float(front["front_km"][-1]) - START_KM
    return run


def plan(arguments: argparse.Namespace) -> list[Run]:
    """The uniform curve has one coarser point, so that it spans the errors of the others."""
    return [Run(criterion, degree, cell_size(FEWEST_CELLS[degree] * 2**level))
            for criterion in dict.fromkeys(arguments.criteria + arguments.add_criteria)
            for degree in sorted(set(arguments.degrees))
            for level in range(-1 if criterion == "uniform" else 0, arguments.resolutions)]


def curve(runs: list[Run], criterion: str, degree: int) -> list[Run]:
    return [run for run in runs if (run.criterion, run.degree) == (criterion, degree)]


def uniform_nodes_at(error: float, uniform: list[Run]) -> float:
    """The fewest nodes with that error on the uniform curve, which is straight between its points on log
    axes. NaN outside the curve, but for a margin of 5%: equal cell sizes give all but equal errors."""
    for coarse, fine in zip(uniform, uniform[1:]):
        low, high = abs(fine.error), abs(coarse.error)
        if 0 < low < high and 0.95 * low <= abs(error) < high:
            part = math.log(abs(error) / high) / math.log(low / high)
            return coarse.mean_nodes * math.pow(fine.mean_nodes / coarse.mean_nodes, part)
    return math.nan


def savings(runs: list[Run]) -> list[dict[str, object]]:
    rows: list[dict[str, object]] = []
    for run in runs:
        if run.criterion == "leading edge":
            nodes = uniform_nodes_at(run.error, curve(runs, "uniform", run.degree))
            rows.append({"degree": run.degree, "cell_size_km": run.cell_size_km, "error": run.error,
                         "mean_nodes": run.mean_nodes, "uniform_nodes_at_equal_error": nodes,
                         "node_share": run.mean_nodes / nodes})
    return rows


def draw(runs: list[Run], cost: str, label: str, file: Path) -> None:
    """One panel for each degree. Runs without an error lie in a band above it, each criterion on its line."""
    degrees = sorted({run.degree for run in runs})
    criteria = list(dict.fromkeys(run.criterion for run in runs))
    least = min((abs(run.error) for run in runs if abs(run.error) > 0), default=1e-5)
    figure = common.new_figure(max(7.5, 3.2 * len(degrees)), 5.2)
    panels = figure.subplots(2, len(degrees), sharex=True, sharey="row", squeeze=False,
                             gridspec_kw={"height_ratios": (1, 5)})
    styles = [{"color": common.COLOURS[index % len(common.COLOURS)], "marker": MARKERS[index % len(MARKERS)],
               "markerfacecolor": "none"} for index in range(len(criteria))]
    for degree, (band, axes) in zip(degrees, panels.T):
        for index, (criterion, style) in enumerate(zip(criteria, styles)):
            points = curve(runs, criterion, degree)
            costs = np.array([getattr(run, cost) for run in points])
            errors = np.abs([run.error for run in points])
            axes.plot(costs, errors, **style)
            lost = costs[np.isnan(errors)]
            band.plot(lost, np.full(len(lost), index), linestyle="none", **style)
        failed = sum(run.degree == degree and math.isnan(run.seconds) for run in runs)
        band.set(title=f"degree {degree}" + (f" ({failed} failed)" if failed else ""), yticks=[],
                 ylim=(len(criteria), -1), facecolor="#f2f2f2")
        axes.set(xscale="log", yscale="log", ylim=(least / 2, 1.5), xlabel=label)
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.tick_params(which="minor", labelbottom=False)
        axes.grid(alpha=0.3)
    panels[0, 0].set_ylabel("front\nlost")
    panels[1, 0].set_ylabel("relative error in the distance travelled")
    panels[1, -1].legend([Line2D([], [], **style) for style in styles], criteria, loc="upper left",
                         bbox_to_anchor=(1, 1), frameon=False)
    figure.savefig(file)


def study(arguments: argparse.Namespace) -> None:
    arguments.degrees = arguments.degrees or ([3] if arguments.quick else list(FEWEST_CELLS))
    arguments.resolutions = arguments.resolutions or (1 if arguments.quick else 3)
    runs = plan(arguments)
    reference = Run("uniform", 4, cell_size(FEWEST_CELLS[4] * 2**(arguments.resolutions + 1)))
    print(f"{len(runs)} runs and a reference, {arguments.jobs} at a time", flush=True)
    with tempfile.TemporaryDirectory(prefix="plasmofront-study-") as scratch:
        scenario = Path(scratch) / "study.prm"
        scenario.write_text("subsection Geometry\n  set Type = interval\nend\n")
        # A wrong name or library shows now, not after the runs before it.
        for run in {run.criterion: run for run in runs}.values():
            if run.criterion not in CRITERIA:
                common.plasmofront(["check", scenario], settings_of(run, arguments))
        common.in_parallel(lambda run: simulate(run, arguments, scenario), [reference, *runs], arguments.jobs)
    if reference.outcome != MEASURED:
        raise common.StudyError(f"The reference run has no front: {reference.outcome}")
    for run in runs:
        run.error = run.distance_km / reference.distance_km - 1

    table = [asdict(run) for run in runs]
    common.write_table(arguments.output / "runs.csv", table)
    common.write_table(arguments.output / "reference.csv", [asdict(reference)])
    common.print_table(table)
    print(f"\nIn the reference, of degree 4 with uniform cells of {reference.cell_size_km:.3g} km, "
          f"the front travels {reference.distance_km:.3f} km.")
    if shares := savings(runs):
        common.write_table(arguments.output / "savings.csv", shares)
        print("\nleading edge beside uniform at equal error (empty outside the uniform curve):")
        common.print_table(shares)
    draw(runs, "mean_nodes", "mean nodes", arguments.output / "error_against_nodes.png")
    draw(runs, "seconds", "stepping and remeshing (s)", arguments.output / "error_against_time.png")


if __name__ == "__main__":
    parser = common.argument_parser("refinement", __doc__)
    parser.add_argument("--criteria", nargs="+", default=list(CRITERIA), metavar="NAME",
                        help=f"the criteria to compare ({', '.join(CRITERIA)})")
    parser.add_argument("--add-criteria", nargs="+", default=[], metavar="NAME", help="more beside those")
    parser.add_argument("--libraries", nargs="+", type=Path, default=[], metavar="FILE",
                        help="plugin libraries to load")
    parser.add_argument("--degrees", nargs="+", type=int, choices=list(FEWEST_CELLS), help="(all)")
    parser.add_argument("--resolutions", type=int, choices=range(1, 6),
                        help="how many cell sizes, each half the one before (3)")
    parser.add_argument("--tolerance", type=float, default=1e-4,
                        help="Discretization/Tolerance, the scale of criteria that have one (%(default)s)")
    parser.add_argument("--jobs", type=int, choices=range(1, 257), default=2, metavar="N",
                        help="how many runs at a time (%(default)s)")
    common.run_study(study, parser)
