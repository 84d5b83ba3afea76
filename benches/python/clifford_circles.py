"""Times Python clifford on pairs of circles, and returns its results in bladesmith's blades.

Every variant that clifford has for the work is warmed and timed, both called from Python and in a
compiled loop. The fastest counts.
"""

import json
import sys
import time
import warnings

warnings.simplefilter("ignore")

import numba
import numpy as np
from clifford import g3c
from clifford.tools import g3c as tools

VECTORS = {"1": g3c.e1, "2": g3c.e2, "3": g3c.e3, "i": g3c.e4 + g3c.e5, "o": (g3c.e5 - g3c.e4) / 2}


def basis(names):
    """One row of clifford's coefficients for each blade name, such as `e23oi`."""
    rows = []
    for name in names:
        blade = g3c.layout.scalar
        for letter in name[1:]:
            blade = blade ^ VECTORS[letter]
        rows.append(blade.value)
    return np.array(rows, dtype=float)


def from_python(call, firsts, seconds):
    pairs = list(zip(firsts, seconds))
    return lambda: [call(a, b) for a, b in pairs]


def compiled(call, firsts, seconds):
    @numba.njit
    def loop(firsts, seconds):
        results = np.empty_like(firsts)
        for k in range(len(firsts)):
            results[k] = call(firsts[k], seconds[k])
        return results

    return lambda: loop(firsts, seconds)


def best_time(run):
    run()
    best, end = float("inf"), time.perf_counter() + 0.4
    while time.perf_counter() < end:
        start = time.perf_counter()
        run()
        best = min(best, time.perf_counter() - start)
    return best


def rotor_variants(values, objects):
    for call in [tools.val_rotor_between_objects_root, tools.val_rotor_between_objects_explicit]:
        yield from_python(call, *values)
        yield compiled(call, *values)
    yield from_python(tools.rotor_between_objects_root, *objects)


def interpolation_variants(values, objects, t):
    layout, root = g3c.layout, tools.neg_twiddle_root

    @numba.njit
    def blend(a, b):
        return root(layout.MultiVector((1 - t) * a + t * b))[0].normal().value

    yield compiled(blend, *values)
    yield from_python(blend, *values)
    yield from_python(lambda a, b: tools.interp_objects_root(a, b, t), *objects)


def fastest(variants, blades):
    seconds, run = min(((best_time(run), run) for run in variants), key=lambda timed: timed[0])
    results = np.array([getattr(result, "value", result) for result in run()])
    return [seconds * 1e9 / len(results), (results @ np.linalg.pinv(basis(blades))).tolist()]


def main():
    task = json.load(sys.stdin)
    values = [np.array(side) @ basis(task["circle_blades"]) for side in task["circles"]]
    objects = [[g3c.layout.MultiVector(value) for value in side] for side in values]
    rotors = fastest(rotor_variants(values, objects), task["rotor_blades"])
    blends = fastest(interpolation_variants(values, objects, task["t"]), task["circle_blades"])
    json.dump([rotors, blends], sys.stdout)


main()
