"""Finds Open3D's cheapest settings that solve every case of `reform-open3d`.

Run it with the peer's Python on target/peers/open3d_register.json, which the row leaves.
A setting must work with each of a few seeds, so that it is not one lucky draw.
"""

import itertools
import json
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np

from open3d_register import Case, Settings, solve

SEEDS = range(3)
POINTS = [500, 1000, 2000, 4000]
VOXELS = [0.1, 0.07, 0.05, 0.04, 0.03]
DRAWS = [1000, 10_000, 100_000]
ICP_STEPS = [5, 30]


def is_near(matrix: Any, case: dict[str, Any]) -> bool:
    """Within a degree and 1% of the size, as the row demands."""
    error, center = matrix @ np.linalg.inv(case["truth"]), np.array([*case["center"], 1])
    is_aligned = (np.trace(error[:3, :3]) - 1) / 2 >= np.cos(np.radians(1))
    return bool(is_aligned and np.linalg.norm(error @ center - center) <= 0.01 * case["size"])


def main() -> None:
    cases = [(Case(case), case) for case in json.loads(Path(sys.argv[1]).read_text())]
    runs, least = list(itertools.product(SEEDS, cases)), float("inf")
    for settings in itertools.starmap(
        Settings, itertools.product(POINTS, VOXELS, DRAWS, ICP_STEPS)
    ):
        start = time.process_time()
        if all(
            is_near(solve(case, settings, seed), answer) and time.process_time() - start < least
            for seed, (case, answer) in runs
        ):
            least = time.process_time() - start
            print(f"{least / len(runs) * 1e3:.0f} ms a case with {settings}", flush=True)


if __name__ == "__main__":
    main()
