"""Run the tutorial's commands, and write their output and the report's charts into it.

Usage: python docs/follow_tutorial.py. It needs the development packages, a POSIX shell and Chromium.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from itertools import groupby
from pathlib import Path

from playwright.sync_api import sync_playwright

DOCS = Path(__file__).resolve().parent
TUTORIAL = DOCS / "tutorial.md"
CONSOLE_BLOCK = re.compile(r"^```console\n(.*?)^```", re.M | re.S)
PROGRESS_LINE = re.compile(r"^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d plant: .*\n", re.M)
RUN_ID = re.compile(r"\d{8}T\d{6}Z")
CHARTS = {"tutorial-weibull.png": "Weibull", "tutorial-cost-curve.png": "Cost against"}
"""Each picture, and a word of its chart's heading."""


def output_of(command: str, folder: Path) -> str:
    """What a command prints, less what differs from one run to the next."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "COLUMNS": "120"}
    done = subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{command}\n{done.stdout}{done.stderr}")
    output = PROGRESS_LINE.sub("", done.stdout).replace(str(folder.resolve()), "...")
    return "".join(f"{line.rstrip()}\n" for line in RUN_ID.sub("<its start time>", output).splitlines())


def abridged(output: str, shown: str) -> str:
    """Where the page shows a line of dots, only the paragraphs whose first word begins a paragraph there too."""
    if not re.search(r"^\.\.\.$", shown, re.M):
        return output
    wanted = {paragraph.split()[0] for paragraph in shown.strip().split("\n\n")}
    kept = [each if each.split()[0] in wanted else "..." for each in output.strip().split("\n\n")]
    return "\n\n".join(paragraph for paragraph, _ in groupby(kept)) + "\n"


def follow(folder: Path) -> str:
    """Run every command of the tutorial in an empty folder, and return the page with their output."""
    shutil.copytree(DOCS.parent / "examples" / "tutorial", folder / "examples" / "tutorial")

    def with_output(block: re.Match[str]) -> str:
        steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block[1], re.M)
        texts = [f"$ {command}\n{abridged(output_of(command, folder), shown)}" for command, shown in steps]
        return "```console\n" + "".join(texts) + "```"

    return CONSOLE_BLOCK.sub(with_output, TUTORIAL.read_text(encoding="utf-8"))


def photograph(report: Path) -> None:
    """Save the pump seal's charts from a report."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 680, "height": 800})
        page.goto(report.as_uri())
        page.wait_for_selector("body[data-ready]")
        page.get_by_role("link", name="Pump seal").first.click()
        for name, heading in CHARTS.items():
            chart = page.locator("figure:visible", has=page.locator("h4", has_text=heading))
            chart.first.screenshot(path=DOCS / name)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        TUTORIAL.write_text(follow(Path(scratch)), encoding="utf-8")
        _first, with_costs, *_later = sorted(Path(scratch, "plant", "published", "runs").iterdir())
        photograph(with_costs / "report.html")
