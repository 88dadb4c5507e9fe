//! Writing a dataset and reading it back must give the same model.

use proptest::prelude::*;

use super::{OutputFormat, write};
use crate::base::testing::{compiled, seeded};
use crate::io::source::Source;
use crate::model::*;
use crate::notation::{PeptideReader, ProForma};
use crate::topp::fuzzing;
use crate::{compile, infer};

const PEPTIDES: [&str; 10] = [
    "PEPTIDEK",
    "SAM[Oxidation]PLER",
    "SAMPLER",
    "[Acetyl]-ELVISK[Label:13C(6)]",
    "AK[+1234.50]R-[Amidated]",
    "AG[-99.123]K",
    "AM[home made]K",
    "AC[linker|+321.5]K",
    "[Phospho]?ASTK",
    "M[Oxidation][+1000.0]A[Phospho]K",
];
const TEXT: &str = "[a-zµ]([ a-z<>&\"',;=%]{0,8}[a-z])?";

fn any_search() -> impl Strategy<Value = Search> {
    (TEXT, TEXT, any::<bool>(), prop::option::of(0..3_u32)).prop_map(
        |(engine, database, ppm, missed_cleavages)| {
            let metadata = Metadata {
                engine,
                database: database.clone(),
                missed_cleavages,
                enzyme: "trypsin".into(),
                date: if ppm { "2026-01-02T03:04:05".into() } else { String::new() },
                precursor_tolerance: Some(Tolerance { value: 7.5, ppm }),
                fixed_modifications: vec!["Carbamidomethyl (C)".into()],
                variable_modifications: vec![
                    if ppm { "Acetyl (Protein N-term)" } else { "+1234.50 (K)" }.into(),
                ],
                params: vec![Param::new("note", ValueType::String, database)],
                ..Metadata::default()
            };
            Search { metadata, main_score: Some("my score".into()), ..Search::default() }
        },
    )
}

prop_compose! {
    fn any_dataset()(
        searches in prop::collection::vec(any_search(), 1..3),
        runs in prop::collection::vec(prop::option::of(TEXT), 1..4),
        names in prop::collection::vec(TEXT, 6),
        spectra in prop::collection::vec((any::<u8>(), prop::option::of(1.0..2000.0), any::<bool>()), 1..12),
        psms in prop::collection::vec((any::<[u8; 4]>(), -50.0..50.0, prop::option::of(0.0..1.0), prop::option::of(TEXT)), 1..30),
        method in prop::option::of(prop::sample::select(&[infer::Method::Occam, infer::Method::SpectrumExtractor][..])),
    ) -> Dataset {
        let mut data = Tables { searches: searches.into(), ..Tables::default() };
        data.runs = (0..).zip(runs).map(|(index, name)| Run { location: name.map(|name| format!("{name}{index}.mzML")), name: Some(format!("run {index}")), ..Run::default() }).collect();
        for (index, name) in (0..).zip(names) {
            let mut protein = Protein { decoy: Some(index > 3), description: name.clone(), ..Protein::default() };
            protein.set_sequence(["MKPEPTIDEK", ""][index % 2]);
            protein.length = protein.length.or(Some(77));
            data.proteins.add(&format!("{}{name}{index}", if index > 3 { "DECOY_" } else { "" }), protein);
        }
        let title = data.spectra.annotations.key("spectrum title", ValueType::String);
        for (scan, (run, mz, has_id)) in spectra.into_iter().enumerate() {
            data.spectra.annotations.add(title, &format!("title {scan}"));
            // Without an id, the matches of two searches cannot be known to share a spectrum.
            let native_id = if has_id || data.searches.len() > 1 { format!("scan={scan}") } else { String::new() };
            let run = RunId::from(usize::from(run) % data.runs.len());
            data.spectra.push(Spectrum { run, native_id: &native_id, mz, retention_time: mz.map(|mz| mz * 3.0) });
        }
        let [main, other] = ["my score", "MS:1002252"].map(|name| data.scores.column(ScoreType::named(name)));
        let note = data.psms.annotations.key("a note (1)", ValueType::String);
        let mut reader = PeptideReader::default();
        for ([spectrum, search, peptide, hosts], score, other_score, text) in psms {
            if let Some(text) = &text { data.psms.annotations.add(note, text); }
            let psm = Psm {
                spectrum: (usize::from(spectrum) % data.spectra.len()).into(),
                search: (usize::from(search) % data.searches.len()).into(),
                peptidoform: reader.read(PEPTIDES[usize::from(peptide) % PEPTIDES.len()], &mut data.peptides).unwrap(),
                charge: i16::from(hosts % 4),
                decoy: None,
            };
            let place = |index: u32| match std::num::NonZeroU32::new(index % 3) {
                None => Occurrence::somewhere_in(ProteinId(index)),
                start => Occurrence { protein: ProteinId(index), start, end: start, before: Flank::Terminus, after: Flank::Residue(b'A') },
            };
            let psm = data.psms.push(psm, (0..6).filter(|index| (hosts | 1 << (peptide % 6)) >> index & 1 == 1).map(place));
            data.scores.set(main, psm, score);
            if let Some(value) = other_score { data.scores.set(other, psm, value); }
        }
        let mut data = Dataset::of(data);
        compile::run(&mut data, &compile::Settings::default()).unwrap();
        if let Some(method) = method {
            infer::run(&mut data, &infer::Settings { method, psm_fdr: Some(1.0), ..infer::Settings::default() }).unwrap();
        }
        data
    }
}

