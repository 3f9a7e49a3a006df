"""Do fronts move at v*? Simulates random parameter sets, and compares each speed with the prediction."""
import argparse
import math
import random
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

import common

# Each parameter is drawn evenly in its logarithm.
RANGES = {
    "Treated fraction": (0.05, 1),
    "Recovery rate": (0.002, 0.05),
    "Recovery rate with drug": (0.02, 0.5),
    "Immunity acquisition rate": (0.0003, 0.03),
    "Mosquito diffusion": (0.01, 10),
    "Human death rate": (1e-5, 3e-4),
    "Malaria death rate": (1e-5, 1e-3),
    "Sensitive strain/Mosquito death rate": (0.05, 0.4),
    "Sensitive strain/Human latent period": (5, 20),
    "Sensitive strain/Mosquito latent period": (7, 16),
    "Resistant strain/Mosquito death rate": (0.05, 0.4),
    "Resistant strain/Human latent period": (5, 20),
    "Resistant strain/Mosquito latent period": (7, 16),
    "Biting rate": (0.1, 0.5),
    "Mosquitoes per human": (1, 100),
    "Infection probability": (0.1, 0.9),
    "Immune infection probability": (0.02, 0.5),
    "Mosquito infection probability": (0.05, 0.9),
    "Immunity loss rate": (0.0003, 0.01),
    "Immune recovery rate": (0.005, 0.1),
}
# Closer to the threshold than this, a front takes millennia to form.
LEAST_ADVANTAGE = 0.05
# A front runs this many times 1 / lambda*, and its speed is measured over the last quarter.
DECAY_LENGTHS = 200
TOLERANCE = 0.0001
# A set that is further than this from the finite-time speed runs again, finer and for twice as long.
OUTLIER = 0.002


@dataclass
class Trial:
    number: int
    regime: str
    y: float
    advantage: float
    years: float
    tolerance: float
    asymptotic_speed_km_per_year: float
    finite_time_speed_km_per_year: float
    simulated_speed_km_per_year: float
    # The simulated over the finite-time speed, less 1
    difference: float
    failure: str


def removal_rate(values: dict[str, float], strain: str) -> float:
    treated = values["Treated fraction"] if strain == "Sensitive" else 0
    return ((1 - treated) * values["Recovery rate"] + treated * values["Recovery rate with drug"]
            + values["Immunity acquisition rate"] + values["Human death rate"] + values["Malaria death rate"])


def reproduction_number(values: dict[str, float], strain: str) -> float:
    removal = removal_rate(values, strain)
    death = values[f"{strain} strain/Mosquito death rate"]
    survival = math.exp(-removal * values[f"{strain} strain/Human latent period"]
                        - death * values[f"{strain} strain/Mosquito latent period"])
    return (values["Biting rate"]**2 * values["Mosquitoes per human"] * values["Infection probability"]
            * values["Mosquito infection probability"] * survival / (removal * death))


def rough_theory(values: dict[str, float]) -> dict[str, float]:
    """Enough to choose a set and size its run without starting the program, which gives the exact values."""
    ratio = reproduction_number(values, "Resistant") / max(reproduction_number(values, "Sensitive"), 1)
    removal, death = removal_rate(values, "Resistant"), values["Resistant strain/Mosquito death rate"]
    spread = death * np.geomspace(1e-3, 1e3, 400)
    gap = spread - death + removal
    growth = (gap + np.sqrt(gap**2 + 4 * removal * death * ratio)) / 2 - removal
    decay = np.sqrt(spread / values["Mosquito diffusion"])
    best = np.argmin(growth / decay)
    return {"advantage": ratio - 1, "decay_rate_per_km": decay[best],
            "speed_km_per_year": 365 * growth[best] / decay[best]}


def draw(generator: random.Random, with_sensitive_strain: bool) -> dict[str, float]:
    """A set in which resistance spreads."""
    while True:
        values = {name: float(f"{low * (high / low)**generator.random():.4g}")
                  for name, (low, high) in RANGES.items()}
        if ((reproduction_number(values, "Sensitive") > 1) == with_sensitive_strain
                and rough_theory(values)["advantage"] > LEAST_ADVANTAGE):
            return values


