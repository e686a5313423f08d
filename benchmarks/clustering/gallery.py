"""Makes the sample tables and the pictures of docs/clustering.md, docs/paper.md and docs/reduce.md."""
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image
from sklearn import datasets

from command import REPOSITORY, Data, cluster, omk, save

PICTURES = REPOSITORY / "docs/images"
COLOURS = np.array(["#1f6fc0", "#ee8a12", "#109a78", "#c8408c", "#58b8e8", "#5a3a9c", "#b02a22", "#9cb020", "#b4b8be"])
FIND_THEIR_OWN_K = ["denclue", "clique", "enclus"]
METHODS = [
    "k-means", "omega-k-means", "omega-k-means --omega 0.01,0.99", "k-flats", "k-subspaces", "algebraic", "k-discs",
    "k-metrics", "gaussian-mixture", "kernel-k-means", "kernel-k-subspaces", "kernel-k-discs", "kernel-k-discs --dimension 6",
    "kernel-k-discs --degree 2 --dimension 4", "spectral", *FIND_THEIR_OWN_K, "random-projection", "consensus",
]
EACH = 150


def curves(noise: float, *paths: np.ndarray) -> Data:
    points = np.vstack(paths)
    return points + np.random.default_rng(0).normal(0, noise, points.shape), np.arange(len(points)) // EACH


def segments(noise: float, *ends: tuple[float, float, float, float]) -> Data:
    return curves(noise, *(np.linspace(end[:2], end[2:], EACH) for end in ends))


def data_sets() -> dict[str, Data]:
    along = np.linspace(-1, 1, EACH)
    return {
        "blobs": datasets.make_blobs(3 * EACH, centers=[[0, 0], [7, 1], [3, 7]], random_state=0),
        "cigars": segments(0.25, (0, 0, 8, 8), (0, 3, 8, 11)),
        "crossing lines": segments(0.05, (-5, -5, 5, 4), (-5, 4, 5, -3), (-1, -5, 3, 5)),
        "segments": segments(0.04, (-5, 0, -2, 0), (2, 0, 5, 0), (-6, 1, 6, 1.5)),
        "parabolas": curves(0.015, *(np.c_[along, along**2 + height] for height in (0, 0.5, 1))),
        "moons": datasets.make_moons(3 * EACH, noise=0.05, random_state=0),
        "rings": datasets.make_circles(3 * EACH, factor=0.35, noise=0.04, random_state=0),
    }


def draw_methods(folder: Path) -> None:
    sets = data_sets()
    figure = Figure(figsize=(1.3 * len(sets) + 1.4, 1.1 * len(METHODS)), layout="constrained")
    for column, (name, data) in zip(figure.subplots(len(METHODS), len(sets)).T, sets.items()):
        table = save(folder / "table.csv", data)
        column[0].set_title(name, fontsize=10)
        for axes, method in zip(column, METHODS):
            result = cluster(table, *method.split(), *([] if method in FIND_THEIR_OWN_K else ["-k", len(set(data[1]))]))
            labels, agreement = np.array(result["labels"]), result["adjustedRand"]
            axes.scatter(*data[0].T, s=3, linewidths=0, c=COLOURS[np.where(labels < 0, -1, labels % (len(COLOURS) - 1))])
            axes.set(xticks=[], yticks=[], facecolor="white" if agreement >= 0.9 else "#ececec")
            axes.set_ylim(data[0][:, 1].min() - 0.25 * np.ptp(data[0][:, 1]))
            axes.text(0.98, 0.02, f"{round(agreement, 2) + 0:.2f}", transform=axes.transAxes, ha="right", va="bottom", fontsize=8)
            if axes.get_subplotspec().is_first_col():
                axes.set_ylabel(method.replace(" --", "\n--"), rotation=0, ha="right", va="center", fontsize=10)
    figure.savefig(folder / "methods.png", dpi=110)
    keep(Image.open(folder / "methods.png"), "clustering-methods.png")


def draw_with_omk(folder: Path, name: str, *arguments: object) -> None:
    omk(*arguments, "--plot", folder / name)
    keep(Image.open(folder / name).reduce(2), name)


def save_outline(path: Path) -> Path:
    turns = np.linspace(0, 2 * np.pi, 600, endpoint=False)
    star = (1 + 0.3 * np.cos(5 * turns))[:, None] * np.c_[np.cos(turns), np.sin(turns)]
    np.savetxt(path, curves(0.04, star)[0], "%.3f", ",", header="x,y", comments="")
    return path


def keep(picture: Image.Image, name: str) -> None:
    PICTURES.mkdir(exist_ok=True)
    picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(PICTURES / name, optimize=True)


if __name__ == "__main__":
    save(REPOSITORY / "docs/lines.csv", data_sets()["crossing lines"])
    with tempfile.TemporaryDirectory() as scratch:
        draw_methods(Path(scratch))
        draw_with_omk(Path(scratch), "paper.png", "paper")
        draw_with_omk(Path(scratch), "manifold.png", "manifold", save_outline(REPOSITORY / "docs/outline.csv"))
