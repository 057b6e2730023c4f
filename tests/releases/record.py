"""Records what a release promised: its commands, their output, and the files that it stored.

    record.py BINARY SOURCE_FOLDER tests/releases/COMMIT

tests/program/releases.rs holds every later version to the record, so a record is never made again.
"""

import json
import math
import os
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import zipfile
import zlib
from pathlib import Path

SIZE = "--size 96x64 --software"
SWEEP = "--sweep objects.ball.sampler.mag=nearest,linear"
SCENE = """version = 1
camera.position = [0, 1.5, 4]
output.samples = 4
shadows.method = "map"
lights.sun.direction = [-0.3, -1, -0.5]
objects.ball.mesh = "ball.obj"
objects.floor = { position = [0, -1, 0], rotation = [-90, 0, 0], scale = [3, 3, 3], material.color_map = "tiles.png" }
"""

# A release that lacks a line's command is not asked. The second word is the scene that shows what was stored.
RUNS = [
    (f"render scene.toml --output out/picture.png {SIZE}", "scene.toml"),
    (
        f"render scene.toml --output out/levels.exr --view lod --set camera.fov=30 {SIZE}",
        None,
    ),
    (
        f"bench scene.toml --frames 3 --orbit --baseline {SWEEP} --json --csv out/frames.csv {SIZE}",
        None,
    ),
    (
        f"bench scene.toml --frames 3 --csv out/mangohud.csv --csv-format mangohud {SIZE}",
        None,
    ),
    (
        f"bench scene.toml --frames 3 --csv out/presentmon.csv --csv-format presentmon {SIZE}",
        None,
    ),
    (f"compare scene.toml --json --output out/error.png {SIZE}", None),
    (f"compare scene.toml --against camera.fov=30 {SWEEP} --json {SIZE}", None),
    ("bake atlas ball.obj --output out/atlas.obj", "out/atlas.obj"),
    (
        "bake normals ball.obj --triangles 40 --resolution 64 --output out/normals",
        "out/normals/scene.toml",
    ),
    (
        "bake lightmap scene.toml --resolution 32 --samples 8 --output out/light",
        "out/light/scene.toml",
    ),
    (
        "bake environment builtin:letters --layout cube --face-size 16 --output out/cube",
        "out/cube",
    ),
    (
        "bake environment builtin:letters --layout healpix --face-size 16 --output out/healpix.png",
        "out/healpix.png",
    ),
    ("bake texture tiles.png --format bc1 --output out/tiles.dds", "out/tiles.dds"),
    ("bake texture tiles.png --format bc7 --output out/tiles.ktx2", "out/tiles.ktx2"),
    ("info ball.obj --json --software", None),
    ("pack scene.toml --output out/pack.zip", "out/pack.zip"),
    ("pack scene.toml --output out/pack", "out/pack/scene.toml"),
    (
        f"advise scene.toml --max-error 0.1 --output out/advised --json {SIZE}",
        "out/advised/scene.toml",
    ),
]


def png(side, texel):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data))
            + kind
            + data
            + struct.pack(">I", zlib.crc32(kind + data))
        )

    rows = b"".join(
        b"\0" + b"".join(bytes(texel(x, y)) for x in range(side)) for y in range(side)
    )
    header = struct.pack(">IIBBBBB", side, side, 8, 2, 0, 0, 0)
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", header)
        + chunk(b"IDAT", zlib.compress(rows))
        + chunk(b"IEND", b"")
    )


def ball(rings=8, spokes=12):
    lines = ["mtllib ball.mtl", "usemtl tiles"]
    for ring in range(rings + 1):
        for spoke in range(spokes + 1):
            down, turn = math.pi * ring / rings, math.tau * spoke / spokes
            point = [
                math.sin(down) * math.sin(turn),
                math.cos(down),
                math.sin(down) * math.cos(turn),
            ]
            place = " ".join(f"{round(value, 4) + 0:.4f}" for value in point)
            lines += [
                f"v {place}",
                f"vn {place}",
                f"vt {spoke / spokes:.4f} {1 - ring / rings:.4f}",
            ]
    for first in (
        ring * (spokes + 1) + spoke + 1
        for ring in range(rings)
        for spoke in range(spokes)
    ):
        corners = [first, first + spokes + 1, first + spokes + 2, first + 1]
        lines.append(
            "f " + " ".join(f"{corner}/{corner}/{corner}" for corner in corners)
        )
    return "\n".join(lines) + "\n"


