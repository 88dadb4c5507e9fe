"""Opens reports in Chromium. The tools must be on PATH."""

import shutil
import subprocess

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        path = shutil.which("chromium")
        assert path, "chromium is not on PATH"
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"])


@pytest.fixture
def open_report(browser, tmp_path):
    """Runs Protea and opens its report. Any console message or request fails the test."""
    page = browser.new_page()
    page.set_default_timeout(20_000)
    report = tmp_path / "report.html"
    complaints, requests = [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("dialog", lambda dialog: complaints.append(dialog.message))
    page.on("request", lambda request: requests.append(request.url))

    def run(*arguments):
        subprocess.run(["Protea", "-out_report", report, *arguments], cwd=tmp_path, check=True)
        page.goto(report.as_uri())
        page.wait_for_selector("#overview section")
        return page

    yield run
    page.close()
    assert complaints == []
    assert set(requests) == {report.as_uri()}
