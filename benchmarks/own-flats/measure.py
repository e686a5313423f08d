#!/usr/bin/python3
"""Measures what own flats save: each picture is encoded as usual, and with -k 0. Needs NumPy, Pillow and DejaVu Serif."""
import argparse
import json
import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parents[2]
SIDE = 512
NOISE = 2  # The standard deviation, in 8-bit values.


def noisy(samples: np.ndarray) -> np.ndarray:
    return samples + np.random.default_rng(1).normal(0, NOISE, samples.shape)


def picture(samples: np.ndarray) -> Image.Image:
    return Image.fromarray(samples.round().clip(0, 255).astype(np.uint8))


def page() -> np.ndarray:
    """Words drawn by lot from the licence, in 16-pixel type."""
    words = (ROOT / "LICENSE").read_text().split()
    image = Image.new("RGB", (768, 1024), (240, 240, 240))
    draw, font, next_word = ImageDraw.Draw(image), ImageFont.truetype("DejaVuSerif.ttf", 16), 0
    order = np.random.default_rng(1).integers(len(words), size=10_000)
    for y in range(24, image.height - 40, 22):
        line = ""
        while draw.textlength(line + words[order[next_word]], font=font) < image.width - 48:
            line += words[order[next_word]] + " "
            next_word += 1
        draw.text((24, y), line, font=font, fill=(16, 16, 16))
    return np.asarray(image, dtype=float)


def patterns() -> Iterator[tuple[str, np.ndarray]]:
    cat = np.asarray(Image.open(ROOT / "images/chelsea.png").convert("RGB"), dtype=float)
    for period in (16, 24, 37, 64, 100):
        count = SIDE // period + 1
        tiled = np.tile(cat[90:90 + period, 130:130 + period], (count, count, 1))[:SIDE, :SIDE]
        yield f"period {period}", tiled
        yield f"period {period}, noise", noisy(tiled)
    y, x = np.mgrid[:SIDE, :SIDE]
    waves = 128 + 50 * np.sin(0.83 * x + 0.41 * y) + 40 * np.sin(1.13 * y - 0.37 * x) + 20 * np.sin(1.7 * x + 0.9 * y)
    yield "weave, noise", noisy(np.stack([waves, 0.8 * waves, 0.6 * waves], axis=2))
    yield "text", page()
    yield "text, noise", noisy(page())


def encode(omk: str, image: Image.Image, flags: list[str]) -> dict:
    with tempfile.TemporaryDirectory() as folder:
        image.save(f"{folder}/in.ppm")
        command = [omk, "encode", f"{folder}/in.ppm", f"{folder}/out.omk", "--json", "--threads", "1", *flags]
        before = os.times().children_user
        result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
        return result | {"cpu": os.times().children_user - before}


def measure_patterns(omk: str, tune: str) -> None:
    def cell(result: dict) -> str:
        return f"{result['bytes']:,}, " + ("exact" if result["psnr"] is None else f"{result['psnr']:.1f} dB")

    print("| picture | bytes without | bytes with | flats | saved |\n|---|---|---|---|---|")
    for name, samples in patterns():
        without, own = (encode(omk, picture(samples), ["--tune", tune, *flags]) for flags in (["-k", "0"], []))
        saved = 1 - own["bytes"] / without["bytes"]
        print(f"| {name} | {cell(without)} | {cell(own)} | {own['ownFlats']} | {saved:.0%} |", flush=True)


def measure_photos(omk: str, paths: list[Path], flags: list[str]) -> None:
    """Each photo is scaled down to each size that it can fill."""
    print("| megapixels | photos | with own flats | mean saved | most saved | PSNR | CPU time |\n|---|---|---|---|---|---|---|")
    photos = [Image.open(path).convert("RGB") for path in paths]
    for megapixels in (0.02, 0.1, 0.4, 1, 2.5):
        pairs = []
        for photo in photos:
            if (scale := (megapixels * 1e6 / photo.width / photo.height) ** 0.5) <= 1:
                image = photo.resize((round(photo.width * scale), round(photo.height * scale)), Image.LANCZOS)
                pairs.append([encode(omk, image, ["--tune", "psnr", *flags, *more]) for more in (["-k", "0"], [])])
        if pairs:
            saved = [1 - own["bytes"] / without["bytes"] for without, own in pairs]
            gained = np.mean([own["psnr"] - without["psnr"] for without, own in pairs])
            count = sum(own["ownFlats"] > 0 for _, own in pairs)
            cpu = sum(own["cpu"] for _, own in pairs) / sum(without["cpu"] for without, _ in pairs)
            print(f"| {megapixels} | {len(pairs)} | {count} | {np.mean(saved):.1%} | {max(saved):.1%} | {gained:+.2f} dB |"
                  f" × {cpu:.2f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("omk", help="the omk program")
    parser.add_argument("photos", nargs="*", type=Path, help="measure these by size, in place of the made-up patterns")
    parser.add_argument("--tune", default="perceptual", help="for the patterns")
    parser.add_argument("--dictionary", default="builtin", help="for the photos")
    arguments = parser.parse_args()
    if arguments.photos:
        measure_photos(arguments.omk, arguments.photos, ["--dictionary", arguments.dictionary])
    else:
        measure_patterns(arguments.omk, arguments.tune)
