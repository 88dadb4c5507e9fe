"""The report, used as a reader would use it."""

import base64
import json
import random
import re
import zlib

import pytest
from playwright.sync_api import expect
from reader import EXAMPLE, STUDY, download, read_table, search, write_study

PASTE = """(text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
}"""


def test_tables_are_searched_sorted_linked_and_downloaded(open_report, tmp_path):
    tables = ["-out_groups", "groups.tsv", "-out_psms", "psms.tsv", "-keep", "all"]
    page = open_report(*STUDY, "-complexes", EXAMPLE / "simulated.complexes.gmt", *tables)
    groups, psms = read_table(tmp_path / "groups.tsv"), read_table(tmp_path / "psms.tsv")
    reported = [row for row in groups if row["status"] == "reported"]
    expect(page.locator("#methods")).to_contain_text(f"{len(reported)} groups were reported at 1%")
    expect(page.locator(".figures b").first).to_have_text(str(len(reported)))

    page.click("#show-explorer")
    for _ in range(2):
        page.locator("#groups").get_by_role("button", name="Used PSMs").click()
    expected = sorted(reported, key=lambda row: -int(row["psms"]))
    assert [row["accessions"] for row in download(page, "groups")] == [
        row["accessions"] for row in expected
    ]
    page.locator("#groups tbody tr").nth(2).click()
    name = expected[2]["accessions"]
    expect(page.locator("#detail h2")).to_have_text(name)
    expect(page.locator("#detail h3")).to_contain_text(
        f"{100 * float(expected[2]['coverage']):.3g}%"
    )
    own, listed = (
        [row for row in psms if name in row["proteins"].split(";")],
        download(page, "psms"),
    )
    for column in ("spectrum", "peptidoform"):
        assert [row[column] for row in listed] == [row[column] for row in own]
    assert [float(row["pep"]) for row in listed] == pytest.approx(
        [float(row["pep"]) for row in own], rel=1e-6
    )

    helped = next(row for row in reported if row["complex"])
    search(page, helped["accessions"].lower(), f"{helped['accessions']} is reported")
    expect(page.locator("#partners")).to_contain_text(helped["partners"].replace(";", ", "))
    search(page, own[0]["peptide"], "Select a group")
    assert [row["peptide"] for row in download(page, "peptides")] == [own[0]["peptide"]]
    search(page, "no such thing", "no such thing: no accession, gene or description matches")


def test_a_search_says_what_it_has_found(open_report, tmp_path):
    psms = """AAAK,sp|P00001|ONE_HUMAN,1e-9 CCCK,sp|P00002|TWO_HUMAN,1e-9
        DDDK,sp|P00003|THREE_HUMAN,1e-9 EEEK,DECOY_sp|P00001|ONE_HUMAN,0.9"""
    fasta = ">sp|P00001|ONE_HUMAN Tubulin beta\nAAAK\n>sp|P00002|TWO_HUMAN Actin\nCCCK\n"
    page = open_report(*write_study(tmp_path, psms, fasta))
    nothing = "no accession, gene or description matches in the search results"
    for text, answers in [
        ("TP53", [f"TP53: {nothing}, and the input has no gene names."]),
        ("tubulin", ["1 protein. The input has no gene names.", "ONE_HUMAN is reported"]),
        ("P00002; P00001", ["sp|P00002|TWO_HUMAN is reported", "sp|P00001|ONE_HUMAN is reported"]),
        ("P00002-2", ["P00002-2: this isoform has no PSM", "sp|P00002|TWO_HUMAN is reported"]),
        ("P00001", ["sp|P00001|ONE_HUMAN is reported"]),
        (
            "P00003 P00009",
            ["sp|P00003|THREE_HUMAN is reported", "P00009: no protein in the search results"],
        ),
    ]:
        search(page, text, answers[0])
        expect(page.locator("#fates li")).to_have_count(len(answers))
        expect(page.locator("#fates li")).to_contain_text(answers)
    search(page, "TWO_H", "TWO_H: the input has no gene names, so ask")
    expect(page.locator("#fates li")).to_have_count(1)
    search(page, "TWO", "TWO_HUMAN is reported")
    expect(page.locator("#detail h2")).to_have_text("sp|P00002|TWO_HUMAN")


