"""Frames as people have them, and as they should not."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import protea
import pyarrow as pa
import pytest


def decoys(frame):
    return frame.proteins.str.startswith("DECOY_")


def as_mokapot(frame):
    return pd.DataFrame(
        {
            "SpecId": range(len(frame)),
            "Label": ~decoys(frame),
            "ScanNr": range(len(frame)),
            "Peptide": frame.peptide,
            "mokapot score": -frame.pep,
            "mokapot q-value": frame.pep,
            "mokapot PEP": frame.pep,
            "Proteins": frame.proteins.str.replace(";", "\t"),
        }
    )


SAME = {
    "objects": lambda frame: frame.astype(object),
    "categories": lambda frame: frame.astype({"peptide": "category", "proteins": "category"}),
    "nullable": lambda frame: frame.assign(charge=[2, None] * 2500).convert_dtypes(),
    "arrow": lambda frame: pa.Table.from_pandas(frame).to_pandas(types_mapper=pd.ArrowDtype),
    "lists": lambda frame: frame.assign(proteins=frame.proteins.str.split(";")),
    "sets": lambda frame: frame.assign(proteins=frame.proteins.str.split(";").map(set)),
    "text numbers": lambda frame: frame.astype(str),
    "shuffled": lambda frame: frame.sample(frac=1, random_state=1),
    "sliced": lambda frame: pd.concat([frame[:7], frame[7:4500], frame[4500:]]),
    "indexed": lambda frame: frame.set_index("peptide"),
    "renamed": lambda frame: frame.rename(
        columns={"peptide": "Sequence", "proteins": "Accessions"}
    ),
    "flags": lambda frame: frame.assign(decoy=decoys(frame)),
    "float flags": lambda frame: frame.assign(decoy=decoys(frame).astype(float)),
    "extras": lambda frame: frame.assign(
        day=datetime.datetime(2020, 1, 1), notes=[{}] * len(frame), empty=None
    ),
    "line ends": lambda frame: frame.assign(note="two\nlines, Ü", blank="").astype(object),
    "cut": lambda frame: pd.concat([frame[:9], frame]).reset_index(drop=True).copy()[9:],
    "mokapot": as_mokapot,
    "polars lists": lambda frame: pl.from_pandas(frame).with_columns(
        pl.col("proteins").str.split(";")
    ),
    "polars mokapot": lambda frame: pl.from_pandas(as_mokapot(frame)),
    "polars categories": lambda frame: pl.from_pandas(frame).cast({"peptide": pl.Categorical}),
}


@pytest.mark.parametrize("form", SAME)
def test_the_form_of_a_frame_does_not_matter(frame, form):
    columns = ["accessions", "score", "q_value", "psms"]
    expected = protea.infer(frame).groups[columns]
    pd.testing.assert_frame_equal(protea.infer(SAME[form](frame)).groups[columns], expected)


def with_cell(frame, column, value):
    cells = frame[column].tolist()
    cells[4500] = value
    return frame.assign(**{column: cells})


WRONG = {
    "'peptide' has no value in row 4501": lambda frame: with_cell(frame, "peptide", None),
    "'spectrum' has no value in row 4501": lambda frame: with_cell(frame, "spectrum", np.nan),
    "'run' has no value in row 4501": lambda frame: with_cell(frame.assign(run="a"), "run", "nan"),
    "'PSMId' has no value in row 4501": lambda frame: with_cell(
        frame.rename(columns={"spectrum": "PSMId"}), "PSMId", None
    ),
    "'decoy' has no value in row 4501": lambda frame: with_cell(
        frame.assign(decoy=decoys(frame)), "decoy", None
    ),
    "a protein is missing in 1 row": lambda frame: with_cell(frame, "proteins", None),
    "a finite 'pep' is missing in 1 row": lambda frame: with_cell(frame, "pep", np.nan),
    "row 4501: pep is 'good', not a number": lambda frame: with_cell(frame, "pep", "good"),
    "row 4501: '7' is no peptide": lambda frame: with_cell(frame, "peptide", 7),
    "'proteins' has values of the type dict": lambda frame: with_cell(frame, "proteins", {}),
    "'peptide' has values of the type bytes": lambda frame: with_cell(frame, "peptide", b"AAK"),
    "'pep' has values of the type Timestamp": lambda frame: frame.assign(pep=pd.Timestamp(0)),
    "'proteins' has floats": lambda frame: frame.assign(proteins=frame.pep),
    "'nan' stands in place of a peptide": lambda frame: with_cell(frame, "peptide", "nan"),
    "several columns are named 'pep'": lambda frame: pd.concat([frame, 1 - frame.pep], axis=1),
    "NUL character": lambda frame: with_cell(frame, "proteins", "P\0"),
    "known column of proteins": lambda frame: frame.drop(columns="proteins"),
    "known column of peptides": lambda frame: frame.drop(columns="peptide"),
    "no columns of peptides and proteins": lambda frame: pd.DataFrame(),
    "score": lambda frame: frame.drop(columns="pep"),
    "0 to 1|0 and 1": lambda frame: with_cell(frame, "pep", 7.0),
}


@pytest.mark.parametrize("message", WRONG)
def test_a_faulty_frame_is_refused(frame, message):
    with pytest.raises(ValueError, match=message):
        protea.infer(WRONG[message](frame))


def test_polars_nulls_and_lazy_frames_are_refused(frame):
    with pytest.raises(ValueError, match="'peptide' has no value in row 4501"):
        protea.infer(pl.from_pandas(with_cell(frame, "peptide", None)))
    with pytest.raises(TypeError, match="LazyFrame. Call collect"):
        protea.infer(pl.from_pandas(frame).lazy())


def test_a_frame_without_rows_gives_empty_tables(frame):
    for empty in (frame[:0], pl.from_pandas(frame)[:0]):
        groups = protea.infer(empty).groups
        assert groups.empty and groups.q_value.dtype == float


def test_a_misspelt_column_is_refused(frame):
    with pytest.raises(ValueError, match="there is no column 'gene' among .*genes"):
        protea.infer(frame.assign(genes=frame.proteins), columns_proteins="gene")


def test_text_stays_text():
    names = ["007", "=1+1", "1e5", 'a"b', "Ünï"]
    psms = pd.DataFrame(
        {
            "peptide": ["NAN", "INF", "CCK", "DDK", "EEK"],
            "proteins": names,
            "pep": [1e-9, 1e-8, 1e-7, 1e-6, 1e-5],
            "run": "01",
        }
    )
    result = protea.infer(psms, method="occam")
    assert result.proteins.protein.tolist() == result.psms.proteins.tolist() == names
    assert result.peptides.peptide.tolist() == psms.peptide.tolist()
    assert result.psms.run.tolist() == ["01"] * 5
