#!/usr/bin/python3
"""Draws the pictures of the README and of docs/how-it-works.md.

    benchmarks/pictures.py OMK

Needs Debian's python3-numpy, python3-pil and fonts-dejavu-core, and what benchmarks/programs/install needs.
"""
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parent.parent
PEERS = ROOT / 'artifacts/peers/bin'
FONT = ImageFont.truetype('DejaVuSans.ttf', 15)
AVIF_SPEED = 5  # The stronger of the two in docs/benchmarks.md.
YCOCG_TO_RGB = np.array([[1, 1, 1] / np.sqrt(3), [1, 0, -1] / np.sqrt(2), [1, -2, 1] / np.sqrt(6)])


def run(*command):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout


def smallest_at_least(size, settings, encode, file):
    """Leaves in `file` the smallest result of at least `size` bytes. The settings go from large files to small."""
    low, high = 0, len(settings) - 1
    while low < high:
        middle = (low + high + 1) // 2
        encode(settings[middle])
        low, high = (middle, high) if file.stat().st_size >= size else (low, middle - 1)
    encode(settings[low])


def versions(omk, source, bits_per_pixel, folder):
    """The picture from each codec. omk gets no more bytes than the smaller of the two others."""
    size = int(math.prod(Image.open(source).size) * bits_per_pixel / 8)
    avif, jxl, ours = folder / 'a.avif', folder / 'a.jxl', folder / 'a.omk'
    encode_avif = lambda q: run(PEERS / 'avif', 'encode', source, avif, q, 'iq', AVIF_SPEED)
    smallest_at_least(size, range(100, -1, -1), encode_avif, avif)
    size = avif.stat().st_size
    smallest_at_least(size, np.arange(0.5, 20, 0.05), lambda d: run(PEERS / 'jxl', 'encode', source, jxl, f'{d:.2f}'), jxl)
    run(omk, 'encode', source, ours, '--size', size)
    yield 'original', Image.open(source)
    for name, file, program in ('omk', ours, omk), ('AVIF', avif, PEERS / 'avif'), ('JPEG XL', jxl, PEERS / 'jxl'):
        run(program, 'decode', file, folder / 'back.ppm')
        score = json.loads(run(omk, 'compare', source, folder / 'back.ppm', '--json'))['ssimulacra2']
        yield f'{name}: {file.stat().st_size:,} B, score {score:.0f}', Image.open(folder / 'back.ppm').convert('RGB')


def comparison(omk, rows, side=88, zoom=3):
    cell, caption = side * zoom + 4, 24
    sheet = Image.new('RGB', (4 * cell - 4, len(rows) * (cell + caption)), 'white')
    with tempfile.TemporaryDirectory() as name:
        for row, (path, bits_per_pixel, x, y) in enumerate(rows):
            source = Path(name) / 'source.ppm'
            Image.fromarray(np.asarray(Image.open(path).convert('RGB'))).save(source)
            for column, (label, picture) in enumerate(versions(omk, source, bits_per_pixel, Path(name))):
                crop = picture.crop((x, y, x + side, y + side)).resize((side * zoom,) * 2, Image.NEAREST)
                sheet.paste(crop, (column * cell, row * (cell + caption) + caption))
                ImageDraw.Draw(sheet).text((column * cell + 2, row * (cell + caption) + 4), label, 'black', FONT)
    return sheet


def bases():
    """The bases of the built-in flats for 8×8 squares, read as docs/format-dictionary.md lays them out."""
    body = np.fromfile(ROOT / 'src/Codec/Dictionaries/full.omkd', np.int8)[20:]
    at, shapes = 0, []
    for _ in range(4):
        count, span, hidden = body[at:at + 12].view('<i4').tolist()
        shapes.append((span, hidden, body[at + 12:at + 12 + 8 * count].view('<i4').reshape(count, 2).tolist()))
        at += 12 + 8 * count
    span, hidden, sizes = shapes[0]
    up = lambda count, unit: -(-count // unit) * unit
    layer = lambda inputs, outputs: (8 + inputs) * outputs
    perceptron = lambda inputs, outputs: layer(inputs, hidden) + layer(hidden, hidden) + layer(hidden, up(outputs, 32))
    at += 2 * 1984 + perceptron(184, 43 + len(sizes)) + 16 * sum(len(shape[2]) for shape in shapes)
    at += perceptron(296, len(sizes) + 1) + 68 * (192 - span)
    for label, (dimension, rank) in enumerate(sizes):
        at += layer(128, up(rank, 16)) + layer(rank, span)
        stored = body[at:at + (dimension * span if label else 0)]
        yield stored.reshape(-1, dimension // 2, 32, 2).transpose(1, 3, 0, 2).reshape(-1, span) / 128 if label else np.eye(span)
        at += len(stored) + 68 * (dimension + 1)


def flats(rows=10, vectors=24, zoom=5):
    every = list(bases())
    labels = range(0, len(every), len(every) // rows)[:rows]
    rank = lambda p, v, u: (10, 27, 31)[p] * (math.isqrt(400 * (u * u + v * v)) + 7 * min(u, v) + 12)
    axes = sorted(np.ndindex(3, 8, 8), key=lambda axis: (rank(*axis), *axis))[:len(every[0])]
    wave = lambda f: np.cos(np.pi * (np.arange(8) + 0.5) * f / 8) * math.sqrt((2 if f else 1) / 8)
    blocks = np.array([np.multiply.outer(np.outer(wave(v), wave(u)), YCOCG_TO_RGB[p]) for p, v, u in axes])
    cell = 8 * zoom + 3
    sheet = Image.new('RGB', (vectors * cell - 3, len(labels) * cell - 3), 'white')
    for row, label in enumerate(labels):
        for column, block in enumerate(np.tensordot(every[label][:vectors], blocks, 1)):
            tile = Image.fromarray((128 + 127 * block / np.abs(block).max()).astype(np.uint8))
            sheet.paste(tile.resize((8 * zoom,) * 2, Image.NEAREST), (column * cell, row * cell))
    return sheet


if __name__ == '__main__':
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    run(ROOT / 'benchmarks/programs/install')
    images, plots = ROOT / 'images', ROOT / 'docs/plots'
    plots.mkdir(exist_ok=True)
    crops = [(images / 'astronaut.png', 0.3, 180, 70), (images / 'chelsea.png', 0.3, 130, 70)]
    comparison(sys.argv[1], crops).save(plots / 'comparison.png', optimize=True)
    flats().save(plots / 'flats.png', optimize=True)
