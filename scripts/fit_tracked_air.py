"""Fits the correction of the air by tracked objects, and writes src/models/atmosphere/tracked-air-table.ts.

    python scripts/fit_tracked_air.py FOLDER
    python scripts/fit_tracked_air.py FOLDER --before 2014-01-01

FOLDER holds atmosphere/tracked-density-ratios.csv: for each period and band of height, the density that tracked objects
met over that of an earlier fit, which is atmosphere/compact-model.json. With --before, only the periods that end before
that date count, and the fit is printed as JSON.
"""

import argparse
import csv
import json
from dataclasses import dataclass
from pathlib import Path

import fit_thermosphere as air
import numpy as np
from fit_thermosphere import Numbers, Samples

# The ratios are relative to those of the periods up to this day.
REFERENCE_UNTIL = "2003-12-14"
USUAL_AP = 12
PLACES = 2000
# Each shape of the correction is a polynomial in the level that is near 0 at these heights, where the air is mixed.
MIXED_HEIGHTS_KM = np.array([100.0, 110.0, 120.0, 140.0])
SMOOTHING = 0.02
# A thinning of 1 changes ln(density) by this much at 550 km.
UNIT_THINNING = -0.29


@dataclass
class Ratio:
    end: str
    flux: float
    low_km: float
    high_km: float
    objects: float
    logarithm: float

    @property
    def height_km(self) -> float:
        """Few objects stay long at the foot of the lowest band."""
        return (max(self.low_km, 400) + self.high_km) / 2


def ratio_of(row: dict[str, str]) -> Ratio:
    flux, low, high, objects, ratio = (
        float(row[name]) for name in ["mean_f107", "low_km", "high_km", "objects", "real_over_model"]
    )
    return Ratio(row["to"], flux, low, high, objects, float(np.log(ratio)))


def gain_of_new_fit(ratio: Ratio, samples: Samples, coefficients: Numbers, earlier: Numbers) -> float:
    """ln(today's density over the earlier fit's), as a mean over places and seasons."""
    places = {name: values[:PLACES] for name, values in samples.items()}
    for name, value in {"height_km": ratio.height_km, "f107": ratio.flux, "f107a": ratio.flux, "ap": USUAL_AP}.items():
        places[name] = np.full(PLACES, value, dtype=float)
    # Tracked objects are mostly near-polar, and so spend equal times at all latitudes.
    places["lat_deg"] = np.linspace(-82, 82, PLACES)
    factors = air.factors_of(places)[
        :, [air.FACTORS.index(name) for name in ["1", "x", "x²", "d", "d x", "p", "p x", *air.WAVES]]
    ]
    before = np.exp(np.sum((factors @ earlier) * air.powers_of_level(places["height_km"], air.GLOBAL_POWERS), axis=1))
    return float(np.log(np.exp(air.log_density_of(places, coefficients)).mean() / before.mean()))


def read_ratios(folder: Path) -> list[Ratio]:
    """Over today's fit."""
    with (folder / "atmosphere" / "tracked-density-ratios.csv").open(encoding="utf-8") as file:
        ratios = [ratio_of(row) for row in csv.DictReader(file)]
    samples = air.read_samples(folder)
    coefficients = air.fit(samples)
    earlier = np.array(json.loads((folder / "atmosphere" / "compact-model.json").read_text(encoding="utf-8"))["K"])
    gains = [gain_of_new_fit(ratio, samples, coefficients, earlier) for ratio in ratios]
    for ratio, gain in zip(ratios, gains, strict=True):
        alike = [
            other for other, one in zip(gains, ratios, strict=True) if one.low_km == ratio.low_km and one.end <= REFERENCE_UNTIL
        ]
        ratio.logarithm -= gain - float(np.mean(alike))
    return ratios


