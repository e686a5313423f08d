"""Prints how the CPU time of `omk cluster` grows with a table's rows and columns, and fails if it grows too fast."""
import resource
import sys
import tempfile
from pathlib import Path

import numpy as np

from command import Data, cluster, save

MOST_TIMES, REPEATS = 15, 3
ROWS, COLUMNS = [2_000, 20_000, 200_000], [2, 3, 5]
APART, TOUCHING = 15, 6
CASES = [("denclue", TOUCHING), ("denclue --sigma 0.5", TOUCHING), ("spectral -k 5", APART), ("spectral -k 5", TOUCHING)]


def blobs(rows: int, columns: int, k: int, gap: float) -> Data:
    """Round clusters whose centres lie in a row, `gap` standard deviations apart."""
    classes = np.arange(rows) % k
    return np.random.default_rng(0).normal(gap * classes[:, None] / np.sqrt(columns), size=(rows, columns)), classes


def seconds(table: Path, method: str) -> float:
    """The least CPU time of the whole command, on one thread."""
    times = []
    for _ in range(REPEATS):
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        result = cluster(table, *method.split(), "--threads", 1)
        times.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
        assert result["adjustedRand"] > 0.95, f"{method} did not find the clusters"
    return min(times)


def main() -> int:
    ratios = []
    with tempfile.TemporaryDirectory() as name:
        wide = save(Path(name, "wide.csv"), blobs(60, 400, 3, gap=60))
        for options in [" -k 3", ""]:
            default, plain = (seconds(wide, method + options) for method in ["omega-k-means", "k-means"])
            ratios.append(default / plain)
            print(f"60 rows of 400{options}: {1000 * default:.0f} ms, {ratios[-1]:.1f} times k-means", flush=True)
        for columns in COLUMNS:
            for method, gap in CASES:
                times = np.array([seconds(save(Path(name, "long.csv"), blobs(rows, columns, 5, gap)), method) for rows in ROWS])
                steps = times[1:] / times[:-1]
                ratios += list(steps)
                print(f"| `{method}` | {gap} | {columns} |", *(f"{1000 * time:.0f} ms |" for time in times),
                      f"{steps.max():.1f} |", flush=True)
    return 0 if max(ratios) <= MOST_TIMES else 1


if __name__ == "__main__":
    sys.exit(main())
