"""The peer's end of the exchange that src/peer.rs describes."""

import json
import sys
import time
from collections.abc import Callable, Mapping
from typing import Any

Work = Callable[[], object]


def read_task() -> Any:
    return json.loads(sys.stdin.readline())


def serve(results: Mapping[str, object], variants: Mapping[str, Work]) -> None:
    """Prints the results, then gives the CPU time of variants until the input ends."""
    print(json.dumps(results), flush=True)
    for request in sys.stdin:
        calls, samples, name = request.rstrip("\n").split(" ", 2)
        work, times = variants[name], []
        for _ in range(int(samples)):
            start = time.process_time_ns()
            for _ in range(int(calls)):
                work()
            times.append(time.process_time_ns() - start)
        print(*times, flush=True)
