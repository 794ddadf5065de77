"""Fits the thermosphere to NRLMSISE-00, and writes src/models/atmosphere/thermosphere-table.ts.

    python scripts/fit_thermosphere.py FOLDER

FOLDER holds atmosphere/nrlmsise00-samples.csv.gz: densities at random places, times and activities.
src/models/atmosphere/thermosphere.ts explains the terms.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
Samples = dict[str, Numbers]

TABLES = Path(__file__).parents[1] / "src" / "models" / "atmosphere"
GLOBAL_POWERS = 8
LOCAL_POWERS = 6
WAVES = ["cos α", "sin α", "cos 2α", "sin 2α"]
FACTORS = [
    "1",
    "x",
    "x²",
    "x³",
    "x⁴",
    "d",
    "d x",
    "d x²",
    "d²",
    "p",
    "p x",
    "p x²",
    *WAVES,
    *(f"x {wave}" for wave in WAVES),
]
LOCAL_TERMS = ["u", "v", "z sin δ", "z² - 1/3", "u² - v²", "u v", "P₄(z)", "u z sin δ", "v z sin δ"]
# The first coefficient of the global polynomial in the middle of its range, and half of that range.
USUAL_LOG_DENSITY = -26.5
LOG_DENSITY_REACH = 2.0


def read_samples(folder: Path) -> Samples:
    table = np.genfromtxt(folder / "atmosphere" / "nrlmsise00-samples.csv.gz", delimiter=",", names=True)
    return {name: table[name] for name in table.dtype.names or []}


def powers_of_level(height_km: Numbers, count: int) -> Numbers:
    return np.vander(2 * np.log(height_km / 100) / np.log(15) - 1, count, increasing=True)


def factors_of(samples: Samples) -> Numbers:
    """They are linear in p, since few samples are of a great storm, and a square would bend the density back there."""
    x = (samples["f107a"] - 150) / 100
    d = (samples["f107"] - samples["f107a"]) / 100
    p = np.log(1 + samples["ap"] / 15)
    season = 2 * np.pi * samples["doy"] / 365.25
    waves = [wave(multiple * season) for multiple in (1, 2) for wave in (np.cos, np.sin)]
    by_weather = [x**0, x, x**2, x**3, x**4, d, d * x, d * x**2, d**2, p, p * x, p * x**2]
    return np.column_stack([*by_weather, *waves, *(x * wave for wave in waves)])


def local_terms_of(samples: Samples) -> Numbers:
    latitude = np.radians(samples["lat_deg"])
    hour_angle = np.radians(15 * (samples["lst_h"] - 12))
    u, v, z = np.cos(latitude) * np.cos(hour_angle), np.cos(latitude) * np.sin(hour_angle), np.sin(latitude)
    anomaly = 2 * np.pi * (samples["doy"] - 3) / 365.25
    sun_sine = np.sin(np.radians(23.44)) * np.sin(anomaly + np.radians(282.9 + 1.915 * np.sin(anomaly)))
    summer = z * sun_sine
    fourth = (35 * z**4 - 30 * z**2 + 3) / 8
    return np.column_stack([u, v, summer, z * z - 1 / 3, u * u - v * v, u * v, fourth, u * summer, v * summer])


def products(first: Numbers, second: Numbers) -> Numbers:
    """Each column of the first times each of the second, which varies fastest."""
    return (first[:, :, None] * second[:, None, :]).reshape(len(first), -1)


def design_of(samples: Samples, global_part: Numbers) -> Numbers:
    """Its product with all coefficients is ln(density). The local terms follow the activity that `global_part` gives."""
    factors = factors_of(samples)
    activity = np.clip((factors @ global_part[:, 0] - USUAL_LOG_DENSITY) / LOG_DENSITY_REACH, -1.25, 1.25)
    by_activity = products(np.vander(activity, 3, increasing=True), powers_of_level(samples["height_km"], LOCAL_POWERS))
    by_height = products(factors, powers_of_level(samples["height_km"], GLOBAL_POWERS))
    return np.hstack([by_height, products(by_activity, local_terms_of(samples))])


def global_part_of(coefficients: Numbers) -> Numbers:
    return coefficients[: len(FACTORS) * GLOBAL_POWERS].reshape(-1, GLOBAL_POWERS)


def longitude_design_of(samples: Samples) -> Numbers:
    """Terms in the longitude, which average out along an orbit. They are fitted only so that they do not blur the others."""
    latitude, longitude = np.radians(samples["lat_deg"]), np.radians(samples["lon_deg"])
    terms = [np.cos(latitude) * np.sin(latitude) ** k * wave(longitude) for k in (1, 2, 3) for wave in (np.cos, np.sin)]
    return products(products(np.column_stack(terms), factors_of(samples)[:, :2]), powers_of_level(samples["height_km"], 5))


def weights_of(height_km: Numbers) -> Numbers:
    """Lifetimes are decided from 300 to 600 km, so those heights count most."""
    return np.asarray(np.sqrt(1 + 8 * np.exp(-((np.log(height_km / 400) / 0.3) ** 2))))


def fit(samples: Samples) -> Numbers:
    """By least squares in ln(density). The activity depends on the fit, and settles within a few rounds."""
    coefficients = np.zeros(len(FACTORS) * GLOBAL_POWERS)
    weights = weights_of(samples["height_km"])
    for _ in range(4):
        design = design_of(samples, global_part_of(coefficients))
        weighted = weights[:, None] * np.hstack([design, longitude_design_of(samples)])
        coefficients = np.linalg.lstsq(weighted, weights * np.log(samples["rho_gtd7d_kg_m3"]), rcond=None)[0][: design.shape[1]]
    return coefficients


def log_density_of(samples: Samples, coefficients: Numbers) -> Numbers:
    return design_of(samples, global_part_of(coefficients)) @ coefficients


def listed(row: Numbers) -> str:
    return f"[{', '.join(f'{value:.4f}' for value in row)}]"


def table_of(coefficients: Numbers) -> str:
    global_rows = "".join(
        f"  {listed(row)}, // {name}\n" for row, name in zip(global_part_of(coefficients), FACTORS, strict=True)
    )
    local_part = coefficients[len(FACTORS) * GLOBAL_POWERS :].reshape(-1, len(LOCAL_TERMS))
    local_rows = "".join(f"  {listed(row)}, // w^{k // LOCAL_POWERS} L^{k % LOCAL_POWERS}\n" for k, row in enumerate(local_part))
    return f"""// A fit to NRLMSISE-00 (Picone et al. 2002) from 110 to 1,500 km. scripts/fit_thermosphere.py writes this file.

/** For each factor, a polynomial by rising powers of the level L. */
// prettier-ignore
export const GLOBAL_PART = [
{global_rows}];

/** For each power of the activity w and of the level L, the factors of {", ".join(LOCAL_TERMS)}. */
// prettier-ignore
export const LOCAL_PART = [
{local_rows}];
"""


if __name__ == "__main__":
    all_samples = read_samples(Path(sys.argv[1]))
    fitted = fit(all_samples)
    (TABLES / "thermosphere-table.ts").write_text(table_of(fitted), encoding="utf-8")
    misses = np.log(all_samples["rho_gtd7d_kg_m3"]) - log_density_of(all_samples, fitted)
    for low, high in [(110, 200), (200, 350), (350, 600), (600, 1000), (1000, 1500)]:
        within = (all_samples["height_km"] >= low) & (all_samples["height_km"] < high)
        print(f"{low} to {high} km: ln(density) scatters by {misses[within].std():.3f}")
