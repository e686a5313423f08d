"""Writes answers.json: small seeded inputs, and what scikit-learn makes of them. It needs Debian's python3-sklearn."""
import itertools
import json
from pathlib import Path

import numpy as np
from sklearn import datasets
from sklearn.cluster import KMeans, SpectralClustering
from sklearn.decomposition import FastICA, KernelPCA
from sklearn.metrics import normalized_mutual_info_score

Answers = dict[str, np.ndarray]


def ica() -> Answers:
    random = np.random.default_rng(0)
    sources = np.c_[random.uniform(-1, 1, 120), random.laplace(size=120), random.choice([-1, 1], 120)]
    points = (sources @ random.normal(size=(3, 4)) + random.normal(5, 0.01, (120, 4))).round(3)
    model = FastICA(3, whiten="unit-variance", tol=1e-12, max_iter=1000, random_state=0)
    return {"icaPoints": points, "icaComponents": model.fit_transform(points)}


def kernel_pca() -> Answers:
    points = datasets.make_circles(50, factor=0.3, noise=0.08, random_state=0)[0].round(3)
    fitted, sigma = points[:40], 0.5
    gaussian = KernelPCA(3, kernel="rbf", gamma=0.5 / sigma**2).fit(fitted)
    # Kernel.Polynomial centres and scales the points first.
    scaled = (points - fitted.mean(0)) / np.sqrt(fitted.var(0).sum())
    polynomial = KernelPCA(3, kernel="poly", degree=2, gamma=1, coef0=1).fit(scaled[:40])
    return {
        "kernelPoints": points,
        "gaussianCoordinates": gaussian.transform(points), "gaussianEigenvalues": gaussian.eigenvalues_[None] / 40,
        "polynomialCoordinates": polynomial.transform(scaled), "polynomialEigenvalues": polynomial.eigenvalues_[None] / 40,
    }


def faulty_copies(seed: int, count: int, k: int, copies: int, share: float) -> np.ndarray:
    random = np.random.default_rng(seed)
    return np.where(random.random((copies, count)) < share, random.integers(0, k + 1, (copies, count)), np.arange(count) % k)


def consensus() -> Answers:
    """scikit-learn has no consensus, but it has the parts: the cut of a graph, k-means, and the mutual information."""
    ensemble = faulty_copies(1, 45, 3, 7, 0.45)
    holds = np.array([labels == label for labels in ensemble for label in np.unique(labels)], dtype=float)
    shared = holds @ holds.T
    jaccard = shared / (np.add.outer(shared.diagonal(), shared.diagonal()) - shared) - np.eye(len(holds))
    cut = SpectralClustering(3, affinity="precomputed", random_state=0)
    votes = holds.T @ np.eye(3)[cut.fit_predict(jaccard)]
    tied = np.sort(votes)[:, -1] == np.sort(votes)[:, -2]
    hybrid = np.block([[np.zeros((45, 45)), holds.T], [holds, np.zeros_like(shared)]])

    small = faulty_copies(2, 10, 2, 5, 0.7)
    halves = [(0, *rest) for rest in itertools.product((0, 1), repeat=9) if any(rest)]
    return {
        "ensemble": ensemble,
        "ClusterGraph": np.where(tied, -1, votes.argmax(1))[None],
        "HybridGraph": cut.fit_predict(hybrid)[None, :45],
        # The category utility is a constant less the energy of k-means on the clusters' indicators.
        "CategoryUtility": KMeans(3, n_init=200, random_state=0).fit_predict(holds.T)[None],
        "smallEnsemble": small,
        "MutualInformation": np.array([max(halves, key=lambda half: sum(normalized_mutual_info_score(half, y) for y in small))]),
    }


if __name__ == "__main__":
    answers = ica() | kernel_pca() | consensus()
    lines = [f'"{name}":{json.dumps(rows.round(6).tolist(), separators=(",", ":"))}' for name, rows in answers.items()]
    Path(__file__).with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
