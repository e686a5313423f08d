#!/usr/bin/python3
"""Measures what `omk train` saves on three made-up kinds of image, and on the pages of a PDF file.

Needs NumPy, Pillow, Matplotlib and DejaVu Serif, and for a PDF file Poppler's pdftoppm.
"""
import argparse
import io
import json
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from matplotlib import colormaps
from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parents[2]
SIDE, TRAINING, TESTING = 512, 40, 6
NOISE = 1.5  # The standard deviation, in 8-bit values.
Kind = Callable[[np.random.Generator], np.ndarray]


def relief(random: np.random.Generator) -> np.ndarray:
    """Random hills in false colour, with shaded contours."""
    frequency = np.hypot(*np.meshgrid(np.fft.fftfreq(SIDE), np.fft.fftfreq(SIDE)))
    height = np.fft.ifft2(np.fft.fft2(random.normal(size=(SIDE, SIDE))) / (frequency + 0.01) ** 2).real
    height = (height - height.min()) / np.ptp(height)
    return 255 * colormaps["turbo"](height)[..., :3] * (0.8 + 0.2 * np.cos(60 * height))[..., None]


def scan(random: np.random.Generator) -> np.ndarray:
    """Words drawn by lot from the licence, on a page that lies a little askew."""
    words = (ROOT / "LICENSE").read_text().split()
    page, font = Image.new("L", (2 * SIDE, 2 * SIDE), 235), ImageFont.truetype("DejaVuSerif.ttf", 30)
    for y in range(10, page.height - 24, 40):
        ImageDraw.Draw(page).text((random.integers(30), y), " ".join(random.choice(words, 16)), font=font, fill=30)
    page = page.rotate(random.uniform(-1, 1), Image.BICUBIC, fillcolor=235).resize((SIDE, SIDE), Image.LANCZOS)
    return np.asarray(page)[..., None] * [1, 0.97, 0.9] + random.normal(0, NOISE, (SIDE, SIDE, 1))


def circuit(random: np.random.Generator) -> np.ndarray:
    """Tracks at multiples of 45 degrees, between round pads."""
    board = Image.new("RGB", (2 * SIDE, 2 * SIDE), (10, 70, 30))
    draw = ImageDraw.Draw(board)
    for _ in range(150):
        moves = random.integers(20, 150, 5) * np.exp(0.25j * np.pi * random.integers(8, size=5))
        track = [(int(place.real), int(place.imag)) for place in complex(*random.integers(2 * SIDE, size=2)) + moves.cumsum()]
        draw.line(track, fill=(40, 150, 70), width=6)
        for x, y in track[0], track[-1]:
            draw.ellipse([x - 10, y - 10, x + 10, y + 10], fill=(5, 5, 5), outline=(210, 180, 90), width=6)
    return np.asarray(board.resize((SIDE, SIDE), Image.LANCZOS)) + random.normal(0, NOISE, (SIDE, SIDE, 3))


def pages(pdf: Path) -> Kind:
    """The middle of one page after another, at 100 dots to the inch."""
    numbers = iter(range(10, 10 + 2 * (TRAINING + TESTING), 2))

    def manual(_: np.random.Generator) -> np.ndarray:
        number = next(numbers)
        command = ["pdftoppm", "-r", 100, "-f", number, "-l", number, "-x", 100, "-y", 200, "-W", SIDE, "-H", SIDE, pdf]
        page = subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE).stdout
        return np.asarray(Image.open(io.BytesIO(page)), dtype=float)

    return manual


def measure(omk: str, kind: Kind, minutes: float, folder: Path) -> str:
    def run(*arguments: object) -> dict:
        return json.loads(subprocess.run([omk, *map(str, arguments), "--json"], check=True, stdout=subprocess.PIPE).stdout)

    (folder / "training").mkdir()
    paths = [folder / ("training" if seed < TRAINING else "") / f"{seed}.png" for seed in range(TRAINING + TESTING)]
    for seed, path in enumerate(paths):
        Image.fromarray(kind(np.random.default_rng(seed)).round().clip(0, 255).astype(np.uint8)).save(path)
    trained = run("train", folder / "training", folder / "kind.omkd", "--minutes", minutes, "--quiet")
    before, after = (
        sum(run("encode", path, folder / "out.omk", "--psnr", 36, "--dictionary", source)["bytes"] for path in paths[TRAINING:])
        for source in ("builtin", folder / "kind.omkd"))
    kilobytes = round(trained["bytes"] / 1000)
    return f"| {kind.__name__} | {trained['rounds']} | {kilobytes:,} | {trained['saving']:.1%} | {1 - after / before:.1%} |"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("omk", help="the omk program")
    parser.add_argument("--minutes", type=float, default=5, help="of training for each kind")
    parser.add_argument("--pdf", type=Path, help="a manual of at least 100 pages, as a fourth kind")
    options = parser.parse_args()
    print(f"| kind | rounds | kB | saving that `train` reports | saving on {TESTING} others at 36 dB |\n|---|---|---|---|---|")
    for each in [relief, scan, circuit] + ([pages(options.pdf)] if options.pdf else []):
        with tempfile.TemporaryDirectory() as name:
            print(measure(options.omk, each, options.minutes, Path(name)), flush=True)
