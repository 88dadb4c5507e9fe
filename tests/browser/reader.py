"""What a reader of the report does, and the studies that several tests share."""

import csv
from pathlib import Path

from playwright.sync_api import expect

EXAMPLE = Path(__file__).parents[2] / "workflows" / "example"
STUDY = ["-in", *EXAMPLE.glob("*.tsv"), "-fasta", EXAMPLE / "simulated.fasta"]


def read_table(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def download(page, table):
    with page.expect_download() as started:
        page.locator(f"#{table}").get_by_role("button", name="Download").click()
    return read_table(started.value.path())


def search(page, text, expected):
    page.fill("#search", text)
    expect(page.locator("#explorer")).to_contain_text(expected)
    expect(page.locator("#explorer")).to_be_visible()


def write_study(folder, psms, fasta):
    (folder / "psms.csv").write_text("peptide,proteins,pep\n" + "\n".join(psms.split()) + "\n")
    (folder / "db.fasta").write_text(fasta)
    return ["-in", "psms.csv", "-fasta", "db.fasta", "-protein_fdr", "0.5"]


# Text that runs out of its cell, box or chart. A box that scrolls hides nothing.
CLIPPED = """() => {
  const faults = document.documentElement.scrollWidth > innerWidth ? ["the page"] : [];
  for (const node of document.querySelectorAll("td, th, section, dd, li, .window")) {
    const isWide = node.scrollWidth > node.clientWidth + 1;
    const mayScroll = node.matches(".window") && innerWidth < 1000;
    if (isWide && !mayScroll) faults.push(node.textContent.slice(0, 60));
  }
  for (const table of document.querySelectorAll(".selectable")) {
    if (table.offsetHeight > table.closest(".window").clientHeight) faults.push("rows");
  }
  for (const text of document.querySelectorAll("svg text")) {
    const [own, box] = [text, text.closest("svg")].map((node) => node.getBoundingClientRect());
    const overhang = [box.left - own.left, own.right - box.right, own.bottom - box.bottom];
    if (Math.max(box.top - own.top - 1, ...overhang) > 1) faults.push(text.textContent);
  }
  return faults;
}"""


def assert_nothing_is_clipped(page):
    for width in (1366, 380):
        page.set_viewport_size({"width": width, "height": 768})
        for view in ("overview", "runs", "explorer"):
            page.click(f"#show-{view}")
            page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
            faults = page.evaluate(CLIPPED)
            assert faults == [], (width, view, faults)
