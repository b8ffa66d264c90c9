"""Take the README's two pictures of the dashboard, from a real service and Chromium.

python -m benchmarks.screenshots
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from shiftwright import examples
from tests.stack import Stack

IMAGES = Path(__file__).parents[1] / "docs" / "images"
WIDTH, MARGIN = 1440, 16


def capped_sweep() -> dict:
    """A hiring cap makes the hardest corner of the sweep infeasible."""
    problem = examples.read("hierarchy-sweep")["problem"]
    sweep = {"days_off": [1, 2, 3, 4], "demand_scale": {"from": 0.8, "to": 1.9, "step": 0.1}}
    for kind, grade in zip(problem["worker_types"], ("senior", "skilled", "junior"), strict=True):
        kind |= {"id": grade, "cost": kind["cost"] * 100, "max": 20}
    return {"name": "Three grades of worker, at most 20 of each", "problem": problem, "sweep": sweep}


def finished(stack: Stack, collection: str, document: dict) -> str:
    work_id = stack.http.post(f"/v1/{collection}", json=document).raise_for_status().json()["id"]
    assert stack.http.get(f"/v1/{collection}/{work_id}?wait=120").json()["state"] == "done"
    return f"{stack.url}/{collection}/{work_id}"


def main() -> None:
    if not (chromium := shutil.which(os.environ.get("CHROMIUM", "chromium"))):
        sys.exit("Install Chromium, or set CHROMIUM to its path.")
    with (
        tempfile.TemporaryDirectory() as folder,
        Stack(Path(folder)) as stack,
        sync_playwright() as playwright,
    ):
        stack.start("up")
        pictures = (
            ("roster.png", finished(stack, "jobs", examples.read("bank-it")), "#schedule", "light"),
            ("sweep.png", finished(stack, "batches", capped_sweep()), "#plots", "dark"),
        )
        browser = playwright.chromium.launch(executable_path=chromium)
        for name, address, last_card, scheme in pictures:
            viewport = {"width": WIDTH, "height": 1200}
            page = browser.new_page(viewport=viewport, device_scale_factor=1.5, color_scheme=scheme)
            page.goto(address)
            card = page.locator(last_card).bounding_box()
            height = card["y"] + card["height"] + MARGIN - 1
            page.screenshot(path=IMAGES / name, clip={"x": 0, "y": 0, "width": WIDTH, "height": height})
            print(IMAGES / name)


if __name__ == "__main__":
    main()
