"""Run the demo plant on a Prefect server of its own, and take the README's pictures of the flow run and the report.

Usage: python docs/photograph_demo.py. It needs the development packages and Chromium.
"""

import io
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import httpx
from PIL import Image
from playwright.sync_api import Browser, sync_playwright

from wearout.flows.orchestration.environment import configure
from wearout.flows.orchestration.local_server import local_server

DOCS = Path(__file__).resolve().parent


def save(picture: bytes, name: str) -> None:
    """With a palette, which takes far fewer bytes."""
    image = Image.open(io.BytesIO(picture)).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1)
    image.save(DOCS / name, optimize=True)


def photograph_flow(browser: Browser, api: str) -> None:
    """The server's latest flow run: its heading and its graph. The log below them names the folder."""
    run = httpx.post(f"{api}/flow_runs/filter", json={"sort": "START_TIME_DESC"}, trust_env=False).json()[0]
    page = browser.new_page(viewport={"width": 1700, "height": 800}, device_scale_factor=1.5)
    page.goto(f"{api.removesuffix('/api')}/runs/flow-run/{run['id']}")
    page.get_by_role("button", name="Dismiss").click()
    options = page.get_by_label("Run Graph Options")
    options.click()
    page.get_by_text("Dependency grid").click()
    options.click()
    page.get_by_title("Recenter graph").click()
    page.wait_for_timeout(3000)  # The graph is a canvas, which gives no sign that it has come to rest.
    graph = page.locator("canvas").first.bounding_box()
    assert graph
    save(page.screenshot(clip={"x": 0, "y": 0, "width": 1700, "height": graph["y"] + graph["height"] + 12}), "flow.png")


def photograph_report(browser: Browser, report: Path) -> None:
    """The heading and the first row of cards."""
    page = browser.new_page(viewport={"width": 1280, "height": 800})
    page.goto(report.as_uri())
    page.wait_for_selector("body[data-ready]")
    card = page.locator(".card").first.bounding_box()
    assert card
    save(page.screenshot(clip={"x": 0, "y": 0, "width": 1280, "height": card["y"] + card["height"] + 8}), "report.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        configure(Path(scratch, "prefect"))
        with local_server(Path(scratch, "prefect"), port=0), sync_playwright() as playwright:
            subprocess.run([Path(sys.executable).with_name("wearout"), "demo"], cwd=scratch, check=True)
            chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            photograph_flow(chromium, os.environ["PREFECT_API_URL"])
            photograph_report(chromium, Path(scratch, "demo-site", "published", "current", "report.html"))
