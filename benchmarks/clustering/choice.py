"""Prints how often `omk cluster` without -k finds the clusters of seeded tables, and fails if a kind falls short.

    choice.py [SEED [KIND...]]
"""
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.random import Generator

from command import Data, cluster, save

COUNTS, COLUMNS = [2, 3, 5, 8, 13, 20, 30, 40], [2, 3, 10, 50]
LEAST_AGREEMENT, LEAST_SHARE = 0.95, 0.9


def centres(rng: Generator, k: int, columns: int, gap: float) -> np.ndarray:
    """At least `gap` apart, in a box that has little room to spare."""
    found, side = [np.zeros(columns)], gap / np.sqrt(columns)
    while len(found) < k:
        trial = rng.uniform(-side, side, columns)
        if np.linalg.norm(found - trial, axis=1).min() >= gap:
            found.append(trial)
        side *= 1.002
    return np.array(found)


def stacked(clusters: list[np.ndarray]) -> Data:
    return np.vstack(clusters), np.repeat(np.arange(len(clusters)), [len(points) for points in clusters])


def blobs(rng: Generator, k: int, columns: int, sizes: tuple[int, int], spreads: tuple[float, float] = (1, 1)) -> Data:
    """Centres are 8 standard deviations apart, and further in many columns, where a point lies further from its centre."""
    return stacked([rng.normal(centre, rng.uniform(*spreads), (round(np.exp(rng.uniform(*np.log(sizes)))), columns))
                    for centre in centres(rng, k, columns, 8 + np.sqrt(columns))])


def wide(rng: Generator, k: int, columns: int) -> Data:
    """Clusters that differ in only a few of 400 columns. The others hide their gaps, so this kind has no floor."""
    points, classes = blobs(rng, k, columns, (max(10, 60 // k),) * 2)
    return np.c_[1.5 * points, rng.normal(size=(len(points), 400 - columns))], classes


def flats(rng: Generator, k: int, columns: int) -> Data:
    """Pieces of lines, planes and spaces, 100 times as wide as they are thick."""
    clusters = []
    for centre in centres(rng, k, columns, 14):
        dimension = rng.integers(1, min(columns, 4))
        basis = np.linalg.qr(rng.normal(size=(columns, dimension)))[0].T
        clusters.append(rng.normal(centre + rng.uniform(-5, 5, (60, dimension)) @ basis, 0.1))
    return stacked(clusters)


def parallel(rng: Generator, k: int, columns: int) -> Data:
    """Lines side by side, four times as long as they are apart."""
    turn = np.linalg.qr(rng.normal(size=(columns, columns)))[0]
    return stacked([rng.normal(np.c_[rng.uniform(0, 8, 60), np.tile(centre, (60, 1))], 0.05) @ turn
                    for centre in centres(rng, k, columns - 1, 2)])


def none(rng: Generator, k: int, columns: int) -> Data:
    """One cloud, whose kind and size follow k."""
    shape = (25 * k, columns)
    clouds = [rng.normal(size=shape), rng.uniform(size=shape), rng.normal(size=shape) @ rng.normal(size=(columns, columns)),
              rng.exponential(size=shape), rng.integers(1, 6, shape)]
    return stacked([clouds[rng.integers(len(clouds))]])


KINDS: dict[str, Callable[[Generator, int, int], Data]] = {
    "round": lambda rng, k, columns: blobs(rng, k, columns, (40, 40)),
    "small": lambda rng, k, columns: blobs(rng, k, columns, (10, 10)),
    "unequal": lambda rng, k, columns: blobs(rng, k, columns, (10, 300), (0.3, 1)),
    "wide": wide,
    "flat": flats,
    "parallel": parallel,
    "none": none,
}


def is_found(kind: str, k: int, columns: int, seed: int, folder: Path) -> bool:
    data = KINDS[kind](np.random.default_rng([seed, k, columns]), k, columns)
    result = cluster(save(folder / "table.csv", data), "omega-k-means")
    found = len(result["sizes"]) == len(set(data[1])) and result["adjustedRand"] >= LEAST_AGREEMENT
    if not found:
        print(f"{kind}, {len(set(data[1]))} in {data[0].shape}: found {len(result['sizes'])}, "
              f"adjusted Rand index {result['adjustedRand']:.2f}", file=sys.stderr)
    return found


def main(seed: str = "0", *kinds: str) -> int:
    met = True
    with tempfile.TemporaryDirectory() as name:
        for kind in kinds or KINDS:
            found = [is_found(kind, k, columns, int(seed), Path(name)) for k in COUNTS for columns in COLUMNS]
            print(f"| {kind} | {sum(found)} of {len(found)} |", flush=True)
            met &= kind == "wide" or np.mean(found) >= LEAST_SHARE
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
