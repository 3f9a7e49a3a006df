"""Bacaër and Sokhna (2005) again: their Figure 2 with simulated points, and their numbers beside ours."""
import argparse
import math
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

import common

TREATED = "Model/Treated fraction"
# The paper's runs: the treated fraction, and the year in which the speed is measured.
RUNS = ((0.3, 50), (0.5, 30), (0.7, 20), (1.0, 15))
# The paper gives no parameters for y = 0.1. Quicker recovery sets y, and more mosquitoes keep malaria alive.
CURVES: dict[float, common.Settings] = {
    0.04: {},
    0.1: {"Model/Recovery rate": 0.017, "Model/Recovery rate with drug": 0.16,
          "Model/Mosquitoes per human": 30},
}


@dataclass
class Run:
    y: float
    treated_fraction: float
    years: int
    alpha_ratio: float
    asymptotic_speed_km_per_year: float
    finite_time_speed_km_per_year: float
    simulated_speed_km_per_year: float

    def difference(self) -> float:
        return self.simulated_speed_km_per_year / self.asymptotic_speed_km_per_year - 1


def speed_unit() -> float:
    """sqrt(b2' d) in km/year, with the paper's d = 1."""
    return 365 * math.sqrt(common.analytic({})["rates_per_day"]["resistant"]["mosquito_death"])


def simulate(y: float, treated: float, years: int, tolerance: float) -> Run:
    """The paper's experiment: a step at -500 km, with the speed measured over the last year."""
    # Fronts with y = 0.1 are faster, and would leave the paper's interval.
    front, theory = common.front_and_theory({
        **CURVES[y], TREATED: treated, "Geometry/Upper corner": 1000 if y == 0.04 else 2000,
        "Time/End year": years, "Discretization/Tolerance": tolerance})
    return Run(theory["y"], treated, years, theory["alpha_2"] / theory["alpha_1"],
               theory["speed_km_per_year"], common.finite_time_speed(theory, years - 1, years),
               front["speed_km_per_year"][-1])


def curve(y: float) -> dict[str, common.Array]:
    with tempfile.TemporaryDirectory() as scratch:
        table = Path(scratch) / "sweep.csv"
        common.plasmofront(["speed", "--sweep", f"{TREATED}=0:1:2001", "--output", table], CURVES[y])
        return common.read_columns(table)


def draw_figure(runs: list[Run], file: Path) -> None:
    unit = speed_unit()
    figure = common.new_figure(6.4, 4.4)
    axes = figure.subplots()
    for y, colour in zip(CURVES, common.COLOURS):
        sweep = curve(y)
        axes.plot(sweep["alpha_2"] / sweep["alpha_1"], sweep["speed_km_per_year"] / unit, color=colour,
                  label=f"v*, y = {y}")
        points = [run for run in runs if np.isclose(run.y, y)]
        if points:
            axes.plot([run.alpha_ratio for run in points],
                      [run.simulated_speed_km_per_year / unit for run in points], "o", color=colour,
                      markerfacecolor="white", label=f"simulated, y = {y}")
    axes.set(xlim=(1, 10), ylim=(0, None), xlabel=r"$\alpha_2 / \alpha_1$",
             ylabel=r"speed / $\sqrt{b'_2 d}$", title="Figure 2 of Bacaër and Sokhna (2005), recomputed")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(file)


def numbers(runs: list[Run]) -> list[dict[str, object]]:
    untreated, senegal, mlomp = (common.analytic({TREATED: treated}) for treated in (0, 0.3, 1))
    rows = [
        ("y = b2 / b2'", "0.04", senegal["y"]),
        ("alpha2 / alpha1 at f = 0", "below 1", untreated["alpha_2"] / untreated["alpha_1"]),
        ("alpha2 / alpha1 at f = 30%", "1.66", senegal["alpha_2"] / senegal["alpha_1"]),
        ("alpha2 / alpha1 at f = 100%", "9.1", mlomp["alpha_2"] / mlomp["alpha_1"]),
        ("v* at f = 30% (km/year)", "14", senegal["speed_km_per_year"]),
        ("v* at f = 100% (km/year)", "86", mlomp["speed_km_per_year"]),
        ("ratio of those speeds", "6", mlomp["speed_km_per_year"] / senegal["speed_km_per_year"]),
        ("f* (%)", "17.6", 100 * senegal["threshold_treated_fraction"]),
    ]
    rows += [(f"simulated speed less v* at f = {run.treated_fraction:.0%} in year {run.years} (%)",
              "within 1", 100 * run.difference()) for run in runs if np.isclose(run.y, 0.04)]
    return [{"quantity": name, "paper": theirs, "plasmofront": ours} for name, theirs, ours in rows]


def study(arguments: argparse.Namespace) -> None:
    plans = [(0.04, *RUNS[-1])] if arguments.quick else [(y, *run) for y in CURVES for run in RUNS]
    tolerance = 0.001 if arguments.quick else 0.00002
    runs = common.in_parallel(lambda plan: simulate(plan[0], plan[1], plan[2], tolerance), plans)
    table = numbers(runs)
    common.write_table(arguments.output / "runs.csv", [asdict(run) for run in runs])
    common.write_table(arguments.output / "numbers.csv", table)
    draw_figure(runs, arguments.output / "figure_2.png")
    common.print_table(table)


if __name__ == "__main__":
    common.run_study(study, common.argument_parser("paper", __doc__))
