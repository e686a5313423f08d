#!/usr/bin/python3
"""Measures animations beside animated PNG, GIF and WebP. Needs NumPy, Pillow, DejaVu Sans Mono, gif2webp and img2webp."""
import argparse
import json
import resource
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont, ImageSequence

ROOT = Path(__file__).resolve().parents[2]
MILLISECONDS = 40


def photo(name: str) -> Image.Image:
    return Image.fromarray(np.asarray(Image.open(ROOT / "images" / f"{name}.png").convert("RGB")))


def patch() -> Iterator[Image.Image]:
    """A square of one photo that crosses another."""
    back, square = photo("coffee"), photo("astronaut").crop((180, 70, 276, 166))
    for frame in range(30):
        image = back.copy()
        image.paste(square, (20 + 15 * frame, 30 + 7 * frame))
        yield image


def ball() -> Iterator[Image.Image]:
    """A disc with a soft edge that turns as it goes, so that none of it can be copied."""
    back, square = photo("coffee"), photo("astronaut").crop((180, 70, 276, 166))
    mask = Image.new("L", (384, 384))
    ImageDraw.Draw(mask).ellipse((0, 0, 383, 383), fill=255)
    for frame in range(30):
        image = back.copy()
        turned = square.rotate(-12 * frame, Image.Resampling.BICUBIC)
        image.paste(turned, (20 + 15 * frame, 30 + 7 * frame), mask.resize(square.size, Image.Resampling.BOX))
        yield image


def pan() -> Iterator[Image.Image]:
    """A slow zoom into a photo, in which every pixel changes, as in a film."""
    back = photo("chelsea")
    for frame in range(12):
        box = (3.3 * frame, 2.2 * frame, back.width - 2.1 * frame, back.height - 1.4 * frame)
        yield back.resize((300, 200), Image.Resampling.LANCZOS, box)


def editor(scrolls: bool) -> Iterator[Image.Image]:
    """Typing in an editor under a moving pointer and a clock, and then perhaps scrolling."""
    font = ImageFont.truetype("DejaVuSansMono.ttf", 13)
    lines = [line for line in (ROOT / "LICENSE").read_text().splitlines() if line.strip()] * 8
    typed = "The quick brown fox jumps over the lazy dog, and back again."
    for frame in range(90 if scrolls else 60):
        image = Image.new("RGB", (800, 500), (250, 250, 250))
        draw, top = ImageDraw.Draw(image), 40 - 11 * max(frame - 59, 0)
        for number, line in enumerate(lines[:60]):
            text = typed[:frame] + "_" * (frame // 4 % 2) if number == 5 else line[number // 17:]
            draw.text((4, top + 18 * number), f"{number + 1:3}", font=font, fill=(130, 130, 130))
            draw.text((44, top + 18 * number), text, font=font, fill=(20, 20, 20) if number % 4 else (20, 80, 190))
        draw.rectangle((0, 0, 799, 27), fill=(45, 50, 60))
        draw.text((8, 6), f"File  Edit  View{' ' * 72}12:00:{frame // 10:02}", font=font, fill=(240, 240, 240))
        x, y = 700 - 5 * frame, 420 - 3 * frame
        draw.polygon([(x, y), (x, y + 16), (x + 4, y + 12), (x + 11, y + 12)], fill="white", outline="black")
        yield image


def in_one_palette(frames: Iterator[Image.Image]) -> list[Image.Image]:
    """As a screen recorder makes its GIF."""
    first = next(frames).quantize(255, dither=Image.Dither.NONE)
    return [first] + [frame.quantize(palette=first, dither=Image.Dither.NONE) for frame in frames]


def run(*words: str | Path) -> tuple[str, float]:
    """What a command prints, and its CPU time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(words, check=True, capture_output=True, text=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return output, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def frames_of(path: Path) -> list[tuple[bytes, int]]:
    with Image.open(path) as image:
        return [(frame.convert("RGB").tobytes(), round(frame.info["duration"])) for frame in ImageSequence.Iterator(image)]


def measure(name: str, frames: list[Image.Image], omk: str, peers: Path, folder: Path) -> str:
    is_gif = frames[0].mode == "P"
    source, webp, coded, back = (folder / end for end in ("a.gif" if is_gif else "a.png", "a.webp", "a.omk", "back.png"))
    frames[0].save(source, save_all=True, append_images=frames[1:], duration=MILLISECONDS, loop=0, optimize=not is_gif)
    if is_gif:
        _, peer_seconds = run(peers / "gif2webp", source, "-o", webp)
    else:
        stills = [folder / f"{index}.png" for index in range(len(frames))]
        for frame, still in zip(frames, stills):
            frame.save(still, compress_level=1)
        _, peer_seconds = run(peers / "img2webp", "-lossless", "-d", str(MILLISECONDS), *stills, "-o", webp)
    _, seconds = run(omk, "encode", source, coded, "--lossless")
    run(omk, "decode", coded, back)
    if frames_of(back) != frames_of(source):
        raise SystemExit(f"{name} does not come back exactly")
    size, source_size, webp_size = (path.stat().st_size for path in (coded, source, webp))
    lossy = json.loads(run(omk, "encode", source, coded, "--json")[0])
    psnr = "exact" if lossy["psnr"] is None else f"{lossy['psnr']:.1f} dB"
    return (f"| {name} | {frames[0].width}×{frames[0].height}, {len(frames)} | {'GIF' if is_gif else 'PNG'} {source_size:,} "
            f"| {webp_size:,} | {size:,} | {size / source_size:.2f} | {size / webp_size:.2f} | {seconds / peer_seconds:.1f} "
            f"| {lossy['bytes']:,}, {psnr} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("omk", help="the command")
    parser.add_argument("--peers", type=Path, default=ROOT / "artifacts/peers/bin", help="the folder of gif2webp and img2webp")
    arguments = parser.parse_args()
    scenes = {
        "a patch over a photo": lambda: list(patch()),
        "a turning ball over a photo": lambda: list(ball()),
        "a zoom": lambda: list(pan()),
        "typing": lambda: in_one_palette(editor(scrolls=False)),
        "typing and scrolling": lambda: in_one_palette(editor(scrolls=True)),
    }
    print("| scene | size, frames | source | WebP | omk | of the source | of WebP | time over WebP's | at quality 75 |")
    print("|---" * 9 + "|")
    for name, scene in scenes.items():
        with tempfile.TemporaryDirectory() as folder:
            print(measure(name, scene(), arguments.omk, arguments.peers, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
