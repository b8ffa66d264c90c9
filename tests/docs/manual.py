"""The manual, read as pages of fenced blocks."""

import re
import shlex
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}

_BLOCK = re.compile(
    r"(?:Save\s+this\s+as\s+`(?P<file>[^`]+)`:\s+)?^```(?P<language>\w*)\n(?P<text>.*?)^```"
    r"(?:\s+```output\n(?P<output>.*?)^```)?",
    re.DOTALL | re.MULTILINE,
)


@dataclass(frozen=True)
class Command:
    text: str
    output: str | None = None  # what the page says that it prints


@dataclass(frozen=True)
class Block:
    page: str
    language: str
    text: str
    file: str | None  # the name that the page says to save it under
    output: str | None  # the `output` block that follows it

    @property
    def is_shell(self):
        untagged = not self.language and self.text.startswith(("$ ", "shiftwright ", "curl "))
        return untagged or self.language in ("sh", "console")

    @property
    def commands(self):
        """Where commands follow a `$`, the other lines are what they print."""
        prompt = "$ " if self.text.startswith("$ ") else ""
        found = []
        for line in self.text.splitlines(keepends=True) if self.is_shell else ():
            if found and _is_unfinished(found[-1][0]):
                found[-1][0] += line
            elif not line.startswith(prompt):
                found[-1][1] += line
            elif line.strip():
                found.append([line.removeprefix(prompt), ""])
        return [Command(text.strip(), output or _quoted_in_comment(text)) for text, output in found]


def blocks(page):
    return [Block(page, **found.groupdict()) for found in _BLOCK.finditer(PAGES[page].read_text())]


def every_block():
    return [block for page in PAGES for block in blocks(page)]


def shows(output, printed):
    """Whether that is what was printed. `...` stands for any text, and spaces are not counted."""
    parts = (re.escape(" ".join(part.split())) for part in output.split("..."))
    return re.fullmatch(".*".join(parts), " ".join(printed.split())) is not None


def _is_unfinished(command):
    try:
        shlex.split(command, comments=True)
    except ValueError:  # a quote is still open
        return True
    return command.endswith("\\\n")


def _quoted_in_comment(command):
    quoted = re.search(r'\s# "(.*)"$', command)
    return quoted and f"...{quoted[1]}..."