def test_the_page_counts_unique_peptides_as_the_table_of_proteins_does(open_report, tmp_path):
    page = open_report(*STUDY, "-out_proteins", "proteins.tsv")
    page.click("#show-explorer")
    counts = [
        [(row["peptides"], row["unique_peptides"]) for row in rows]
        for rows in (download(page, "groups"), read_table(tmp_path / "proteins.tsv"))
    ]
    assert counts[0] == counts[1]


@pytest.mark.parametrize("most_psms", ["100", "2"])
def test_the_graph_counts_peptides_as_the_table_does(open_report, tmp_path, most_psms):
    psms = """AAAK,P1;P2,1e-9 CCCK,P1,1e-8 DDDK,P1;P2,1e-7 EEEK,P1,1e-7 EEEK,P1,1e-6
        FFFK,P1;P2,0.9 GGGK,P2,0.9"""
    study = write_study(tmp_path, psms, ">P1\nAAAKCCCKDDDKEEEKFFFK\n>P2\nAAAKDDDKFFFKGGGK\n")
    page = open_report(*study, "-method", "occam", "-psm_pep", "0.5", "-report_psms", most_psms)
    search(page, "P1", "P1 is reported")
    assert [row["peptides"] for row in download(page, "groups")] == ["4"]
    shared, covered = ("2", "80%") if most_psms == "100" else ("≥ 1", "at least 40%")
    expect(page.locator(".graph")).to_contain_text("Reported · 4 used peptides")
    expect(page.locator(".graph")).to_contain_text(f"Subset · shares {shared} of 2 used peptides")
    expect(page.locator("#detail h3")).to_contain_text(f"Sequence coverage: {covered} of 20")


def test_coverage_has_every_place_of_a_peptide(open_report, tmp_path):
    sequence = "AIDKGGGGGALDKWWWWWCECECKWWWWAIDK"
    psms = "AIDK,P1;P2,1e-9 CEC,P1,1e-9 MMMK,P2,1e-9 GGGGG,P1,0.9"
    page = open_report(*write_study(tmp_path, psms, f">P1\n{sequence}\n>P2\nAIDKMMMK\n"))
    search(page, "P1", "P1 is reported")
    assert page.locator(".sequence .shared").all_text_contents() == ["AIDK", "ALDK", "AIDK"]
    assert page.locator(".sequence .unique").all_text_contents() == ["CECEC"]
    expect(page.locator("svg.coverage rect.shared")).to_have_count(3)
    expect(page.locator("#detail h3")).to_contain_text("53.1% of 32")


def test_only_groups_that_needed_a_complex_are_said_to_be_helped(open_report, tmp_path):
    complexes = ["-complexes", EXAMPLE / "simulated.complexes.gmt", "-protein_fdr", "0.07"]
    page = open_report(*STUDY, *complexes, "-out_groups", "groups.tsv")
    groups = read_table(tmp_path / "groups.tsv")
    carried = {row["accessions"]: row["complex"] for row in groups if row["via_partner"] == "1"}
    assert carried
    page.click("#show-explorer")
    listed = download(page, "groups")
    assert {row["accessions"]: row["complex"] for row in listed if row["complex"]} == carried
    for name, complex_name in carried.items():
        search(page, name, f"It is reported thanks to its partners in {complex_name}")
    strong = next(row for row in groups if row["complex"])
    search(page, strong["accessions"], f"Its partners in {strong['complex']} speak for it")
    expect(page.locator("#detail")).not_to_contain_text("thanks to")


