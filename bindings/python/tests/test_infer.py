"""Python gives what the tools give."""

import inspect
import json
import logging
import pickle
import re
import subprocess
import sys
import threading
import time
import typing
import xml.etree.ElementTree as ET
from concurrent.futures import ThreadPoolExecutor
from copy import copy as shallow_copy
from copy import deepcopy
from pathlib import Path

import pandas as pd
import polars as pl
import protea
import pytest
from conftest import EXAMPLE, FASTA, FILES, ROOT, read_table

KEYWORDS = inspect.signature(protea.infer).parameters
METHODS = typing.get_args(eval(KEYWORDS["method"].annotation, vars(typing)))
TABLES = ["proteins", "groups", "peptides", "psms"]


def assert_same_table(found, path):
    as_text = found.to_csv(sep="\t", index=False)
    assert as_text == pd.read_csv(path, sep="\t", dtype=found.dtypes.to_dict()).to_csv(
        sep="\t", index=False
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_frame_gives_the_groups_of_its_file(frame, tool, method):
    frame.to_csv("psms.tsv", sep="\t", index=False)
    tool(
        "Protea",
        "-in",
        "psms.tsv",
        "-fasta",
        FASTA,
        "-method",
        method,
        "-keep",
        "all",
        "-out_groups",
        "a.tsv",
    )
    expected = read_table("a.tsv")[["accessions", "score", "q_value"]]
    assert len(expected) > 150 and len(METHODS) == 10
    for given in (frame, pl.from_pandas(frame)):
        groups = protea.infer(given, fasta=FASTA, method=method, keep="all").groups
        pd.testing.assert_frame_equal(groups[expected.columns], expected, check_exact=True)


@pytest.mark.parametrize("options", [{}, {"keep": "all"}, {"table_fdr": 0.01, "protein_fdr": 0.05}])
def test_tables_files_and_summary_are_those_of_the_tool(tool, options):
    options = {"fasta": FASTA, "complexes": EXAMPLE / "simulated.complexes.gmt", **options}
    words = [word for name, value in options.items() for word in (f"-{name}", str(value))]
    result = protea.infer(FILES, **options)
    outputs = [word for name in TABLES for word in (f"-out_{name}", f"{name}.tsv")]
    tool("Protea", "-in", *FILES, *words, *outputs, "-out_summary", "summary.json")
    for name in TABLES:
        assert_same_table(getattr(result, name), f"{name}.tsv")
    expected = json.loads(Path("summary.json").read_text())
    assert {**result.summary, "settings": None} == {**expected, "settings": None}
    for extension in ("idXML", "mzid", "mzTab"):
        tool("Protea", "-in", *FILES, *words, "-out", f"tool.{extension}")
        result.write(Path(f"python.{extension}"))
        assert Path(f"python.{extension}").read_bytes() == Path(f"tool.{extension}").read_bytes()
    result.write("report.html")
    assert "Protea report" in Path("report.html").read_text()
    with pytest.raises(ValueError, match="names no format"):
        result.write("result.xlsx")


def test_a_result_outlasts_its_inputs_and_overwrites_none(frame, tool):
    frame.to_csv("psms.tsv", sep="\t", index=False)
    result = protea.infer("psms.tsv", out_groups="groups.tsv")
    with pytest.raises(ValueError, match="would overwrite an input"):
        result.write("psms.tsv")
    Path("psms.tsv").unlink()
    assert_same_table(result.groups, "groups.tsv")


def test_a_pia_analysis_takes_a_frame(frame, tool):
    analysis = {
        "decoyPattern": "DECOY_.*",
        "infereProteins": True,
        "inferenceMethod": "inference_occams_razor",
        "scoringMethod": "scoring_multiplicative",
        "scoringBaseScore": "pep",
        "scoringPSMs": "best",
    }
    Path("pia.json").write_text(json.dumps(analysis))
    frame.to_csv("psms.tsv", sep="\t", index=False)
    tool("Protea", "-in", "psms.tsv", "-pia_json", "pia.json", "-out_groups", "a.tsv")
    result = protea.infer(frame, pia_json="pia.json")
    assert_same_table(result.groups, "a.tsv")
    targets = result.groups.query("decoy == 0")
    assert result.summary["inference"]["reported_groups"] == len(targets) > 100


def test_an_input_stays_safe_after_a_change_of_folder(frame, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame.to_csv("in.tsv", sep="\t", index=False)
    before, result = Path("in.tsv").read_bytes(), protea.infer("in.tsv")
    Path("other").mkdir()
    monkeypatch.chdir("other")
    with pytest.raises(ValueError, match="would overwrite an input"):
        result.write("../in.tsv")
    result.write("in.tsv")
    assert Path("../in.tsv").read_bytes() == before != Path("in.tsv").read_bytes()


def test_a_pickled_result_keeps_its_tables(frame, tmp_path):
    result = protea.infer(frame)
    copy = pickle.loads(pickle.dumps(result))
    for table in TABLES:
        pd.testing.assert_frame_equal(getattr(copy, table), getattr(result, table))
    assert copy.summary == result.summary
    with pytest.raises(ValueError, match="only its tables"):
        copy.write(tmp_path / "a.idXML")


def test_a_copied_result_still_writes(frame, tmp_path):
    result = protea.infer(frame)
    result.write(tmp_path / "a.tsv")
    for duplicate in (shallow_copy, deepcopy):
        duplicate(result).write(tmp_path / "b.tsv")
        assert (tmp_path / "b.tsv").read_text() == (tmp_path / "a.tsv").read_text()
    assert result.groups is not deepcopy(result).groups


def test_the_keywords_are_the_parameters(tool):
    items = ET.fromstring(tool("Protea", "-write_ini", "-").encode()).find(".//NODE[@name='1']")
    declared = {}
    for node in items.iter("NODE"):
        prefix = "" if node is items else node.get("name") + "_"
        declared |= {prefix + item.get("name"): item for item in node if item.tag != "NODE"}
    assert set(declared) - {"in"} == set(KEYWORDS) - {"psms"}
    text = " ".join(protea.infer.__doc__.split())
    assert f"psm_fdr {declared['psm_fdr'].get('description')[:40]}" in text
    assert tool("Protea", "--version") == f"Protea {protea.__version__}\n"
    root = (ROOT / "Cargo.toml").read_text()
    assert f'\nversion = "{protea.__version__}"' in root


def test_every_tool_is_on_the_path(tool):
    for description in (ROOT / "ctd").glob("*.ctd"):
        program = Path(sys.executable).with_name(description.stem)
        assert tool(program, "--help").startswith(f"{description.stem} -- ")
    assert subprocess.run(["ProteaInfer", "-in", "none.idXML", "-out", "a.idXML"]).returncode == 1


@pytest.mark.parametrize(
    ("psms", "options", "error", "message"),
    [
        ("none.tsv", {}, FileNotFoundError, "none.tsv"),
        (FASTA, {}, ValueError, "holds no search results"),
        ([], {}, ValueError, "is required"),
        (FILES, {"method": "best"}, ValueError, "Allowed: adaptive"),
        (FILES, {"protein_fdr": 5}, ValueError, "0 to 1"),
        (FILES, {"protein_fdr": [0.1, 0.2]}, ValueError, "takes one value"),
        (FILES, {"protein_fdr": {"a": 1}}, TypeError, "takes no dict"),
        (FILES, {"fdr": 0.1}, TypeError, "fdr"),
        (FILES, {"out": "no/folder/a.idXML"}, OSError, "cannot be written"),
        (7, {}, TypeError, "psms must be"),
        ({"peptide": ["AAAK"]}, {}, TypeError, "psms must be"),
    ],
)
def test_a_mistake_raises_the_tools_message(psms, options, error, message):
    with pytest.raises(error, match=message):
        protea.infer(psms, **options)


def test_messages_go_to_logging_and_stay_with_their_job(frame, caplog, capfd):
    targets = frame[~frame.proteins.str.contains("DECOY")]
    with caplog.at_level(logging.INFO, "protea"), ThreadPoolExecutor(4) as pool:
        results = list(pool.map(protea.infer, [frame, targets] * 3))
    assert [len(result.summary["warnings"]) for result in results] == [0, 1] * 3
    warnings = [record for record in caplog.records if record.levelno == logging.WARNING]
    assert len(warnings) == 3 and "no decoys" in warnings[0].message
    assert caplog.text.count("groups at 1% FDR") == 6
    assert capfd.readouterr() == ("", "")
    protea.infer(frame, explain="SIM00171")
    assert capfd.readouterr().out.startswith("SIM00171 is reported")


def test_other_threads_run_while_a_job_waits_for_its_input(frame, tmp_path):
    """With the GIL held, the writer could never start."""
    pipe = tmp_path / "pipe"
    subprocess.run(["mkfifo", pipe], check=True)

    def feed():
        time.sleep(0.3)
        pipe.write_text(frame.to_csv(index=False))

    threading.Thread(target=feed, daemon=True).start()
    assert len(protea.infer(pipe).groups) > 150


INTERRUPTED = """
import os, signal, sys, threading, time, protea
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    protea.infer("/dev/stdin", out_groups="groups.tsv", threads=2)
except KeyboardInterrupt:
    while len(os.listdir("/proc/self/task")) > 1:
        time.sleep(0.05)
    print("stopped")
"""


def test_ctrl_c_ends_a_job_whose_input_never_would(tmp_path):
    rows = "echo peptide,proteins,pep; while sleep 0.01; do yes AAAK,P1,0.1 | head -5000; done"
    with subprocess.Popen(["sh", "-c", rows], stdout=subprocess.PIPE) as source:
        try:
            job = subprocess.run(
                [sys.executable, "-c", INTERRUPTED],
                stdin=source.stdout,
                cwd=tmp_path,
                capture_output=True,
                text=True,
                timeout=60,
            )
        finally:
            source.kill()
    assert (job.stdout, job.stderr) == ("stopped\n", "")
    assert list(tmp_path.iterdir()) == []


def test_the_manuals_examples_run(tool):
    """The first block of the tutorial makes the search results."""
    tutorial = (ROOT / "docs/using/tutorial.md").read_text()
    tool("bash", "-ec", re.search(r"```sh\n(.*?)```", tutorial, re.S)[1])
    page = (ROOT / "docs/using/python.md").read_text()
    code = "\n".join(re.findall(r"```python\n(.*?)```", page, re.S))
    shown = "".join(re.findall(r"```text\n(.*?)```", page, re.S))
    assert tool(sys.executable, "-c", code).split() == shown.split()
    assert Path("groups.png").read_bytes().startswith(b"\x89PNG")
