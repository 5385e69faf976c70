#!/usr/bin/python3
"""Draws the images that the texture scenes use, into scenes/textures/images."""
from pathlib import Path

import numpy as np
import numpy.typing as npt
from PIL import Image, ImageDraw

FOLDER = Path(__file__).resolve().parents[2] / "scenes/textures/images"
Array = npt.NDArray[np.float64]


def save(name: str, levels: Array) -> None:
    Image.fromarray(np.round(np.clip(levels, 0, 1) * 255).astype(np.uint8)).save(FOLDER / name, quality=88)


def grain(random: np.random.Generator, side: int, falloff: float) -> Array:
    """Noise that tiles, with a standard deviation of 1."""
    frequencies = np.fft.fftfreq(side, 1 / side)
    radius = np.maximum(np.hypot(frequencies[:, None], frequencies[None, :]), 1)
    noise = np.fft.ifft2(np.fft.fft2(random.normal(size=(side, side))) / radius ** falloff).real
    return np.asarray((noise - noise.mean()) / noise.std(), dtype=np.float64)


def pebbles(side: int = 512) -> None:
    """Stones on sand, which tile, and their normal map."""
    random = np.random.default_rng(7)
    y, x = np.mgrid[:side, :side] / side
    x, y = x + 0.004 * grain(random, side, 2), y + 0.004 * grain(random, side, 2)
    height = 0.0003 * grain(random, side, 0.8)
    color = np.tile([0.42, 0.36, 0.27], (side, side, 1))
    tints = np.array([[0.62, 0.6, 0.58], [0.45, 0.47, 0.5], [0.72, 0.62, 0.5], [0.66, 0.46, 0.36], [0.85, 0.82, 0.76]])
    for radius in 0.012 + 0.06 * random.random(420) ** 5:
        across, down = (x - random.random() + 0.5) % 1 - 0.5, (y - random.random() + 0.5) % 1 - 0.5
        turned = (across + 1j * down) * np.exp(1j * random.uniform(0, np.pi))
        dome = 0.6 * np.sqrt(np.maximum(radius ** 2 - turned.real ** 2 - 1.8 * turned.imag ** 2, 0))
        on_top = (dome > 0) & (dome > height)
        height[on_top] = dome[on_top]
        color[on_top] = tints[random.integers(len(tints))] * random.uniform(0.8, 1.1)
    right, up = ((np.roll(height, -1, 1) - np.roll(height, 1, 1)), (np.roll(height, 1, 0) - np.roll(height, -1, 0)))
    normal = np.stack([-right, -up, np.full_like(height, 2 / side)], -1)
    normal /= np.linalg.norm(normal, axis=-1, keepdims=True)
    save("pebbles.jpg", color * ((0.55 + 0.5 * normal[..., 2]) * (1 + 0.09 * grain(random, side, 0.7)))[..., None])
    save("pebbles_normal.jpg", (0.5 + 0.5 * normal).reshape(side // 2, 2, side // 2, 2, 3).mean((1, 3)))


def card() -> None:
    """Shows any mirroring or turning: an F, with red growing to the right and green upward."""
    v, u = (np.mgrid[:8, :8] + 0.5) / 8
    squares = np.stack([0.25 + 0.7 * u, 0.95 - 0.7 * v, 0.55 + 0.25 * (np.indices((8, 8)).sum(0) % 2)], -1)
    for row, line in enumerate(["####", "#", "###", "#", "#", "#"]):
        squares[row + 1, 2:2 + len(line)] = 0.08
    save("card.png", squares)


def leaf(side: int = 128) -> None:
    """Its transparent texels are black, which would show as a fringe if they were filtered in."""
    picture = Image.new("RGBA", (side, side))
    along = np.linspace(0, 1, 40)
    half = 0.3 * np.sin(np.pi * along ** 1.4)
    outline = [(0.5 + w, 0.06 + 0.84 * t) for w, t in zip([*half, *-half[::-1]], [*along, *along[::-1]])]
    draw = ImageDraw.Draw(picture)
    draw.polygon([(side * x, side * y) for x, y in outline], fill=(245, 170, 50, 255))
    draw.line([side / 2, side * 0.15, side / 2, side * 0.98], fill=(200, 90, 30, 255), width=3)
    picture.save(FOLDER / "leaf.png")


if __name__ == "__main__":
    pebbles()
    card()
    leaf()