def run_trial(number: int, values: dict[str, float], decay_lengths: float, tolerance: float) -> Trial:
    settings = {f"Model/{name}": value for name, value in values.items()}
    rough = rough_theory(values)
    years = common.years_to_travel(rough, decay_lengths)
    try:
        front, theory = common.front_and_theory({**settings, **common.plane_front(rough, years, tolerance)})
        speed = float(front["front_km"][-1] - front["front_km"][-2]) / (years / 4)
        failure = "" if math.isfinite(speed) else "no front at the end"
    except common.StudyError as error:
        theory, speed, failure = common.analytic(settings), math.nan, " ".join(str(error).split())
    predicted = common.finite_time_speed(theory, 0.75 * years, years)
    print(f"set {number}: " + (failure or f"{speed / predicted - 1:+.3%}"), file=sys.stderr)
    return Trial(number, theory["regime"], theory["y"], theory["advantage"], years, tolerance,
                 theory["speed_km_per_year"], predicted, speed, speed / predicted - 1, failure)


def draw_figure(trials: list[Trial], rechecks: list[Trial], file: Path) -> None:
    figure = common.new_figure(9.6, 4)
    speeds, differences = figure.subplots(1, 2)
    kinds = (("resistance_spreads", "into the sensitive strain"),
             ("only_resistant_persists", "into land without malaria"))
    for (regime, label), colour in zip(kinds, common.COLOURS):
        chosen = [trial for trial in trials if trial.regime == regime]
        speeds.loglog([trial.asymptotic_speed_km_per_year for trial in chosen],
                      [trial.simulated_speed_km_per_year for trial in chosen], ".", color=colour, label=label)
        differences.semilogx([trial.advantage for trial in chosen],
                             [100 * trial.difference for trial in chosen], ".", color=colour)
    if rechecks:
        differences.plot([trial.advantage for trial in rechecks],
                         [100 * trial.difference for trial in rechecks], "kx", label="outliers, run again")
        differences.legend()
    ends = speeds.get_xlim()
    speeds.plot(ends, ends, color="grey", linewidth=0.8, zorder=0)
    speeds.set(xlim=ends, ylim=ends, xlabel="v* (km/year)", ylabel="simulated speed (km/year)")
    speeds.legend()
    differences.axhline(0, color="grey", linewidth=0.8, zorder=0)
    differences.set(xlabel="advantage of resistance z", ylabel="simulated less finite-time speed (%)")
    figure.suptitle(f"{len(trials)} random parameter sets")
    figure.savefig(file)


def summary(name: str, trials: list[Trial]) -> dict[str, object]:
    differences = 100 * np.array([trial.difference for trial in trials if not trial.failure] or [math.nan])
    return {"runs": name, "count": len(trials), "failed": sum(bool(trial.failure) for trial in trials),
            "outliers": int(np.sum(np.abs(differences) > 100 * OUTLIER)),
            "lowest_percent": differences.min(), "median_percent": np.median(differences),
            "highest_percent": differences.max()}


def study(arguments: argparse.Namespace) -> None:
    count = arguments.sets if arguments.sets is not None else 2 if arguments.quick else 240
    if count < 1:
        raise common.StudyError("--sets must be at least 1.", 2)
    generator = random.Random(arguments.seed)
    sets = [draw(generator, number % 6 != 5) for number in range(count)]
    lengths = DECAY_LENGTHS / 2 if arguments.quick else DECAY_LENGTHS
    trials = common.in_parallel(lambda number: run_trial(number, sets[number], lengths, TOLERANCE),
                                range(count), arguments.jobs)
    outliers = [trial.number for trial in trials if not abs(trial.difference) <= OUTLIER]
    rechecks = common.in_parallel(lambda number: run_trial(number, sets[number], 2 * lengths, TOLERANCE / 5),
                                  outliers, arguments.jobs)

    common.write_table(arguments.output / "sets.csv",
                       [{**asdict(trial), **sets[trial.number]} for trial in trials + rechecks])
    table = [summary("first", trials), summary("outliers again", rechecks)]
    common.write_table(arguments.output / "summary.csv", table)
    if not all(trial.failure for trial in trials):
        draw_figure(trials, rechecks, arguments.output / "conjecture.png")
    print("The simulated speed less the finite-time speed:")
    common.print_table(table)
    remaining = [str(trial.number) for trial in rechecks if abs(trial.difference) > OUTLIER]
    if remaining:
        print(f"These sets stay more than {OUTLIER:.1%} from the prediction: {', '.join(remaining)}")
    failed = [str(trial.number) for trial in rechecks if trial.failure]
    if failed:
        raise common.StudyError(f"sets {', '.join(failed)} did not run. sets.csv has the reasons.")


if __name__ == "__main__":
    parser = common.argument_parser("conjecture", __doc__)
    parser.add_argument("--sets", type=int, help="how many parameter sets (240)")
    parser.add_argument("--seed", type=int, default=2005, help="the seed of the draws (%(default)s)")
    parser.add_argument("--jobs", type=int, choices=(1, 2), default=2, help="runs at once (%(default)s)")
    common.run_study(study, parser)
