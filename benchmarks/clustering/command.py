"""Runs the omk command, which must be on PATH, on arrays."""
import json
import subprocess
from pathlib import Path
from typing import Any

import numpy as np

REPOSITORY = Path(__file__).resolve().parents[2]

Data = tuple[np.ndarray, np.ndarray]


def save(path: Path, data: Data) -> Path:
    """Writes points and their classes as CSV. The last column is named class."""
    points, classes = data
    names = ["x", "y"] if points.shape[1] == 2 else [f"x{i + 1}" for i in range(points.shape[1])]
    np.savetxt(path, np.c_[points, classes], fmt="%.7g", delimiter=",", header=",".join([*names, "class"]), comments="")
    return path


def omk(*arguments: object) -> dict[str, Any]:
    run = subprocess.run(["omk", *map(str, arguments), "--json"], check=True, stdout=subprocess.PIPE)
    return json.loads(run.stdout)


def cluster(table: Path, method: str, *options: object) -> dict[str, Any]:
    return omk("cluster", table, "--truth", "class", "--method", method, *options)