def write_inputs(folder):
    (folder / "tiles.png").write_bytes(
        png(64, lambda x, y: (4 * x, 4 * y, 220 * ((x // 16 + y // 16) % 2)))
    )
    (folder / "ball.obj").write_text(ball())
    (folder / "ball.mtl").write_text("newmtl tiles\nKd 1 1 1\nmap_Kd tiles.png\n")
    (folder / "scene.toml").write_text(SCENE)
    (folder / "out").mkdir()


def files_in(folder):
    return sorted(
        path.relative_to(folder).as_posix()
        for path in folder.rglob("*")
        if path.is_file()
    )


def archive(folder, file):
    with zipfile.ZipFile(file, "w") as zipped:
        for name in files_in(folder):
            zipped.writestr(
                zipfile.ZipInfo(name),
                (folder / name).read_bytes(),
                zipfile.ZIP_DEFLATED,
                9,
            )


def words_of_help(run, command=""):
    """For each command, its flags and the values that they list."""
    text = run(f"{command} --help")
    listed = re.findall(r"\[possible values: (.*?)\]", text, re.DOTALL)
    values = re.findall(r"[\w-]+", " ".join(listed)) + re.findall(
        r"^ +- ([\w-]+):", text, re.MULTILINE
    )
    flags = re.findall(r"^ +(?:(-\w), )?(--[\w-]+)", text, re.MULTILINE)
    found = {
        command: sorted({*values, *(flag for pair in flags for flag in pair if flag)})
    }
    section = re.search(r"^Commands:\n((?:.+\n)+)", text, re.MULTILINE)
    for name in re.findall(r"^  (\w+)", section[1] if section else "", re.MULTILINE):
        if name != "help":
            found |= words_of_help(run, f"{command} {name}".strip())
    return found


def record(binary, source, output, folder):
    def run(arguments):
        environment = {**os.environ, "TEXELSCOPE_CACHE": ""}
        command = [binary, *arguments.split()]
        return subprocess.run(
            command,
            cwd=folder,
            env=environment,
            check=True,
            stdout=subprocess.PIPE,
            text=True,
        ).stdout

    write_inputs(folder)
    commands = words_of_help(run)
    runs, pictures = [], {}
    for arguments, shown in RUNS:
        if (
            " ".join(arguments.split()[: 2 if arguments.startswith("bake") else 1])
            not in commands
        ):
            continue
        before = files_in(folder)
        printed = run(arguments)
        written = [name for name in files_in(folder) if name not in before]
        runs.append(
            {
                "arguments": arguments,
                "json": json.loads(printed) if "--json" in arguments else None,
                "files": written,
            }
        )
        if shown:
            pictures[shown] = f"shown-{len(pictures)}.png"
            run(f"render {shown} --output {pictures[shown]} {SIZE}")

    run(f"render scene.toml --output out/picture.png --shaders shaders {SIZE}")
    archive(folder / "shaders", output / "shaders.zip")
    shutil.rmtree(folder / "shaders")
    shutil.copytree(
        source / "assets/lessons",
        folder / "lessons",
        ignore=shutil.ignore_patterns("*.jpg", "*.png"),
    )
    shutil.copy(source / "tests/fixtures/every-key-v1.toml", folder)
    promised = {
        "commands": commands,
        "lessons": [line.split()[0] for line in run("list").splitlines()],
        "runs": runs,
        "pictures": pictures,
    }
    (folder / "promised.json").write_text(json.dumps(promised, indent=1))
    archive(folder, output / "stored.zip")


if __name__ == "__main__":
    binary, source, output = (Path(argument).resolve() for argument in sys.argv[1:])
    output.mkdir()
    with tempfile.TemporaryDirectory() as folder:
        record(binary, source, output, Path(folder))
