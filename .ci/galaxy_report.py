"""Opens a report in a running Galaxy, as a user does: galaxy_report.py DATASET_URL API_KEY"""

import shutil
import sys

from playwright.sync_api import expect, sync_playwright


def main(url: str, key: str) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(extra_http_headers={"x-api-key": key})
        page.goto(url)
        page.click("#show-explorer")
        expect(page.locator("#groups tbody button").first).to_contain_text("ALPHA")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
