"""What the studies share: their arguments, running plasmofront, and tables and figures."""
import argparse
import csv
import json
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import numpy.typing as npt
from matplotlib.figure import Figure

# Parameters by their path, as in {"Model/Treated fraction": 0.5}.
Settings = Mapping[str, object]
Array = npt.NDArray[np.float64]
Item = TypeVar("Item")
Result = TypeVar("Result")

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")


class StudyError(Exception):
    """The study cannot go on. `status` is 2 for bad input and 1 for a failed run."""

    def __init__(self, message: str, status: int = 1) -> None:
        super().__init__(message)
        self.status = status


def argument_parser(name: str, description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"plasmofront study {name}", description=description)
    parser.add_argument("--output", type=Path, default=Path(f"{name}-study"), metavar="DIR",
                        help="the folder of the results (%(default)s)")
    parser.add_argument("--overwrite", action="store_true", help="write into a folder that is not empty")
    parser.add_argument("--quick", action="store_true", help="a small, rough version that takes seconds")
    return parser


def run_study(study: Callable[[argparse.Namespace], None], parser: argparse.ArgumentParser) -> None:
    """Makes the output folder and calls the study. A failure becomes a message and an exit status."""
    arguments = parser.parse_args()
    output: Path = arguments.output
    try:
        if output.exists() and (not output.is_dir() or (any(output.iterdir()) and not arguments.overwrite)):
            raise StudyError(f"{output} is in use. Choose another --output, or add --overwrite.", 2)
        output.mkdir(parents=True, exist_ok=True)
        study(arguments)
    except (StudyError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(error.status if isinstance(error, StudyError) else 1)
    except KeyboardInterrupt:
        sys.exit(130)
    print(f"The results are in {output}")


def program() -> str:
    return os.environ.get("PLASMOFRONT", "plasmofront")


def plasmofront(arguments: Sequence[object], settings: Settings | None = None) -> str:
    """Runs the program, and returns its standard output."""
    command = [program(), *map(str, arguments)]
    for path, value in (settings or {}).items():
        command += ["--set", f"{path}={value}"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode != 0:
        cause = done.stderr.strip().removeprefix("error: ")[-2000:] or f"status {done.returncode}"
        raise StudyError(f"plasmofront {arguments[0]}: {cause}", 2 if done.returncode == 2 else 1)
    return done.stdout


def analytic(settings: Settings) -> dict[str, Any]:
    """What `plasmofront speed --json` prints."""
    answer: dict[str, Any] = json.loads(plasmofront(["speed", "--json"], settings))
    return answer


@contextmanager
def simulation(settings: Settings) -> Iterator[Path]:
    """Runs the defaults, changed by `settings`. Gives the folder of the results, which is then removed."""
    with tempfile.TemporaryDirectory(prefix="plasmofront-study-") as scratch:
        file = Path(scratch) / "study.prm"
        file.write_text("subsection Output\n  set Write fields = false\nend\n")
        output = Path(scratch) / "output"
        plasmofront(["run", file, "--output", output], settings)
        yield output


def simulate(settings: Settings, tables: Sequence[str] = ("front.csv",)) -> list[dict[str, Array]]:
    """The named tables of a simulation."""
    with simulation(settings) as output:
        return [read_columns(output / name) for name in tables]


def front_and_theory(settings: Settings) -> tuple[dict[str, Array], dict[str, Any]]:
    """A simulation's front.csv and its analytic results."""
    with simulation(settings) as output:
        summary = json.loads((output / "summary.json").read_text(encoding="utf-8"))
        return read_columns(output / "front.csv"), summary["analytic"]


def in_parallel(function: Callable[[Item], Result], items: Iterable[Item], jobs: int = 2) -> list[Result]:
    pool = ThreadPoolExecutor(jobs)
    try:
        return list(pool.map(function, items))
    finally:
        pool.shutdown(cancel_futures=True)


def plane_front(theory: Mapping[str, Any], years: float, tolerance: float) -> dict[str, object]:
    """The settings for a front from a step at 0, with room to run at v* and half as fast again."""
    decay_length = 1 / theory["decay_rate_per_km"]
    return {
        "Geometry/Lower corner": -60 * decay_length,
        "Geometry/Upper corner": 1.5 * theory["speed_km_per_year"] * years + 80 * decay_length,
        "Initial state/Step position": 0,
        "Time/End year": years,
        "Output/Interval": years / 4,
        "Discretization/Tolerance": tolerance,
    }


def years_to_travel(theory: Mapping[str, Any], decay_lengths: float) -> float:
    """How long v* takes to go that many times 1 / lambda*, to two digits."""
    return float(f"{decay_lengths / (theory['decay_rate_per_km'] * theory['speed_km_per_year']):.2g}")


def finite_time_speed(theory: Mapping[str, Any], start: float, end: float) -> float:
    """The mean of Ebert and van Saarloos's v(t) for a plane front between two years, in km/year."""
    decay: float = theory["decay_rate_per_km"]
    relaxation = math.sqrt(math.pi / (theory["edge_diffusion_km2_per_year"] * decay**2))
    lag = 1.5 * math.log(end / start) + 3 * relaxation * (1 / math.sqrt(end) - 1 / math.sqrt(start))
    return float(theory["speed_km_per_year"] - lag / decay / (end - start))


def read_columns(file: Path) -> dict[str, Array]:
    """A table of numbers. An empty cell is NaN."""
    with file.open(encoding="utf-8-sig", newline="") as stream:
        header, *rows = csv.reader(stream)
    return {name: np.array([float(row[index] or "nan") for row in rows]) for index, name in enumerate(header)}


def cell(value: object, digits: int) -> str:
    if isinstance(value, float):
        return f"{value:.{digits}g}" if math.isfinite(value) else ""
    return str(value)


def write_table(file: Path, rows: Sequence[Mapping[str, object]]) -> None:
    with file.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(rows[0])
        writer.writerows([cell(value, 10) for value in row.values()] for row in rows)


def print_table(rows: Sequence[Mapping[str, object]]) -> None:
    lines = [list(rows[0]), *([cell(value, 5) for value in row.values()] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines)]
    for line in lines:
        print("  ".join(text.ljust(width) for text, width in zip(line, widths)).rstrip())


def new_figure(width: float, height: float) -> Figure:
    """In inches. It needs no display."""
    return Figure(figsize=(width, height), dpi=110, layout="constrained")
