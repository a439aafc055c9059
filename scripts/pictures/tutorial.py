"""The pictures of the tutorial and of a guide, from running their own blocks."""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image  # comes with Matplotlib

from . import ROOT

WIDEST, COLOURS = 1000, 128  # pixels; enough for lines and text


def run_blocks(page: str, mark: str, program: Path, folder: Path) -> None:
    """Those in which the pattern `mark` is found."""
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    environment = os.environ | {"PATH": f"{program.parent}:{os.environ['PATH']}", "MPLBACKEND": "agg",
                                "PYTHONPATH": str(program.parent / "python")}
    for language, command in ("sh", ["bash", "-ec"]), ("python", [sys.executable, "-c"]):
        code = "".join(text for kind, text in blocks if kind == language and re.search(mark, text))
        subprocess.run([*command, code], cwd=folder, env=environment, stdout=subprocess.DEVNULL, check=True)


def draw(output: Path, program: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "examples").symlink_to(ROOT / "examples")
        run_blocks("tutorial.md", ".png", program, Path(folder))
        run_blocks("guides/cuffless.md", "--subjects|.png", program, Path(folder))
        for path in Path(folder).glob("*.png"):
            picture = Image.open(path).convert("RGB")
            picture.thumbnail((WIDEST, WIDEST))
            picture.quantize(COLOURS).save(output / path.name, optimize=True)
