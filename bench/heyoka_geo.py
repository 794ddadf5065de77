"""The geo map in heyoka, with one deviation. It reads a job as JSON, and prints the last positions and its CPU time."""

import json
import math
import sys
import time
from typing import Any

import heyoka as hy
import numpy as np

Expression = Any

TU = 86164.09 / math.tau
MU = 398600.4415
DU = (MU * TU**2) ** (1 / 3)
DAY = 86400 / TU
RADIUS = 6378.1363 / DU
AU = 149597870.7 / DU
# EGM96, not normalised.
C20, C22, S22 = -1.0826267e-3, 1.5744604e-6, -9.038038e-7
# On 5 m²/kg, at a distance of 1 DU from the Sun.
PUSH = 5 * 4.56e-9 * TU**2 / DU * AU**2
# So small that it does not set the step.
DEVIATION = 1e-12


def turned(a: Expression, b: Expression, angle: Expression) -> tuple[Expression, Expression]:
    cosine, sine = (math.cos(angle), math.sin(angle)) if isinstance(angle, float) else (hy.cos(angle), hy.sin(angle))
    return a * cosine - b * sine, a * sine + b * cosine


def dot(a: list[Expression], b: list[Expression]) -> Expression:
    return hy.sum([x * y for x, y in zip(a, b, strict=True)])


def circular_sky(epoch: float) -> tuple[list[Expression], list[Expression], Expression]:
    """The directions of the Sun and the Moon, and the Earth's angle."""

    def angle(start: float, rate: float) -> Expression:
        return math.radians((start + rate * epoch) % 360) + math.radians(rate / DAY) * hy.time

    obliquity, tilt = math.radians(23.4392911), math.radians(5.145)
    longitude = angle(280.46646, 0.9856091)
    latitude = angle(218.3165 - 125.0445, 13.17635815 + 0.0529921)
    x, y = turned(hy.cos(latitude), math.cos(tilt) * hy.sin(latitude), angle(125.0445, -0.0529921))
    sun = [hy.cos(longitude), math.cos(obliquity) * hy.sin(longitude), math.sin(obliquity) * hy.sin(longitude)]
    moon = [x, *turned(y, math.sin(tilt) * hy.sin(latitude), obliquity)]
    return sun, moon, angle(360 * 0.779057273264, 360 * 1.0027378119113546)


def acceleration(r: list[Expression], sun: list[Expression], moon: list[Expression], spin: Expression) -> list[Expression]:
    """Parameter 0 is the push of sunlight, as a negative mass of the Sun."""
    r2 = dot(r, r)
    c, s = turned(3 * C22 * RADIUS**2, 3 * S22 * RADIUS**2, 2.0 * spin)
    zonal = C20 * RADIUS**2
    # The potential of degree 2 is r.Qr / r^5.
    q = [(c - zonal / 2) * r[0] + s * r[1], s * r[0] - (c + zonal / 2) * r[1], zonal * r[2]]
    fifth = r2**-2.5
    radial = -fifth * (r2 + 5.0 * dot(r, q) / r2)
    total = [radial * r[k] + 2.0 * fifth * q[k] for k in range(3)]
    for body, distance, gm, push in (sun, AU, 1.32712440018e11 / MU, hy.par[0]), (moon, 384400 / DU, 4902.800066 / MU, 0.0):
        gap = [distance * body[k] - r[k] for k in range(3)]
        pull = (gm - push) * dot(gap, gap) ** -1.5
        total = [total[k] + pull * gap[k] - gm / distance**2 * body[k] for k in range(3)]
    return total


def switch_light(integrator: Any, sign: int, lane: int) -> bool:
    integrator.pars[0, lane] = PUSH if sign > 0 else 0.0
    return True


def integrator_of(job: dict[str, Any], lanes: int) -> Any:
    r, v, dr, dv = ([*hy.make_vars(*(name + axis for axis in "xyz"))] for name in ("r", "v", "dr", "dv"))
    sun, moon, spin = circular_sky(job["epoch"])
    force = acceleration(r, sun, moon, spin)
    # The deviation feels the central force alone, which spares heyoka work that Penumbra does.
    r2 = dot(r, r)
    tide = [r2**-1.5 * (3.0 * dot(r, dr) / r2 * r[k] - dr[k]) for k in range(3)]
    edge = dot(r, sun) + hy.sqrt(r2 - RADIUS**2)
    events = [hy.t_event_batch(edge, callback=switch_light)] if job["shaded"] else []
    equations = [*zip(r, v, strict=True), *zip(v, force, strict=True), *zip(dr, dv, strict=True), *zip(dv, tide, strict=True)]
    return hy.taylor_adaptive_batch(equations, np.ones((12, lanes)), tol=job["tolerance"], fast_math=True, t_events=events)


def main() -> None:
    job = json.load(sys.stdin)
    lanes = 2 * hy.recommended_simd_size()
    integrator = integrator_of(job, lanes)
    sun = hy.cfunc(circular_sky(job["epoch"])[0], [hy.make_vars("unused")])(np.zeros(1), time=0.0)
    states = np.array(job["states"]) / ([DU] * 3 + [DU / TU] * 3)
    positions: list[list[float]] = []
    began = time.process_time()
    for batch in states.reshape(-1, lanes, 6):
        is_lit = batch[:, :3] @ sun + np.sqrt((batch[:, :3] ** 2).sum(axis=1) - RADIUS**2) > 0
        integrator.set_time(0.0)
        integrator.state[:6], integrator.state[6:] = batch.T, DEVIATION
        integrator.pars[0] = PUSH * (is_lit | (not job["shaded"]))
        integrator.propagate_until(job["years"] * 365.25 * DAY)
        positions += (DU * integrator.state[:3].T).tolist()
    json.dump({"positions": positions, "seconds": time.process_time() - began}, sys.stdout)


if __name__ == "__main__":
    main()