def test_a_learned_score_shows_its_gain_and_weights(open_report, tmp_path):
    draw = random.Random(1)
    rows = ["SpecId\tLabel\tScanNr\t<b>up</b>\tdown\tPeptide\tProteins"]
    for scan in range(3000):
        peptide = "".join(draw.choices("ADEFGHNQSTV", k=9)) + "K"
        label, tag = (-1, "DECOY_") if scan % 4 == 0 else (1, "")
        shift = 2.5 * (scan % 4 > 1)
        up, down = draw.gauss(shift, 1), draw.gauss(-shift, 1)
        rows.append(f"{scan}\t{label}\t{scan}\t{up}\t{down}\t-.{peptide}.-\t{tag}P{scan}")
    (tmp_path / "a.pin").write_text("\n".join(rows) + "\n")
    page = open_report("-in", "a.pin", "-out_summary", "summary.json")
    accepted = json.loads((tmp_path / "summary.json").read_text())["within_fdr"]["psms"]
    assert f"accepts {accepted:,} PSMs" in page.inner_text(".gain")
    cells = page.locator(".weights td").all_inner_texts()
    weights = dict(zip(cells[::3], map(float, cells[1::3]), strict=True))
    assert weights["<b>up</b>"] > 0.1 and weights["down"] < -0.1
    assert "support vector machine" in page.inner_text("#methods")


