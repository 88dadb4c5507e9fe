"""The annotated spectra, against the masses of pyopenms."""

import pyopenms
import pytest
from playwright.sync_api import expect
from reader import assert_nothing_is_clipped, download

# In ProForma and in OpenMS's notation.
PEPTIDES = {
    "LVNELTEFAK": "LVNELTEFAK",
    "SAM[Oxidation]PLEC[Carbamidomethyl]R": "SAM(Oxidation)PLEC(Carbamidomethyl)R",
    "[Acetyl]-GS[Phospho]HWQIDYK": ".(Acetyl)GS(Phospho)HWQIDYK",
    "TNNWEEDG-[Amidated]": "TNNWEEDG.(Amidated)",
}


def fragments(notation):
    peptide, ions = pyopenms.AASequence.fromString(notation), {}
    kinds = pyopenms.Residue.ResidueType
    for length in range(1, peptide.size()):
        for charge, sign in [(1, ""), (2, "++")]:
            ions[f"b{length}{sign}"] = peptide.getPrefix(length).getMZ(charge, kinds.BIon)
            ions[f"y{length}{sign}"] = peptide.getSuffix(length).getMZ(charge, kinds.YIon)
    return ions


@pytest.mark.parametrize("kind", ["mzML", "mgf"])
def test_peptides_lead_to_spectra_with_the_ions_of_pyopenms(open_report, tmp_path, kind):
    experiment, rows, blocks = pyopenms.MSExperiment(), ["spectrum,peptide,proteins,charge,pep"], []
    for scan, (peptide, notation) in enumerate(PEPTIDES.items(), 5):
        mzs = sorted(
            mz + 0.004 for name, mz in fragments(notation).items() if name in ("b2", "y3", "y5++")
        )
        spectrum = pyopenms.MSSpectrum()
        spectrum.setMSLevel(2)
        spectrum.setNativeID(f"controllerType=0 controllerNumber=1 scan={scan}")
        spectrum.set_peaks(([*mzs, 1999.0], [5.0] * 4))
        experiment.addSpectrum(spectrum)
        peaks = "".join(f"{mz} 5\n" for mz in mzs)
        blocks.append(f"BEGIN IONS\nTITLE=run.{scan}.{scan}.3\n{peaks}END IONS\n")
        rows.append(f"{scan},{peptide},P1,3,1e-{20 - scan}")
    pyopenms.MzMLFile().store(str(tmp_path / "run.mzML"), experiment)
    (tmp_path / "run.mgf").write_text("".join(blocks))
    (tmp_path / "psms.csv").write_text("\n".join(rows) + "\n")
    page = open_report("-in", "psms.csv", "-spectra", f"run.{kind}", "-fragment_tolerance", "0.01")
    page.click("#show-explorer")
    for index, (peptide, notation) in enumerate(PEPTIDES.items()):
        page.locator("#peptides tbody tr").nth(index).click()
        expect(page.locator("#spectrum h2")).to_have_text(f"{peptide}/3")
        assert sorted(page.locator(".peaks text.b, .peaks text.y").all_text_contents()) == [
            "b2",
            "y3",
            "y5++",
        ]
        cells = page.locator("[data-ion]").evaluate_all(
            "all => all.map(c => [c.dataset.ion, c.textContent])"
        )
        shown = {name: float(text.split()[-1]) for name, text in cells}
        assert shown == pytest.approx(fragments(notation), abs=1e-4)
    page.fill("#tolerance", "0.001")
    expect(page.locator("#spectrum")).to_contain_text("0 of 28 b and y ions")


@pytest.fixture
def phosphopeptide(open_report, tmp_path):
    """Its y5 is 0.004 too heavy, and both its b3 and its precursor have lost phosphoric acid."""
    notation = "GS(Phospho)HWQIDYK"
    ions, loss = fragments(notation), pyopenms.EmpiricalFormula("H3PO4").getMonoWeight()
    precursor = pyopenms.AASequence.fromString(notation).getMZ(2)
    mzs = [
        ions["y2"],
        ions["y5"] + 0.004,
        ions["b3"] - loss,
        precursor - loss / 2,
        ions["y4"] - loss,
    ]
    peaks = "".join(f"{mz} {10 + n}\n" for n, mz in enumerate(sorted(mzs)))
    blocks = [f"BEGIN IONS\nSCANS={scan}\n{peaks}END IONS\n" for scan in (1, 2)]
    (tmp_path / "run.mgf").write_text("".join(blocks))
    rows = [f"{scan},GS[Phospho]HWQIDYK,P1,2,1e-{9 - scan}" for scan in (1, 2, 3)]
    (tmp_path / "psms.csv").write_text(
        "\n".join(["spectrum,peptide,proteins,charge,pep", *rows, ""])
    )
    page = open_report("-in", "psms.csv", "-spectra", "run.mgf", "-fragment_tolerance", "0.01")
    page.click("#show-explorer")
    page.click("#peptides tbody tr")
    return page


def test_losses_errors_and_modified_residues_are_shown(phosphopeptide):
    page = phosphopeptide
    assert [row["has_spectrum"] for row in download(page, "psms")] == ["yes", "yes", "no"]
    expect(page.locator(".ladder mark")).to_have_text(["S"])
    expect(page.locator(".sites")).to_have_text("S2: Phospho")
    expect(page.locator(".ladder .y")).to_have_text(["Q", "Y"])
    # y4 has no phosphate to lose.
    assert sorted(page.locator(".peaks text.loss").all_text_contents()) == ["M−H₃PO₄++", "b3−H₃PO₄"]
    errors = dict(text.split(": ") for text in page.locator(".errors circle").all_text_contents())
    assert float(errors["y5"]) == pytest.approx(0.004, abs=1e-4)
    page.get_by_label("Neutral losses").uncheck()
    expect(page.locator(".peaks text.loss")).to_have_count(0)
    expect(page.locator(".errors circle")).to_have_count(2)
    page.fill("#tolerance", "20")
    page.get_by_label("Unit").select_option("ppm")
    ppm = float(page.locator(".errors circle").last.text_content().split(": ")[1])
    assert ppm == pytest.approx(4000 / fragments("GS(Phospho)HWQIDYK")["y5"], abs=0.2)
    assert_nothing_is_clipped(page)


def test_a_spectrum_zooms(phosphopeptide):
    page, peaks = phosphopeptide, phosphopeptide.locator(".peaks .peak")
    page.locator(".peaks").scroll_into_view_if_needed()
    label = page.locator(".peaks text.y", has_text="y2").bounding_box()
    page.mouse.move(label["x"] - 15, label["y"] + 30)
    page.mouse.down()
    page.mouse.move(label["x"] + 30, label["y"] + 30)
    page.mouse.up()
    expect(peaks).to_have_count(1)
    expect(peaks).to_contain_text("y2")
    page.dblclick(".peaks")
    expect(peaks).to_have_count(5)
    # The peaks are at 264, 310, 440, 543 and 666.
    for button, count in [
        ("Zoom in", 2),
        ("Higher m/z", 2),
        ("Lower m/z", 2),
        ("Lower m/z", 3),
        ("Zoom out", 5),
        ("Zoom in", 2),
        ("Whole spectrum", 5),
    ]:
        page.get_by_role("button", name=button).click()
        expect(peaks).to_have_count(count)
