"""The secular equations in heyoka, with one deviation: J2, the Moon's ring to degree 4 and the Sun's ring.

It reads a job as JSON, and prints the last vectors e and j and its CPU time. See docs/averaging.md, eq. 17.
"""

import json
import math
import sys
import time
from typing import Any

import heyoka as hy
import numpy as np
from heyoka_geo import AU, C20, DAY, DEVIATION, DU, MU, RADIUS, Expression, dot, turned

Vector = list[Expression]


def cross(a: Vector, b: Vector) -> Vector:
    return [a[k - 2] * b[k - 1] - a[k - 1] * b[k - 2] for k in range(3)]


def rates_of(e: Vector, j: Vector, a: float, epoch: float) -> Vector:
    obliquity, tilt = math.radians(23.4392911), math.radians(5.145)
    node = math.radians(125.0445 - 0.0529921 * epoch) - math.radians(0.0529921 / DAY) * hy.time
    x, y = turned(0.0, -math.sin(tilt), node)
    moon = [x, *turned(y, math.cos(tilt), obliquity)]
    sun = [0.0, -math.sin(obliquity), math.cos(obliquity)]
    distance = 384400 / DU
    lunar = -0.5 * 4902.800066 / MU * a**1.5 / distance**3
    solar = -0.5 * 1.32712440018e11 / MU * a**1.5 / AU**3
    fourth = -0.75 * lunar * (a / distance) ** 2 * 3 / 64
    e2, xi, along = dot(e, e), dot(e, moon), dot(j, moon)
    xi2, along2 = xi * xi, along * along
    by_xi = xi * (7.5 * lunar + 2 * fourth * (70 - 700 * e2 - 490 * along2 + 1470 * xi2))
    by_along = along * (-1.5 * lunar + 2 * fourth * (100 * e2 - 30 + 70 * along2 - 490 * xi2))
    by_e2 = -3 * (lunar + solar) + 2 * fourth * (160 * e2 - 700 * xi2 + 100 * along2 - 20)
    oblate = -0.75 * C20 * RADIUS**2 * a**-3.5 * dot(j, j) ** -2.5
    by_e2 += oblate * (5 * j[2] * j[2] / dot(j, j) - 1)
    by_e = [by_xi * moon[k] + 7.5 * solar * dot(e, sun) * sun[k] for k in range(3)]
    by_j = [by_along * moon[k] - 1.5 * solar * dot(j, sun) * sun[k] for k in range(3)]
    by_j[2] += 2 * oblate * j[2]
    pairs = [(cross(j, [by_e[k] + by_e2 * e[k] for k in range(3)]), cross(e, by_j)), (cross(j, by_j), cross(e, by_e))]
    return [first[k] + second[k] for first, second in pairs for k in range(3)]


def integrator_of(job: dict[str, Any], lanes: int) -> Any:
    state, deviation = ([*hy.make_vars(*(f"{name}{k}" for k in range(6)))] for name in "yd")
    rates = rates_of(state[:3], state[3:], job["a_km"] / DU, job["epoch"])
    # The derivative along the deviation is one forward pass, which is far cheaper than the Jacobian.
    step = hy.make_vars("step")
    moved = hy.subs(rates, {y: y + step * d for y, d in zip(state, deviation, strict=True)})
    changes = hy.subs([*hy.diff_tensors(moved, [step], diff_order=1).jacobian[:, 0]], {step: hy.expression(0.0)})
    equations = [*zip(state + deviation, rates + changes, strict=True)]
    return hy.taylor_adaptive_batch(equations, np.ones((12, lanes)), tol=job["tolerance"], fast_math=True)


def main() -> None:
    job = json.load(sys.stdin)
    lanes = 2 * hy.recommended_simd_size()
    integrator = integrator_of(job, lanes)
    vectors: list[list[float]] = []
    began = time.process_time()
    for batch in np.array(job["vectors"]).reshape(-1, lanes, 6):
        integrator.set_time(0.0)
        integrator.state[:6], integrator.state[6:] = batch.T, DEVIATION
        integrator.propagate_until(job["years"] * 365.25 * DAY, max_steps=100_000)
        vectors += np.nan_to_num(integrator.state[:6].T).tolist()
    json.dump({"vectors": vectors, "seconds": time.process_time() - began}, sys.stdout)


if __name__ == "__main__":
    main()
