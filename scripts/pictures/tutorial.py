"""The tutorial's pictures, from running those of its own blocks that write one."""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image  # comes with Matplotlib

from . import ROOT

WIDEST, COLOURS = 1000, 128  # pixels; enough for lines and text


def run_blocks(program: Path, folder: Path) -> None:
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
    environment = os.environ | {"PATH": f"{program.parent}:{os.environ['PATH']}", "MPLBACKEND": "agg",
                                "PYTHONPATH": str(program.parent / "python")}
    (folder / "examples").symlink_to(ROOT / "examples")
    for language, command in ("sh", ["bash", "-ec"]), ("python", [sys.executable, "-c"]):
        code = "".join(text for kind, text in blocks if kind == language and ".png" in text)
        subprocess.run([*command, code], cwd=folder, env=environment, stdout=subprocess.DEVNULL, check=True)


def draw(output: Path, program: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        run_blocks(program, Path(folder))
        for path in Path(folder).glob("*.png"):
            picture = Image.open(path).convert("RGB")
            picture.thumbnail((WIDEST, WIDEST))
            picture.quantize(COLOURS).save(output / path.name, optimize=True)