def test_the_keyboard_is_enough(open_report):
    page = open_report(*STUDY)

    def press_on(selector):
        for _ in range(200):
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return page.keyboard.press("Enter")
            page.keyboard.press("Tab")
        pytest.fail(f"Tab does not reach {selector}")

    press_on("#show-explorer")
    press_on("#groups [data-key='row 4']")
    expect(page.locator("#groups tr[aria-current=true] button")).to_be_focused()
    press_on(".graph [data-key^=peptide]")
    expect(page.locator("#peptides tr[aria-current=true]")).to_have_count(1)
    page.set_viewport_size({"width": 380, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 380


def test_hostile_names_stay_text(open_report, tmp_path):
    names = ["</script><script>alert(1)</script>", "=1+cmd", "<b>bold</b>"]
    description = '=HYPERLINK("x") <img src=x onerror=alert(2)> <!-- data --> /* scripts */'
    rows = [f"PEPT{'ACD'[index]}K\t{name}\t1e-{9 - index}\n" for index, name in enumerate(names)]
    (tmp_path / "psms.tsv").write_text("peptide\tproteins\tpep\n" + "".join(rows))
    (tmp_path / "db.fasta").write_text(
        "".join(f">{name} {description}\nPEPTAKPEPTCKPEPTDK\n" for name in names)
    )
    page = open_report("-in", "psms.tsv", "-fasta", "db.fasta", "-runs", "<img src=y>")
    expect(page.locator("#overview")).to_contain_text("<img src=y>")
    page.click("#show-explorer")
    assert page.locator("#groups tbody button").all_text_contents() == names
    rows = download(page, "groups")
    assert [row["accessions"] for row in rows] == [names[0], "'" + names[1], names[2]]
    assert rows[0]["description"] == "'" + description
    search(page, names[0], f"{names[0]} is reported")
    expect(page.locator("#detail")).to_contain_text(description)
    expect(page.locator("img, #explorer b")).to_have_count(0)


def test_a_huge_component_shows_a_neighbourhood(open_report, tmp_path):
    hub = ";".join(f"P{number}" for number in range(3000))
    own = (
        f"{''.join('ACDEFGHKMN'[int(digit)] for digit in f'{number:06}')}K,P{number},1e-6\n"
        for number in range(3000)
    )
    (tmp_path / "psms.csv").write_text(f"peptide,proteins,pep\nWWWWK,{hub},1e-9\n{''.join(own)}")
    page = open_report("-in", "psms.csv", "-method", "occam", "-report_psms", "2500")
    expect(page.locator("#overview")).to_contain_text("2,500 PSMs, the best of 3,001")
    search(page, "P17", "P17 is reported")
    expect(page.locator(".graph")).to_contain_text("Groups and proteins: 10 of 3,000")


def test_a_search_takes_words_lists_and_modifications(open_report, tmp_path):
    psms = """AS[Phospho]AK,sp|P00001|ONE_HUMAN,1e-9 ASAK,sp|P00001|ONE_HUMAN,1e-8
        CCCK,sp|P00002|TWO_HUMAN,1e-9 DDDK,SIM3,1e-9 EEEK,DECOY_sp|P00001|ONE_HUMAN,0.1"""
    fasta = ">sp|P00001|ONE_HUMAN Tubulin beta GN=TUBB\nGGKASAK\n>sp|P00002|TWO_HUMAN Actin\nCCCK\n"
    page = open_report(*write_study(tmp_path, psms, fasta))
    search(page, "beta tubulin", "ONE_HUMAN is reported")
    expect(page.locator(".sequence mark")).to_have_attribute("title", "S5: Phospho")
    link = page.locator("#detail").get_by_role("link", name="UniProt")
    expect(link).to_have_attribute("href", "https://www.uniprot.org/uniprotkb/P00001/entry")
    search(page, "phospho", "1 peptide in this page")
    assert [row["peptidoform"] for row in download(page, "psms")] == ["AS[Phospho]AK"]
    search(page, "CCCK DDDK", "Of 2 names")
    assert [row["peptide"] for row in download(page, "peptides")] == ["CCCK", "DDDK"]

    search(page, "K.AS[Phospho]AK.-", "part of 1 peptide")
    search(page, "TUBB TUB CCC", "No protein in the search results is called TUB, CCC.")
    expect(page.locator("#groups tbody tr")).to_have_count(1)

    # Columns from a spreadsheet.
    page.fill("#search", "")
    page.evaluate(PASTE, "Actin\r\nTubulin beta\r\n")
    expect(page.locator("#tally")).to_have_text("Of 2 names, 2 are of reported proteins.")
    page.fill("#search", "")
    page.keyboard.insert_text("\r\n".join(["TUBB", "P00002", *(f"X{n}" for n in range(900))]))
    expect(page.locator("#tally")).to_contain_text("Of 902 names, 2 are of reported proteins.")
    expect(page.locator("#groups tbody tr")).to_have_count(2)
    search(page, "", "SIM3")
    page.get_by_label("Only reported").uncheck()
    expect(page.locator("#groups tbody tr")).to_have_count(4)
    assert page.locator("#groups tbody a").all_text_contents() == ["P00001", "P00002"]


def test_no_folder_of_the_user_is_in_the_page(open_report, tmp_path):
    private = tmp_path / "secret place"
    private.mkdir()
    rows = [
        f"/home/secret/raw/a_{n}_2_1\tC:\\secret\\a.raw\tAA{'CDE'[n]}K\tP{n}\t1e-9"
        for n in range(3)
    ]
    (private / "psms.tsv").write_text("\n".join(["spectrum\trun\tpeptide\tproteins\tpep", *rows]))
    (private / "db.fasta").write_text(">P0\nAACK\n>P1\nAADK\n")
    (private / "list.txt").write_text("P1\n")
    page = open_report(
        *["-in", private / "psms.tsv", "-fasta", "secret place/db.fasta"],
        *["-contaminants", private / "list.txt", "-out_groups", private / "groups.tsv"],
    )
    expect(page.locator(".warnings")).to_contain_text("no decoys in psms.tsv")
    expect(page.locator("#methods")).to_contain_text("searched against db.fasta")
    blocks = re.findall(r'data-kind="json">(.*?)<', (tmp_path / "report.html").read_text())
    texts = "".join(zlib.decompress(base64.b64decode(block)).decode() for block in blocks)
    assert "a_1_2_" in texts
    assert "secret" not in texts and tmp_path.name not in texts
