"""Time, memory and error of plasmofront beside FreeFEM and a raster solver. It takes some minutes."""
import argparse
import functools
import json
import math
import shutil
import sys
import tempfile
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import common
import measuring

DATA = Path(__file__).resolve().parents[2]
PEERS = DATA / "examples" / "benchmark"
CASES = tomllib.loads((PEERS / "cases.toml").read_text(encoding="utf-8"))
COMPILER = ("g++", "-std=c++17", "-O3", "-march=native")
FREEFEM = "FreeFem++-nw"
# What one stage reads and writes for a node of a rectangle, at degree 4.
BYTES_PER_NODE_UPDATE = 230
# The processor flags that each set of kernels needs.
KERNELS = {"baseline": (), "avx2": ("avx2", "fma"), "avx512": ("avx512f", "avx512vl")}
LEGEND = """Seconds are the wall time of the whole process; a peer's leave out its meshing.
Memory is the peak, summed over the ranks.
The error is the worst miss of a reference value over its tolerance: up to 1 passes."""


@dataclass
class Row:
    case: str
    program: str
    ranks: int = 1
    seconds: float = math.nan
    megabytes: float = math.nan
    error: float = math.nan
    note: str = ""
    summary: dict[str, Any] = field(default_factory=dict)

    def record(self) -> dict[str, object]:
        return {"case": self.case, "program": self.program, "ranks": self.ranks, "seconds": self.seconds,
                "memory_mb": self.megabytes, "error": "no value" if math.isinf(self.error) else self.error,
                "mean_nodes": round(self.summary["mean_nodes"]) if self.summary else "", "note": self.note}

    def nanoseconds_per_update(self) -> float:
        return float(1e9 * self.summary["phase_seconds"]["stepping"] / self.summary["node_updates"])


def settings_of(case: str) -> dict[str, str]:
    return {path: value.replace("{data}", str(DATA)) for path, value in CASES[case]["settings"].items()}


class Bench:
    """Runs programs in a scratch folder, and collects the rows and the figures derived from them."""

    def __init__(self, scratch: Path, repeats: int) -> None:
        self.scratch = scratch
        self.repeats = repeats
        self.program = Path(shutil.which(common.program()) or common.program()).absolute()
        self.rank_counts = (1, 2) if measuring.cores() > 1 else (1,)
        self.rows: list[Row] = []
        self.figures: list[dict[str, object]] = []

    def add(self, row: Row) -> Row:
        self.rows.append(row)
        result = row.note if math.isnan(row.seconds) else f"{rounded(row.seconds)} s"
        print(f"{row.case}, {row.program}, {on(row.ranks)}: {result}", flush=True)
        return row

    def derive(self, case: str, quantity: str, value: float) -> None:
        self.figures.append({"case": case, "quantity": quantity, "value": value})

    def compare(self, slow: Row, fast: Row) -> None:
        self.derive(fast.case, f"time of {slow.program} over {fast.program} on {on(fast.ranks)}",
                    slow.seconds / fast.seconds)

    def best(self, command: Sequence[object], ranks: int = 1, stdin: Path | None = None,
             environment: Mapping[str, str] | None = None) -> measuring.Process:
        """The fastest of some runs, each in a new folder."""
        runs: list[measuring.Process] = []
        while len(runs) < self.repeats and all(run.seconds < measuring.SHORT_SECONDS for run in runs[:1]):
            folder = Path(tempfile.mkdtemp(dir=self.scratch))
            runs.append(measuring.measure(command, folder, ranks, stdin, environment))
        return min(runs, key=lambda run: run.seconds)

    def product(self, case: str, ranks: int = 1, name: str = "plasmofront",
                changes: common.Settings | None = None, environment: Mapping[str, str] | None = None) -> Row:
        """A row that several comparisons share is measured once."""
        for row in self.rows:
            if (row.case, row.program, row.ranks) == (case, name, ranks):
                return row
        scenario = self.scratch / "case.prm"
        scenario.write_text("subsection Output\n  set Directory = output\nend\n")
        command: list[object] = [self.program, "run", scenario, "--output", "output"]
        for path, value in [*settings_of(case).items(), *(changes or {}).items()]:
            command += ["--set", f"{path}={value}"]
        run = self.best(command, ranks, environment=environment)
        output = run.folder / "output"
        return self.add(Row(case, name, ranks, run.seconds, run.megabytes,
                            measuring.output_error(output, CASES[case]["reference"]),
                            summary=json.loads((output / "summary.json").read_text(encoding="utf-8"))))

    def compiled(self, name: str) -> Path:
        program = self.scratch / name
        if not program.exists():
            measuring.require("g++", "g++")
            measuring.measure([*COMPILER, PEERS / f"{name}.cc", "-o", program], self.scratch)
        return program

    def prepare(self, script: str, case: str, *arguments: object) -> str:
        """Runs a peer's mesher, and returns a note of its time."""
        settings = settings_of(case)
        lon, lat, _ = (part.strip() for part in settings["Initial state/Introductions"].split(","))
        try:
            run = measuring.measure([sys.executable, "-B", PEERS / script, settings["Geometry/File"],
                                     settings["Output/Sites"], lon, lat, *arguments], self.scratch)
        except common.StudyError as error:
            if "ModuleNotFoundError" in str(error):
                raise common.StudyError(f"{script} needs python3-gdal and python3-gmsh.") from error
            raise
        return f"meshing took {run.seconds:.1f} s more"

    def raster(self, case: str, km: float, step_days: float, years: float) -> tuple[measuring.Process, str]:
        file = self.scratch / f"{case}.raster"
        note = self.prepare("rasterize.py", case, km, settings_of(case)["Model/Treated fraction"], file)
        return self.best([self.compiled("raster_map"), step_days, years], stdin=file), note

    def add_peer(self, case: str, name: str, run: measuring.Process, note: str) -> Row:
        start_year = float(settings_of(case)["Time/Start year"])
        return self.add(Row(case, name, 1, run.seconds, run.megabytes,
                            measuring.peer_error(run.stdout, start_year, CASES[case]["reference"]), note))