def shapes_for(ratios: list[Ratio], thinnings: Numbers, weights: Numbers) -> Numbers:
    """The polynomials of a deep minimum and of a thinning of 1, which bend as little as the ratios allow."""
    depths = np.exp((70 - np.maximum([ratio.flux for ratio in ratios], 65)) / 15)
    powers = air.powers_of_level(np.array([ratio.height_km for ratio in ratios]), air.GLOBAL_POWERS)
    bends = np.diff(air.powers_of_level(np.geomspace(100, 1500, 30), air.GLOBAL_POWERS), 2, axis=0) * 15**2
    anchors = 10 * air.powers_of_level(MIXED_HEIGHTS_KM, air.GLOBAL_POWERS)
    priors = np.kron(np.eye(2), np.vstack([anchors, SMOOTHING * bends]))
    design = np.vstack([weights[:, None] * air.products(np.column_stack([depths, thinnings]), powers), priors])
    targets = np.concatenate([weights * [ratio.logarithm for ratio in ratios], np.zeros(len(priors))])
    return np.asarray(np.linalg.lstsq(design, targets, rcond=None)[0]).reshape(2, -1)


def fit(ratios: list[Ratio]) -> dict[str, list[float] | list[tuple[str, float]]]:
    """The shapes and each period's thinning are fitted in turn."""
    ends = sorted({ratio.end for ratio in ratios})
    periods = np.array([ends.index(ratio.end) for ratio in ratios])
    weights = np.sqrt(np.minimum([ratio.objects for ratio in ratios], 100) / 100)
    logarithms = np.array([ratio.logarithm for ratio in ratios])
    depths = np.exp((70 - np.maximum([ratio.flux for ratio in ratios], 65)) / 15)
    powers = air.powers_of_level(np.array([ratio.height_km for ratio in ratios]), air.GLOBAL_POWERS)
    # At first all that the depth of a minimum leaves counts as thinning.
    thinnings = np.bincount(periods, logarithms + 0.25 * depths) / np.bincount(periods) / UNIT_THINNING
    for _ in range(5):
        at_minimum, by_thinning = shapes_for(ratios, thinnings[periods], weights)
        by_thinning *= UNIT_THINNING / (air.powers_of_level(np.array([550.0]), air.GLOBAL_POWERS) @ by_thinning)[0]
        shape = weights * (powers @ by_thinning)
        left = weights * (logarithms - depths * (powers @ at_minimum))
        thinnings = np.bincount(periods, shape * left) / np.bincount(periods, shape * shape)
    return {
        "atMinimum": at_minimum.round(4).tolist(),
        "byThinning": by_thinning.round(4).tolist(),
        "periods": list(zip(ends, thinnings.round(2).tolist(), strict=True)),
    }


def table_of(fitted: dict[str, list[float] | list[tuple[str, float]]]) -> str:
    periods = [json.dumps(period).replace('"', "'") for period in fitted["periods"]]
    lines = "".join(f"    {', '.join(periods[k : k + 5])},\n" for k in range(0, len(periods), 5))
    return f"""// From the decay of objects that the US Space Force tracked. scripts/fit_tracked_air.py writes this file.

// prettier-ignore
export const TRACKED_AIR = {{
  /** Two changes of ln(density), by rising powers of the level: that of a deep minimum, and that of a thinning of 1. */
  atMinimum: {fitted["atMinimum"]},
  byThinning: {fitted["byThinning"]},
  /** The last day of each period, and its thinning. */
  periods: [
{lines}  ] as [string, number][],
}};
"""


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--before")
    given = parser.parse_args()
    all_ratios = read_ratios(given.folder)
    if given.before is None:
        (air.TABLES / "tracked-air-table.ts").write_text(table_of(fit(all_ratios)), encoding="utf-8")
    else:
        known = [ratio for ratio in all_ratios if ratio.end <= given.before]
        nothing = [0] * air.GLOBAL_POWERS
        print(json.dumps(fit(known) if known else {"atMinimum": nothing, "byThinning": nothing, "periods": [[given.before, 0]]}))