/// The model without its row numbers. mzTab has no place for protein and spectrum details.
fn describe(data: &Dataset, with_details: bool) -> Vec<String> {
    let accessions =
        |ids: &[ProteinId]| data.proteins.accessions(ids).collect::<Vec<_>>().join(" + ");
    let psm = |psm: PsmId| {
        let (id, search) = (data.psms.spectrum[psm], &data.searches[data.psms.search[psm]]);
        let spectrum = data.spectra.get(id);
        let run = &data.runs[spectrum.run];
        let scores =
            data.scores.iter().filter_map(|(_, score)| Some((&score.score_type, score.get(psm)?)));
        let places = data.psms.occurrences[psm].iter().map(|at| {
            let protein = &data.proteins[at.protein];
            (
                accessions(&[at.protein]),
                protein.decoy,
                at.start,
                at.end,
                at.before,
                at.after,
                with_details.then_some(protein),
            )
        });
        let notes = data
            .psms
            .annotations
            .row(psm)
            .map(|(key, value)| (&data.psms.annotations.keys[key], value));
        let titles =
            data.spectra.annotations.row(id).filter(|_| with_details).map(|(_, value)| value);
        format!(
            "{} {:?}\n{:?}\n{:?}\n{:?}\n{:?}",
            ProForma(&data.peptides, data.psms.peptidoform[psm]),
            (
                data.psms.charge[psm],
                data.psms.decoy[psm],
                data.inference.as_ref().map(|found| found.evidence[psm])
            ),
            (run.title(), run.location.is_some(), run.record, spectrum, titles.collect::<Vec<_>>()),
            (&search.metadata, &search.main_score, &search.assessment),
            (scores.collect::<Vec<_>>(), notes.collect::<Vec<_>>()),
            places.collect::<Vec<_>>(),
        )
    };
    let mut lines: Vec<_> = data.psms.ids().map(psm).collect();
    lines.sort();
    if let Some(inference) = &data.inference {
        lines.push(format!(
            "{:?}",
            (
                inference.group_fdr,
                inference.native_fdr,
                inference.q_value_source,
                inference.threshold,
                &inference.foreign_engine
            )
        ));
        lines.extend(inference.groups.iter().map(|group| {
            let subgroups: Vec<_> = group.subgroups.iter().map(|set| accessions(set)).collect();
            format!(
                "{:?}",
                (accessions(&group.members), subgroups, group.rating, group.lost_to_counterpart)
            )
        }));
    }
    lines.push(format!("{:?}", data.counts()));
    lines
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn each_format_keeps_the_model(
        data in any_dataset(),
        (_, format) in prop::sample::select(&OutputFormat::NAMES[..]),
        block_size in 1..5000_usize,
    ) {
        let mut bytes = Vec::new();
        write(&data, format, &mut bytes).unwrap();
        let back = fuzzing::compiled(Source::of(&bytes).in_blocks_of(block_size)).unwrap();
        let [before, after] = [&data, &back].map(|data| describe(data, format != OutputFormat::MzTab));
        for (before, after) in before.iter().zip(&after) {
            prop_assert_eq!(before, after);
        }
        prop_assert_eq!(before.len(), after.len());
    }
}

#[test]
fn text_under_the_name_of_a_score_is_kept() {
    for (name, value_type) in [
        ("fit", ValueType::Float),
        ("fit", ValueType::String),
        ("fit_score", ValueType::Float),
        ("Protea:peptide_q-value", ValueType::Float),
        ("percolator:PEP", ValueType::Float),
        ("percolator:PEP", ValueType::String),
    ] {
        let mut data = Tables::clone(&compiled("peptide\tproteins\tpep\nAAK\tP1\t0.1\n"));
        let fit = data.scores.column(ScoreType::named("fit"));
        data.scores.set(fit, PsmId(0), 2.5);
        data.searches[SearchId(0)].main_score = Some("fit".into());
        let key = data.psms.annotations.key(name, value_type);
        data.psms.annotations.add(key, "poor");
        let occurrences = data.psms.occurrences[PsmId(0)].to_vec();
        let spectrum = data.spectra.push(Spectrum::default());
        data.psms.push(Psm { spectrum, decoy: Some(false), ..Psm::default() }, occurrences);
        let data = Dataset::of(data);
        for format in [OutputFormat::IdXml, OutputFormat::MzIdentMl] {
            let mut bytes = Vec::new();
            write(&data, format, &mut bytes).unwrap();
            let back = compiled(str::from_utf8(&bytes).unwrap());
            assert!(back.psms.annotations.row(PsmId(1)).any(|(_, value)| value == "poor"));
            assert_eq!(back.scores.named("fit").unwrap().get(PsmId(0)), Some(2.5));
        }
    }
}