def on(ranks: int) -> str:
    return "1 rank" if ranks == 1 else f"{ranks} ranks"


def senegal(bench: Bench) -> None:
    ours = [bench.product("senegal", ranks) for ranks in bench.rank_counts]
    raster = bench.add_peer("senegal", "2 km raster", *bench.raster("senegal", km=2, step_days=10, years=50))
    for row in ours:
        bench.compare(raster, row)
    if shutil.which(FREEFEM) is None:
        bench.add(Row("senegal", "FreeFEM", note="skipped: the package freefem++ is not installed"))
        return
    note = bench.prepare("freefem_mesh.py", "senegal", 2.5)
    run = measuring.measure([FREEFEM, "-v", 0, "-ne", PEERS / "senegal.edp", 10], bench.scratch)
    freefem = bench.add_peer("senegal", "FreeFEM", run, note)
    for row in ours:
        bench.compare(freefem, row)


def africa(bench: Bench) -> None:
    ours = [bench.product("africa", ranks) for ranks in bench.rank_counts]
    single = ours[0]
    bench.derive("africa", "mean nodes over those of a uniform mesh",
                 single.summary["mean_nodes"] / single.summary["uniform_nodes"])
    for row in ours[1:]:
        bench.derive("africa", f"time on 1 rank over {on(row.ranks)}", single.seconds / row.seconds)

    # The case's accuracy needs cells of 1 km and steps of 2 days, which have 6 stages. That takes hours, so
    # ten steps on cells of 4 km stand in. At 17 days these have 6 stages too.
    sample, _ = bench.raster("africa", km=4, step_days=17, years=0.5)
    cells, seconds_per_update = map(float, sample.stderr.split())
    updates = 4**2 * cells * 6 * (30 * 365 / 2)
    raster = bench.add(Row("africa", "1 km raster (extrapolated)", 1, updates * seconds_per_update,
                           4**2 * sample.megabytes,
                           note=f"from {1e9 * seconds_per_update:.1f} ns per cell and stage at 4 km"))
    for row in ours:
        bench.compare(raster, row)

    bandwidth = float(measuring.measure([bench.compiled("triad")], bench.scratch).stdout)
    bench.derive("africa", "memory bandwidth of one core (GB/s)", bandwidth / 1e9)
    bench.derive("africa", "time per node and stage on 1 rank (ns)", single.nanoseconds_per_update())
    bench.derive("africa", f"time to move its {BYTES_PER_NODE_UPDATE} bytes at that bandwidth (ns)",
                 1e9 * BYTES_PER_NODE_UPDATE / bandwidth)


