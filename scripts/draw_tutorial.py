#!/usr/bin/python3
"""Draws the tutorial's pictures into docs/images, by running those of its own blocks that write one."""
import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image  # comes with Matplotlib

ROOT = Path(__file__).resolve().parents[1]
WIDEST, COLOURS = 1000, 128  # pixels; enough for lines and text


def draw(program: Path, folder: Path) -> None:
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
    environment = os.environ | {"PATH": f"{program.parent}:{os.environ['PATH']}", "MPLBACKEND": "agg",
                                "PYTHONPATH": str(program.parent / "python")}
    (folder / "examples").symlink_to(ROOT / "examples")
    for language, command in ("sh", ["bash", "-ec"]), ("python", [sys.executable, "-c"]):
        code = "".join(text for kind, text in blocks if kind == language and ".png" in text)
        subprocess.run([*command, code], cwd=folder, env=environment, stdout=subprocess.DEVNULL, check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "pulsemill")
    parser.add_argument("--output", type=Path, default=ROOT / "docs" / "images")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        draw(arguments.program.resolve(), Path(folder))
        for path in Path(folder).glob("*.png"):
            picture = Image.open(path).convert("RGB")
            picture.thumbnail((WIDEST, WIDEST))
            picture.quantize(COLOURS).save(arguments.output / path.name, optimize=True)


if __name__ == "__main__":
    main()
