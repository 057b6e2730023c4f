#!/usr/bin/env python3
"""Has Pillow read the DDS files that a texelscope binary bakes, and checks its report of their error."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

# Each format's kind, its channels that count, and the least PSNR for an image this smooth.
FORMATS = {
    "bc1": ("color", 3, 33),
    "bc2": ("color", 3, 33),
    "bc3": ("color", 3, 33),
    "bc4": ("data", 1, 45),
    "bc5": ("data", 2, 45),
    "bc6h": ("data", 3, 35),
    "bc7": ("color", 3, 38),
    "r8": ("data", 1, 99),
    "rgb565": ("color", 3, 38),
    "rgba4": ("color", 3, 33),
    "rgba8": ("color", 3, 99),
}


def faults(binary, folder, width, height):
    y, x = np.mgrid[:height, :width]
    channels = [128 + 90 * np.sin(x / 17 + y / 23), 30 + 3 * y, 200 - x - y / 2]
    original = np.dstack(channels).round().astype("u1")
    Image.fromarray(original).save(folder / "in.png")
    for name, (kind, count, least) in FORMATS.items():
        file = folder / f"{name}.dds"
        command = [
            binary,
            "bake",
            "texture",
            folder / "in.png",
            "--format",
            name,
            "--kind",
            kind,
            "--output",
            file,
        ]
        said = subprocess.run(
            command, capture_output=True, text=True, check=True
        ).stdout
        read = np.asarray(Image.open(file).convert("RGB"), float)
        mean_square = ((read - original)[..., :count] ** 2).mean()
        psnr = 10 * np.log10(255**2 / mean_square) if mean_square else np.inf
        claimed = (
            float(found[1]) if (found := re.search(r"PSNR ([\d.]+)", said)) else np.inf
        )
        # Pillow rounds what it decodes down to bytes, which costs it most where the error is least.
        if psnr < least or not (min(claimed, psnr) > 49 or abs(claimed - psnr) < 1.5):
            yield f"{name} at {width}x{height}: Pillow finds {psnr:.1f} dB, and the bake says {claimed}"


def main():
    with tempfile.TemporaryDirectory() as folder:
        sizes = [(64, 64), (37, 22), (1, 3)]
        found = [
            fault
            for size in sizes
            for fault in faults(sys.argv[1], Path(folder), *size)
        ]
    print("\n".join(found) or f"{len(sizes) * len(FORMATS)} files agree")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
