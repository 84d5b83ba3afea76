"""Times Python clifford's REFORM on each case, after a run that compiles it."""

import contextlib
import io
import json
import random
import sys
import time
import warnings

warnings.simplefilter("ignore")

import numpy as np
from clifford import g3c
from clifford.tools.g3c import apply_rotor
from clifford.tools.g3c.model_matching import REFORM

AXES = [g3c.e1, g3c.e2, g3c.e3]


def vector(xyz):
    return sum(float(x) * axis for x, axis in zip(xyz, AXES))


def blade(item):
    if item["type"] == "line":
        return (g3c.up(vector(item["anchor"])) ^ vector(item["axis"]) ^ g3c.einf).normal()
    plane = vector(item["axis"]) + float(np.dot(item["axis"], item["anchor"])) * g3c.einf
    return (plane * g3c.e12345).normal()


def matrix(rotor):
    def image(xyz):
        point = g3c.down(apply_rotor(g3c.up(vector(xyz)), rotor)(1))
        return np.array([point[axis] for axis in AXES])

    origin = image([0, 0, 0])
    columns = [image(axis) - origin for axis in np.eye(3)] + [origin]
    return np.vstack([np.column_stack(columns), [0, 0, 0, 1]]).tolist()


def solve(case, rounds):
    reference, query = ([blade(item) for item in case[side]] for side in ("reference", "query"))
    random.seed(0)
    np.random.seed(0)
    with contextlib.redirect_stdout(io.StringIO()):
        start = time.process_time()
        _, _, rotor = REFORM(reference, query, n_samples=8, objects_per_sample=5, iterations=rounds)
        return {"ns": (time.process_time() - start) * 1e9, "matrix": matrix(rotor)}


cases = json.load(sys.stdin)
solve(cases[0], 1)
json.dump([solve(case, 10) for case in cases], sys.stdout)