def circle(bench: Bench) -> None:
    for ranks in bench.rank_counts:
        adaptive = bench.product("circle", ranks)
        uniform = bench.product("circle", ranks, "uniform mesh", {"Refinement/Criterion": "uniform"})
        bench.compare(uniform, adaptive)
        bench.derive("circle", f"the same without loading the libraries, on {on(ranks)}",
                     uniform.summary["wall_seconds"] / adaptive.summary["wall_seconds"])


def area(bench: Bench) -> None:
    corner = 500 * math.sqrt(10)
    wider = {"Geometry/Lower corner": f"{-corner}, {-corner}", "Geometry/Upper corner": f"{corner}, {corner}"}
    for ranks in bench.rank_counts:
        small = bench.product("circle", ranks)
        large = bench.product("circle", ranks, "ten times the area", wider)
        bench.derive("circle", f"growth of time with ten times the area on {on(ranks)}",
                     large.seconds / small.seconds)
        bench.derive("circle", f"growth of memory with ten times the area on {on(ranks)}",
                     large.megabytes / small.megabytes)
        bench.compare(bench.product("circle", ranks, "uniform mesh on ten times the area",
                                    {**wider, "Refinement/Criterion": "uniform"}), large)


def kernels(bench: Bench) -> None:
    flags = set(measuring.processor("flags").split())
    for name, needed in KERNELS.items():
        if flags.issuperset(needed):
            row = bench.product("circle", name=f"{name} kernels", environment={"PLASMOFRONT_KERNELS": name})
            bench.derive("circle", f"time per node and stage with {name} kernels (ns)",
                         row.nanoseconds_per_update())
        else:
            bench.add(Row("circle", f"{name} kernels", note="skipped: this processor cannot run them"))


def start(bench: Bench) -> None:
    for argument in ("--help", "speed"):
        run = bench.best([bench.program, argument])
        bench.add(Row("start", f"plasmofront {argument}", 1, run.seconds, run.megabytes))


PARTS: dict[str, Callable[[Bench], object]] = {
    **{part.__name__: part for part in (senegal, africa, circle, area, kernels)},
    **{case: functools.partial(Bench.product, case=case) for case in CASES if case.startswith("paper_")},
    "start": start,
}


def rounded(value: object) -> str:
    """Three digits, and no exponent for a large number."""
    return f"{value:.0f}" if isinstance(value, float) and value >= 100 else common.cell(value, 3)


def markdown(rows: Sequence[Mapping[str, object]]) -> str:
    lines = [list(rows[0]), *([rounded(value).replace("|", "/") for value in row.values()] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)


def study(arguments: argparse.Namespace) -> None:
    measuring.require(measuring.GNU_TIME, "time")
    repeats = 1 if arguments.quick else 3
    heading = f"{common.plasmofront(['--version']).splitlines()[0]} on {measuring.hardware()}."
    failed = []
    with tempfile.TemporaryDirectory(prefix="plasmofront-study-") as scratch:
        bench = Bench(Path(scratch), repeats)
        for name in dict.fromkeys(arguments.only or (("paper_100", "start") if arguments.quick else PARTS)):
            try:
                PARTS[name](bench)
            except common.StudyError as error:
                bench.add(Row(name, "unfinished", note=f"failed: {error}"))
                failed.append(name)

    records = [row.record() for row in bench.rows]
    common.write_table(arguments.output / "runs.csv", records)
    repeated = f"\nRuns under {measuring.SHORT_SECONDS} s are the best of {repeats}." if repeats > 1 else ""
    paragraphs = [heading, markdown(records), LEGEND + repeated]
    if bench.figures:
        common.write_table(arguments.output / "ratios.csv", bench.figures)
        paragraphs.append(markdown(bench.figures))
    else:
        (arguments.output / "ratios.csv").unlink(missing_ok=True)
    text = "\n\n".join(paragraphs)
    (arguments.output / "benchmark.md").write_text(text + "\n", encoding="utf-8")
    print(f"\n{text}\n")
    if failed:
        raise common.StudyError(f"{', '.join(failed)} did not finish. The rest is in {arguments.output}")


if __name__ == "__main__":
    parser = common.argument_parser("benchmark", __doc__)
    parser.add_argument("--only", nargs="+", choices=list(PARTS), metavar="NAME",
                        help=f"the parts to run, of {', '.join(PARTS)}")
    common.run_study(study, parser)
