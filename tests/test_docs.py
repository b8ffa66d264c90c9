"""The manual's links lead somewhere, and its commands and code run."""

import re
import shlex
from pathlib import Path

import click
import pytest

from shiftwright.cli.main import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def commands(page):
    lines = (line.removeprefix("$ ") for block in blocks(page, r"\w*") for line in block.splitlines())
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("shiftwright ")]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


@each_page
def test_commands_and_their_options_exist(page):
    for words in commands(page):
        command, context = main, click.Context(main)
        while isinstance(command, click.Group):
            command = command.get_command(context, words.pop(0))
            assert command, page
        known = {option for param in command.params for option in param.opts + param.secondary_opts}
        assert {word.strip("[]") for word in words if word.lstrip("[").startswith("--")} <= known


@pytest.mark.parametrize("name", ["first-schedule", "problem-format", "decisions"])
def test_a_page_can_be_followed_word_for_word(name, stack, tmp_path, monkeypatch):
    page = ROOT / "docs" / f"{name}.md"
    monkeypatch.chdir(tmp_path)
    for file, text in re.findall(r"Save this as `(.*?)`:\s+```json\n(.*?)```", page.read_text(), re.DOTALL):
        Path(file).write_text(text)
    assert commands(page)
    for words in commands(page):
        kept = words.index(">") if ">" in words else len(words)
        done = stack.run(*words[:kept])
        assert done.returncode == ("no-schedule" in words), done.stderr
        for file in words[kept + 1 :]:
            Path(file).write_text(done.stdout)


@pytest.mark.parametrize(("name", "printed"), [("architecture", "did you mean roster?"), ("api", "23\n")])
def test_python_examples_run(name, printed, stack, capsys):
    (code,) = blocks(ROOT / "docs" / f"{name}.md", "python")
    exec(code.replace("http://127.0.0.1:8000", stack.url), {})
    assert printed in capsys.readouterr().out.replace("23.0", "23")
