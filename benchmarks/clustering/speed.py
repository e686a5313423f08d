"""Prints the time of a k-means iteration beside scikit-learn's, and the memory of a large spectral clustering."""
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from sklearn import datasets
from sklearn.cluster import KMeans
from threadpoolctl import threadpool_info, threadpool_limits

from command import REPOSITORY, cluster, save

POINTS, DIMENSION, K, ITERATIONS, REPEATS = 200_000, 64, 64, 20, 3
SPECTRAL_POINTS, MOST_MEGABYTES = 20_000, 1000


def spectral_megabytes(folder: Path) -> float:
    """Runs first, while this process is small and has had no other child to count in the peak."""
    table = save(folder / "moons.csv", datasets.make_moons(SPECTRAL_POINTS, noise=0.08, random_state=0))
    result = cluster(table, "spectral", "-k", 2)
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"spectral, {SPECTRAL_POINTS} points: at most {usage.ru_maxrss / 1000:.0f} MB, {usage.ru_utime:.1f} s of CPU, "
          f"adjusted Rand index {result['adjustedRand']:.3f}")
    return usage.ru_maxrss / 1000


def theirs(points: np.ndarray, threads: int) -> np.ndarray:
    """Wall and CPU seconds of an iteration: the difference between a long fit and a fit of one, which has the same set-up."""
    def fit(iterations: int) -> np.ndarray:
        start = np.array([time.perf_counter(), time.process_time()])
        with threadpool_limits(threads):
            done = KMeans(K, init=points[:K], n_init=1, max_iter=iterations, tol=0).fit(points).n_iter_
        assert done == iterations
        return np.array([time.perf_counter(), time.process_time()]) - start

    return (fit(ITERATIONS + 1) - fit(1)) / ITERATIONS


def ours(folder: Path, threads: int) -> np.ndarray:
    arguments = [folder / "OmegaK.Benchmarks.KMeansSpeed.dll", folder / "points", DIMENSION, K, ITERATIONS, threads]
    return np.array(subprocess.check_output(["dotnet", *map(str, arguments)]).split(), float)


def main() -> int:
    blas = [library for library in threadpool_info() if library["user_api"] == "blas"]
    if not blas:
        sys.exit("scikit-learn has no optimised BLAS, which would flatter omk; install libopenblas0-pthread")
    print(f"scikit-learn runs on {blas[0]['internal_api']} {blas[0]['version']} for {blas[0].get('architecture')}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        met = spectral_megabytes(folder) < MOST_MEGABYTES
        subprocess.run(["dotnet", "build", REPOSITORY / "benchmarks/clustering", "-o", folder], check=True, capture_output=True)
        points = np.random.default_rng(0).standard_normal((POINTS, DIMENSION), np.float32)
        points.tofile(folder / "points")
        for threads in sorted({1, os.cpu_count() or 1}):
            own, peer = 1000 * np.median([(ours(folder, threads), theirs(points, threads)) for _ in range(REPEATS)], axis=0)
            for index, clock in enumerate(["wall", "CPU"]):
                print(f"k-means, threads {threads}, {clock} time of an iteration: {own[index]:.1f} ms against "
                      f"{peer[index]:.1f} ms, {own[index] / peer[index]:.2f} times")
            met &= own[0] < peer[0]
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
