"""Scrolling and filtering."""

from playwright.sync_api import expect
from reader import STUDY, assert_nothing_is_clipped, download, read_table


def test_a_table_scrolls_through_all_its_rows(open_report, tmp_path):
    page = open_report(*STUDY, "-out_proteins", "proteins.tsv")
    names = [row["protein"] for row in read_table(tmp_path / "proteins.tsv")]
    page.click("#show-explorer")
    rows, place = page.locator("#groups tbody button"), page.locator("#groups .place")
    page.hover("#groups tbody")
    page.mouse.wheel(0, 300)
    expect(place).to_have_text(f"11–22 of {len(names)}")
    expect(rows).to_contain_text(names[10:22])
    page.mouse.wheel(0, 100_000)
    expect(rows.last).to_contain_text(names[-1])
    expect(rows.last).to_be_in_viewport(ratio=1)
    rows.last.focus()
    for key, position in [("Home", 0), ("PageDown", 12), ("ArrowDown", 13), ("End", -1)]:
        page.keyboard.press(key)
        expect(page.locator(":focus")).to_contain_text(names[position])
    assert_nothing_is_clipped(page)


def test_columns_are_filtered(open_report, tmp_path):
    page = open_report(*STUDY, "-protein_fdr", "0.1", "-out_groups", "groups.tsv")
    groups = read_table(tmp_path / "groups.tsv")
    page.click("#show-explorer")
    for title, text, column, test in [
        ("q-value", "<= 0,01", "q_value", lambda q: float(q) <= 0.01),
        ("q-value", ">1%", "q_value", lambda q: float(q) > 0.01),
        ("Used peptides", "≥10", "peptides", lambda count: int(count) >= 10),
        ("Used peptides", "2..4", "peptides", lambda count: 2 <= int(count) <= 4),
        ("Unique", "1", "unique_peptides", lambda count: count == "1"),
        ("Coverage", "< 20", "coverage", lambda share: float(share) < 0.2),
        ("Protein", "sim001", "accessions", lambda names: "SIM001" in names),
    ]:
        expected = [row["accessions"] for row in groups if test(row[column])]
        field = page.locator("#groups").get_by_label(f"Filter by {title}")
        field.fill(text)
        hidden = len(groups) - len(expected)
        expect(page.locator("#groups .place")).to_contain_text(f"the filters hide {hidden}")
        assert [row["accessions"] for row in download(page, "groups")] == expected != []
        field.fill("")
        expect(page.locator("#groups .place")).not_to_contain_text("hide")
    page.locator("#groups").get_by_label("Filter by Unique").fill("many")
    expect(page.locator("#groups .place")).to_contain_text("A filter is not understood")
