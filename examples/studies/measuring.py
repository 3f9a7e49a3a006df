"""The benchmark's instruments: a process's time and memory, a result's error, and the machine."""
import csv
import json
import math
import os
import platform
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import common

GNU_TIME = "/usr/bin/time"
# A run that takes longer than this is not repeated.
SHORT_SECONDS = 8

# File, row, column, expected value and tolerance, as in cases.toml.
Reference = tuple[str, str, str, float, float]


@dataclass
class Process:
    seconds: float
    # The peak resident memory, summed over the ranks.
    megabytes: float
    # Where it ran.
    folder: Path
    stdout: str
    stderr: str


def require(program: str, package: str) -> None:
    if shutil.which(program) is None:
        raise common.StudyError(f"{program} is missing. Install the package {package}.")


def measure(command: Sequence[object], folder: Path, ranks: int = 1, stdin: Path | None = None,
            environment: Mapping[str, str] | None = None) -> Process:
    """Runs the command once, in that folder.

    GNU time reads the memory. Python's own count would start from the size of Python, and see one rank only.
    """
    require(GNU_TIME, "time")
    with tempfile.NamedTemporaryFile("r") as peaks, open(stdin or os.devnull, "rb") as source:
        words = [GNU_TIME, "--append", "--output", peaks.name, "--format", "%M", *map(str, command)]
        if ranks > 1:
            require("mpirun", "openmpi-bin")
            as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
            words = ["mpirun", *as_root, "--oversubscribe", "-np", str(ranks), *words]
        started = time.perf_counter()
        done = subprocess.run(words, cwd=folder, stdin=source, env={**os.environ, **(environment or {})},
                              capture_output=True, encoding="utf-8", errors="replace", check=False)
        seconds = time.perf_counter() - started
        if done.returncode != 0:
            cause = " ".join((done.stderr or done.stdout).split())[-400:]
            name = Path(str(command[0])).name
            raise common.StudyError(f"{name} ended with status {done.returncode}: {cause}")
        kibibytes = sum(map(int, peaks.read().split()))
    return Process(seconds, kibibytes * 1024 / 1e6, folder, done.stdout, done.stderr)


def read_value(output: Path, file: str, row: str, column: str) -> float:
    """NaN if the run has no such value."""
    text = (output / file).read_text(encoding="utf-8-sig")
    if file.endswith(".json"):
        value = json.loads(text)
        for key in column.split("."):
            value = value[key]
        return math.nan if value is None else float(value)
    for record in csv.DictReader(text.splitlines()):
        if record["name"] == row if "name" in record else math.isclose(float(record["year"]), float(row)):
            return float(record[column] or "nan")
    return math.nan


def worst_miss(values: Iterable[tuple[float, Reference]]) -> float:
    """The largest miss over its tolerance, so up to 1 is accurate enough. Infinite if a value is missing."""
    return max(math.inf if math.isnan(value) else abs(value - expected) / tolerance
               for value, (_, _, _, expected, tolerance) in values)


def output_error(output: Path, references: Sequence[Reference]) -> float:
    return worst_miss((read_value(output, *line[:3]), line) for line in references)


def peer_error(text: str, start_year: float, references: Sequence[Reference]) -> float:
    """`text` has a line of "name,years to arrival" for each site."""
    years = dict(re.findall(r"^(\S+),(\S+)$", text, re.MULTILINE))
    return worst_miss((start_year + float(years.get(line[1].replace(" ", "_"), "nan")), line)
                      for line in references if line[0] == "sites.csv")


def processor(field: str) -> str:
    found = re.search(rf"^{field}\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return found[1] if found else ""


def cores() -> int:
    return len(os.sched_getaffinity(0))


def hardware() -> str:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return (f"{processor('model name') or 'Unknown processor'} ({platform.machine()}), {cores()} core(s), "
            f"{memory / 2**30:.0f} GiB; load average {os.getloadavg()[0]:.1f} at the start")
