"""Prints the quality of omk's clusters beside scikit-learn's, and fails if one falls short of its floor."""
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from sklearn import datasets
from sklearn.cluster import KMeans, SpectralClustering
from sklearn.metrics import adjusted_rand_score
from sklearn.mixture import GaussianMixture
from sklearn.model_selection import StratifiedKFold

from command import Data, cluster, omk, save

MOST_ENERGY, MOST_LAG, LEAST_ACCURACY = 1.005, 0.03, 0.97

SETS: dict[str, Data] = {
    "iris": datasets.load_iris(return_X_y=True),
    "wine": datasets.load_wine(return_X_y=True),
    "digits": datasets.load_digits(return_X_y=True),
    "two moons": datasets.make_moons(500, noise=0.05, random_state=0),
    "two rings": datasets.make_circles(500, factor=0.5, noise=0.05, random_state=0),
}
for NAME in ("iris", "wine"):
    POINTS, CLASSES = SETS[NAME]
    SETS[f"{NAME}, standardised"] = (POINTS - POINTS.mean(0)) / POINTS.std(0), CLASSES


def compare(name: str, data: Data, folder: Path) -> bool:
    points, classes = data
    table, k = save(folder / "table.csv", data), len(set(classes))
    energy = cluster(table, "k-means", "-k", k)["energy"] / KMeans(k, n_init=10, random_state=0).fit(points).inertia_
    peers = {
        "spectral": SpectralClustering(k, affinity="nearest_neighbors", random_state=0),
        "gaussian-mixture": GaussianMixture(k, n_init=10, random_state=0),
    }
    pairs = [
        (cluster(table, method, "-k", k)["adjustedRand"], adjusted_rand_score(classes, peer.fit_predict(points)))
        for method, peer in peers.items()
    ]
    print(f"| {name} | {energy:.4f} | " + " | ".join(f"{ours:.3f} | {theirs:.3f}" for ours, theirs in pairs) + " |", flush=True)
    return energy <= MOST_ENERGY and all(ours >= theirs - MOST_LAG for ours, theirs in pairs)


def classify_digits(folder: Path, *options: str) -> bool:
    points, classes = SETS["digits"]
    accuracies = [
        omk("classify", save(folder / "train.csv", (points[train], classes[train])),
            save(folder / "test.csv", (points[test], classes[test])), *options)["accuracy"]
        for train, test in StratifiedKFold(5, shuffle=True, random_state=0).split(points, classes)
    ]
    print(f"{' '.join(['classify', *options])} on digits, five folds: {np.mean(accuracies):.2%}, the worst {min(accuracies):.2%}")
    return np.mean(accuracies) >= LEAST_ACCURACY


def main() -> int:
    warnings.filterwarnings("ignore", "Graph is not fully connected")
    print("| data | k-means energy ÷ scikit-learn's | spectral | scikit-learn's | mixture | scikit-learn's |")
    print("|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as name:
        met = [compare(title, data, Path(name)) for title, data in SETS.items()]
        met += [classify_digits(Path(name)), classify_digits(Path(name), "--discriminate", "metrics")]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
