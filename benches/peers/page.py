"""Prints how long a report takes to open, and then to show a protein: page.py REPORT ACCESSION."""

import shutil
import sys
import time
from pathlib import Path

from playwright.sync_api import sync_playwright


def main(report: str, accession: str) -> None:
    address = Path(report).resolve().as_uri()
    requests: list[str] = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-quic"]
        )
        for _ in range(3):
            page = browser.new_page()
            page.on("request", lambda request: requests.append(request.url))
            start = time.perf_counter()
            page.goto(address, wait_until="commit")
            page.wait_for_function("() => document.querySelector('#search:enabled')")
            opened = time.perf_counter()
            page.fill("#search", accession)
            page.wait_for_function("() => document.querySelector('#fates li')")
            found = time.perf_counter()
            print(f"{opened - start:8.2f} s to open, {found - opened:.2f} s to find a protein")
            page.close()
    print(f"{sum(url != address for url in requests):8} requests beside the page itself")


if __name__ == "__main__":
    main(*sys.argv[1:])
