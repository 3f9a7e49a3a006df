"""The settled travelling wave: all unknowns in the moving frame, its width, and its measured decay rate."""
import argparse
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

import common

UNKNOWNS = ("I1", "I2", "R", "J", "i1", "i2")
Profile = dict[str, common.Array]


def in_moving_frame(profiles: Profile, year: float, front_km: float) -> Profile:
    rows = np.isclose(profiles["year"], year)
    return {"distance_km": profiles["x_km"][rows] - front_km,
            **{name: profiles[name][rows] for name in UNKNOWNS}}


def progress(profile: Profile, theory: Mapping[str, Any]) -> common.Array:
    """1 behind the front and 0 ahead: the resistant share, or I2 over its equilibrium if I1 is absent."""
    if theory["equilibria"]["sensitive"] is None:
        return profile["I2"] / float(theory["equilibria"]["resistant"]["I2"])
    return profile["I2"] / (profile["I1"] + profile["I2"])


def foremost(distances: common.Array, values: common.Array, level: float) -> float:
    """Where the values last fall through the level."""
    behind = np.flatnonzero(values > level)[-1]
    return float(np.interp(level, values[[behind + 1, behind]], distances[[behind + 1, behind]]))


def decay_rates(distances: common.Array, values: common.Array, spread: float) -> tuple[float, float]:
    """The plain logarithmic slope of a leading edge, and lambda in its true form.

    That form is (x + shift) exp(-lambda x - x^2 / spread), with spread = 4 D t. The first factor arises
    because lambda* is a double root, and the last because the edge has had only a finite time to settle.
    """
    logarithms = np.log(values)
    fits = []
    for shift in np.linspace(-0.99, 4, 2000) * distances[0]:
        straightened = logarithms - np.log(distances + shift) + distances**2 / spread
        line = np.polyfit(distances, straightened, 1)
        fits.append((np.var(straightened - np.polyval(line, distances)), -line[0]))
    return float(-np.polyfit(distances, logarithms, 1)[0]), float(min(fits)[1])


def draw_figure(profile: Profile, edge: Profile, width: float, decay_rate: float, file: Path) -> None:
    figure = common.new_figure(9.6, 4)
    wave, tail = figure.subplots(1, 2)
    for name, colour in zip(UNKNOWNS, common.COLOURS):
        style = "--" if name.startswith("i") else "-"
        wave.plot(profile["distance_km"], profile[name], style, color=colour, label=name)
        if name in ("I2", "i2"):
            positive = profile[name] > 0
            tail.semilogy(profile["distance_km"][positive], profile[name][positive], style, color=colour,
                          label=name)
    wave.set(xlim=(-4 * width, 2.5 * width), ylim=(0, None), xlabel="km ahead of the front",
             ylabel="proportion", title="The wave")
    wave.legend(ncols=3, loc="upper center", bbox_to_anchor=(0.5, -0.16), frameon=False)
    distances = edge["distance_km"]
    tail.plot(distances, 30 * edge["I2"][0] * np.exp(-decay_rate * (distances - distances[0])), "k:",
              label=r"slope $-\lambda^*$")
    tail.set(xlim=(-width, 1.1 * distances[-1]), ylim=(edge["I2"][-1] / 100, 1),
             xlabel="km ahead of the front", title="Its leading edge")
    tail.legend()
    figure.savefig(file)


def study(arguments: argparse.Namespace) -> None:
    settings: dict[str, object] = {}
    for text in arguments.set:
        path, equals, value = text.partition("=")
        if not equals or not path.strip().lower().startswith("model/"):
            raise common.StudyError(f"--set '{text}': write Model/NAME=NUMBER.", 2)
        settings[path] = value
    theory = common.analytic(settings)
    if theory["kind"] != "constant" or "regions" in theory:
        raise common.StudyError("a settled wave needs coefficients that are constant in space and time.", 2)
    if not theory["spreads"]:
        raise common.StudyError(f"there is no wave. {theory['statements'][0]}", 2)

    years = common.years_to_travel(theory, 100 if arguments.quick else 600)
    run = common.plane_front(theory, years, 0.0001 if arguments.quick else 0.00002)
    front, profiles = common.simulate({**settings, **run, "Output/Write fields": "true"},
                                      ("front.csv", "profile.csv"))
    earlier, profile = (in_moving_frame(profiles, front["year"][row], front["front_km"][row])
                        for row in (-2, -1))
    distances, shares = profile["distance_km"], progress(profile, theory)
    width, earlier_width = (foremost(one["distance_km"], progress(one, theory), 0.1)
                            - foremost(one["distance_km"], progress(one, theory), 0.9)
                            for one in (profile, earlier))
    in_edge = (distances > 0) & (shares < 1e-3) & (shares > 1e-10)
    edge = {name: values[in_edge] for name, values in profile.items()}
    slope, decay_rate = decay_rates(edge["distance_km"], edge["I2"],
                                    4 * theory["edge_diffusion_km2_per_year"] * years)

    rows = [
        ("years", years, math.nan),
        ("speed_km_per_year", front["speed_km_per_year"][-1],
         common.finite_time_speed(theory, front["year"][-2], years)),
        ("width_km", width, math.nan),
        ("width_at_three_quarters_km", earlier_width, math.nan),
        ("decay_rate_per_km", decay_rate, theory["decay_rate_per_km"]),
        ("logarithmic_slope_per_km", slope, math.nan),
    ]
    table = [{"quantity": name, "measured": measured, "predicted": predicted}
             for name, measured, predicted in rows]
    common.write_table(arguments.output / "measures.csv", table)
    common.write_table(arguments.output / "wave.csv",
                       [dict(zip(profile, row)) for row in zip(*profile.values())])
    draw_figure(profile, edge, width, theory["decay_rate_per_km"], arguments.output / "wave.png")
    common.print_table(table)


if __name__ == "__main__":
    parser = common.argument_parser("wave", __doc__)
    parser.add_argument("--set", action="append", default=[], metavar="Model/NAME=NUMBER",
                        help="change a parameter, as in --set 'Model/Treated fraction=0.5'")
    common.run_study(study, parser)
