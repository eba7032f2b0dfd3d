"""What the scripts that time the Python package share."""
from __future__ import annotations

import statistics
import subprocess
import time
from pathlib import Path
from typing import Callable

import numpy as np
import scipy

import oscquad

ROUNDS, LEAST_SECONDS = 21, 1e-3

Task = Callable[[], object]


def print_build() -> None:
    """The command of the same build names the version, the compiler and the processor."""
    command = Path(oscquad.__file__).parents[2] / "oscquad"
    if command.is_file():
        subprocess.run([command, "--build"], check=True)
    print(f"With NumPy {np.__version__} and SciPy {scipy.__version__}. A ratio is the peer's time "
          "over ours.\n")


def seconds(task: Task, repeats: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        task()
    return (time.perf_counter() - start) / repeats


def medians(*tasks: Task) -> list[float]:
    """The tasks take turns, so that a change in the machine's speed meets them all alike."""
    repeats = [1 + int(LEAST_SECONDS / min(seconds(task), seconds(task))) for task in tasks]
    rounds = [list(map(seconds, tasks, repeats)) for _ in range(ROUNDS)]
    return list(map(statistics.median, zip(*rounds)))


def report(name: str, peer: Task, *ours: Task) -> None:
    """A line with the peer's time, and our time and ratio for each way of calling."""
    theirs, *own = medians(peer, *ours)
    print(f"{name:58} {1e6 * theirs:8.1f}",
          *(f"| {1e6 * each:8.1f} {theirs / each:6.2f}" for each in own), flush=True)


def heading(title: str, peer: str, *ways: str) -> None:
    print(f"\n{title + ', in microseconds':58} {peer:>8}", *(f"| {way:>15}" for way in ways))
