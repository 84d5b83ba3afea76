"""Serves Python clifford on pairs of circles, with its results in bladesmith's blades.

Every variant that clifford has for the work is offered, called from Python and in a compiled loop.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numba
import numpy as np
from clifford import g3c
from clifford.tools import g3c as tools
from numpy.typing import NDArray

from serve import read_task, serve

Array = NDArray[np.float64]
Call = Callable[[Any, Any], Any]
Variant = Callable[[], Any]

VECTORS = {"1": g3c.e1, "2": g3c.e2, "3": g3c.e3, "i": g3c.e4 + g3c.e5, "o": (g3c.e5 - g3c.e4) / 2}


def basis(names: list[str]) -> Array:
    """One row of clifford's coefficients for each blade name, such as `e23oi`."""
    rows = []
    for name in names:
        blade = g3c.layout.scalar
        for letter in name[1:]:
            blade = blade ^ VECTORS[letter]
        rows.append(blade.value)
    return np.array(rows, dtype=float)


def from_python(call: Call, sides: list[Any]) -> Variant:
    pairs = list(zip(*sides, strict=True))
    return lambda: [call(a, b) for a, b in pairs]


def compiled(call: Call, sides: list[Array]) -> Variant:
    def loop(firsts: Array, seconds: Array) -> Array:
        results = np.empty_like(firsts)
        for k in range(len(firsts)):
            results[k] = call(firsts[k], seconds[k])
        return results

    jitted = numba.njit(loop)
    return lambda: jitted(*sides)


def rotors(values: list[Array], objects: list[Any]) -> Iterator[tuple[str, Variant]]:
    for name in ["root", "explicit"]:
        call = getattr(tools, "val_rotor_between_objects_" + name)
        yield f"{name}, from Python", from_python(call, values)
        yield f"{name}, compiled", compiled(call, values)
    yield "multivectors", from_python(tools.rotor_between_objects_root, objects)


def blends(values: list[Array], objects: list[Any], t: float) -> Iterator[tuple[str, Variant]]:
    layout, root = g3c.layout, tools.neg_twiddle_root

    def blend(a: Array, b: Array) -> Any:
        return root(layout.MultiVector((1 - t) * a + t * b))[0].normal().value

    jitted = numba.njit(blend)
    yield "compiled", compiled(jitted, values)
    yield "from Python", from_python(jitted, values)
    yield "multivectors", from_python(lambda a, b: tools.interp_objects_root(a, b, t), objects)


def main() -> None:
    task = read_task()
    values = [np.array(side) @ basis(task["circle_blades"]) for side in task["circles"]]
    objects = [[g3c.layout.MultiVector(value) for value in side] for side in values]
    results, variants = {}, {}
    for work, offers, blades in [
        ("rotor", rotors(values, objects), task["rotor_blades"]),
        ("blend", blends(values, objects, task["t"]), task["circle_blades"]),
    ]:
        for name, run in offers:
            found = np.array([getattr(result, "value", result) for result in run()])
            results[f"{work}: {name}"] = (found @ np.linalg.pinv(basis(blades))).tolist()
            variants[f"{work}: {name}"] = run
    serve(results, variants)


if __name__ == "__main__":
    main()
