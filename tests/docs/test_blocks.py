"""The shell and Python blocks of every page run as they are written. CONTRIBUTING.md has the rules."""
import re
import sys

import pytest

from support.manual import PAGES, blocks, name_of, prose

pytestmark = pytest.mark.long

# By its name, in a container, through the script, or as a cloud job's command; then the command, if any, and the rest.
CALL = re.compile(r'(?:(?:^|[ /])pulsemill |run pulsemill\.sif |scripts/run |"command": \[")'
                  r"([a-z]+|(?=--version|--help))(.*)")


def to_run(page, language):
    return [block.text for block in blocks(page) if block.language == language and not block.why_not_run]


@pytest.mark.parametrize("page", [page for page in PAGES if to_run(page, "sh") or to_run(page, "python")], ids=name_of)
def test_the_blocks_run(page, run_in_scratch, tmp_path):
    for block in blocks(page):
        if name := re.match(r"# (\S+\.(?:yaml|csv))\n", block.text):
            (tmp_path / name[1]).write_text(block.text)
    for text in to_run(page, "sh"):
        run_in_scratch("bash", "-euo", "pipefail", "-c", text)
    if python := to_run(page, "python"):
        run_in_scratch(sys.executable, "-c", "".join(python))


def test_no_block_escapes():
    """A block in another language, or one that is indented, would not be run."""
    assert {block.language for page in PAGES for block in blocks(page)} <= {"sh", "python", "yaml", "csv", "text"}
    escaped = re.compile(r"^(?: *```| {4,}(?:build/)?pulsemill | *<!-- not run).*", re.MULTILINE)
    assert [(name_of(page), line) for page in PAGES for line in escaped.findall(prose(page))] == []


def commands_in(page):
    """The command and the flags of each call of the program, in the blocks that are not run and in the text."""
    texts = [block.text.replace("\\\n", " ") for block in blocks(page) if block.why_not_run]
    lines = [line.partition(" #")[0] for text in texts for line in text.splitlines()]
    lines += [" ".join(span.split()) for span in re.findall(r"`([^`]+)`", prose(page))]
    return [(call[1], re.findall(r'(?<![^ "])--?[a-z][a-z-]*', call[2])) for call in map(CALL.search, lines) if call]


def test_the_commands_and_flags_that_are_not_run_exist(pulsemill):
    calls = [(name_of(page), *call) for page in PAGES for call in commands_in(page)]
    assert ("docs/guides/clusters.md", "merge", ["--require-complete", "-o"]) in calls
    helps = {"": pulsemill("--help").stdout}
    for command in re.findall(r"^  ([a-z]+)  ", helps[""], re.MULTILINE):
        helps[command] = pulsemill(command, "--help").stdout
    assert [(page, command) for page, command, _ in calls if command not in helps] == []
    assert [(page, command, flag) for page, command, flags in calls for flag in flags
            if not re.search(rf"^ {{2,10}}(-\w, *)?{flag}[, ]", helps[command], re.MULTILINE)] == []
