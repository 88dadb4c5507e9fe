"""The figures by run, against the tables."""

import random
import re
import statistics
from collections import Counter, defaultdict

import pytest
from playwright.sync_api import expect
from pyteomics import mass
from reader import assert_nothing_is_clipped, download, read_table, search

# What is wrong with some runs, and the words by which the page has to say so.
SPOILED = {
    1: "number of accepted PSMs",
    77: "median mass error",
    200: "share of missed cleavages",
    333: "share of contaminants",
    420: "share with Oxidation",
    499: "share of charge 2",
}


def write_runs(folder, runs):
    draw = random.Random(runs)
    peptides = ["".join(draw.choices("ADEFGHNQSTV", k=draw.randint(6, 20))) for _ in range(3000)]
    rows = ["run\tspectrum\tpeptide\tproteins\tcharge\tmz\tpep"]
    for run in range(runs):
        for scan in range(draw.randint(200, 260)):
            is_right = draw.random() < (0.1 if run == 1 else 0.8)
            number = int(3000 * draw.random() ** 2)
            protein = f"P{number // 5}" if is_right or scan % 2 else f"DECOY_P{number // 5}"
            peptide = peptides[number] if is_right else "W" + peptides[number] + "YL"[scan % 2]
            if is_right and draw.random() < (0.4 if run == 333 else 0.03):
                protein, peptide = "CON__P02769", "YYY"
            peptide += "RAK" if draw.random() < (0.5 if run == 200 else 0.1) else "KPK"
            is_oxidised = draw.random() < (0.6 if run == 420 else 0.1)
            charge = 2 + (draw.random() < (0.8 if run == 499 else 0.3))
            mz = mass.fast_mass("M" + peptide, charge=charge) + is_oxidised * 15.994915 / charge
            mz *= 1 + draw.gauss(6 if run == 77 else 0.5, 1) / 1e6
            peptide = ("M[Oxidation]" if is_oxidised else "M") + peptide
            pep = 10 ** -draw.uniform(3, 9) if is_right else draw.uniform(0.6, 1)
            name = f"/raw/20240131_QE2_cohort_plasma_sample_{run}.raw"
            rows.append(f"{name}\t{scan}\t{peptide}\t{protein}\t{charge}\t{mz}\t{pep}")
    (folder / "study.tsv").write_text("\n".join(rows) + "\n")
    tables = [
        "-out_proteins",
        "proteins.tsv",
        "-out_psms",
        "psms.tsv",
        "-out_peptides",
        "peptides.tsv",
    ]
    return ["-in", "study.tsv", "-table_fdr", "0.01", *tables]


def mass_error(psm):
    charge, oxidised = int(psm["charge"]), "Oxidation" in psm["modifications"]
    mz = mass.fast_mass(psm["peptide"], charge=charge) + oxidised * 15.994915 / charge
    return 1e6 * (float(psm["mz"]) - mz) / mz


def assert_agrees(figures, psms, peptides, proteins):
    charges = Counter(psm["charge"] for psm in psms)
    missed = [psm for psm in psms if re.search("[KR][^P]", psm["peptide"])]
    expected = {
        "psms": len(psms),
        "peptides": len({psm["peptide"] for psm in psms} & peptides),
        "groups": sum(row[f"spectra:{figures['run']}"] != "0" for row in proteins),
        "charge_2": charges["2"],
        "charge_3": charges["3"],
        "median_length": statistics.median_high(len(psm["peptide"]) for psm in psms),
        "missed_cleavage_share": len(missed) / len(psms),
        "contaminant_share": sum(psm["contaminant"] == "1" for psm in psms) / len(psms),
        "modified:Oxidation": sum("Oxidation" in psm["modifications"] for psm in psms),
    }
    assert {name: float(figures[name]) for name in expected} == pytest.approx(expected, rel=1e-5)
    error = statistics.median_high(map(mass_error, psms))
    assert float(figures["median_mass_error_ppm"]) == pytest.approx(error, abs=0.02)


@pytest.mark.parametrize("count", [1, 3, 500])
def test_the_figures_agree_with_the_tables_and_show_the_spoiled_runs(open_report, tmp_path, count):
    page = open_report(*write_runs(tmp_path, count))
    proteins, psms = read_table(tmp_path / "proteins.tsv"), defaultdict(list)
    for psm in read_table(tmp_path / "psms.tsv"):
        psms[psm["run"]].append(psm)
    peptides = {row["peptide"] for row in read_table(tmp_path / "peptides.tsv")}
    page.click("#show-runs")
    runs = download(page, "run-table")
    assert len(runs) == count
    for number, figures in enumerate(runs):
        assert_agrees(figures, psms[f"/raw/{figures['run']}.raw"], peptides, proteins)
        assert bool(figures["findings"]) == (number in SPOILED), figures
        assert SPOILED.get(number, "") in figures["findings"]
    if count > 1:
        seen = Counter(int(row["runs"]) for row in proteins)
        half = sum(groups for runs, groups in seen.items() if 2 * runs >= count)
        text = f"{seen[count]} are in all runs, {half} in at least half, and {seen[1]} in only one"
        expect(page.locator("#completeness")).to_contain_text(text)
    assert_nothing_is_clipped(page)


def test_a_run_is_selected_from_the_overview_a_chart_or_the_table(open_report, tmp_path):
    page = open_report(*write_runs(tmp_path, 80))
    current = page.locator("#run-table tr[aria-current=true] button")
    page.locator("#overview .outliers").get_by_role("button", name="sample_77").click()
    expect(current).to_contain_text("sample_77")
    chart = page.locator("#run-charts section").first
    expect(chart.locator(".readout")).to_contain_text("sample_77: ")
    chart.locator("svg").hover(position={"x": 2, "y": 100})
    expect(chart.locator(".readout")).to_contain_text("sample_0: ")
    chart.locator("svg").click(position={"x": 2, "y": 100})
    expect(current).to_contain_text("sample_0")
    page.locator("#run-table tbody tr").nth(3).click()
    expect(chart.locator(".readout")).to_contain_text("sample_3: ")


def test_few_runs_are_named_in_the_charts_and_with_each_protein(open_report, tmp_path):
    rows = ["a,AAS[Phospho]K", "a,AAS[Phospho]K", "a,M[Oxidation]AAK", "a,AAAK", "c,AAAK"]
    lines = [f"{row},P1,1e-9" for row in rows] + ["<i>b,CCCK,P2,1e-9"]
    (tmp_path / "psms.csv").write_text("\n".join(["run,peptide,proteins,pep", *lines, ""]))
    page = open_report("-in", "psms.csv")
    page.click("#show-runs")
    card = page.locator("#run-charts section", has_text="Modifications")
    expect(card.locator(".run title").first).to_have_text("a: 50%")
    card.get_by_label("Modification").select_option(label="Oxidation")
    expect(card.locator(".run title").first).to_have_text("a: 25%")
    card.locator(".run").nth(1).click()
    expect(page.locator("#run-table tr[aria-current=true] button")).to_have_text("c")
    expect(page.locator("#runs i")).to_have_count(0)
    search(page, "P1", "Used PSMs in 2 of 3 runs")
    expect(page.locator("#by-run li")).to_have_text(["a: 4", "c: 1"])
