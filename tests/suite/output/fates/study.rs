//! A random search of families whose members have overlapping peptides.

use std::collections::{BTreeMap, BTreeSet};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::Folder;

const FAMILIES: usize = 24;

pub struct Psm {
    pub spectrum: usize,
    pub peptide: String,
    pub proteins: BTreeSet<String>,
    pep: f64,
    charge: u8,
}

pub struct Study {
    pub psms: Vec<Psm>,
    /// Each protein's gene.
    pub genes: BTreeMap<String, String>,
    /// As another program might have made them, with their q-values.
    foreign_groups: Vec<(Vec<String>, f64)>,
}

impl Study {
    pub fn new(seed: u64) -> Self {
        let random = &mut Pcg64::seed_from_u64(seed);
        let mut study =
            Self { psms: Vec::new(), genes: BTreeMap::new(), foreign_groups: Vec::new() };
        for family in 0..FAMILIES {
            let is_faint = family % 2 == 1;
            study.add_family(family, "", is_faint, random);
            if is_faint && random.random_bool(0.6) {
                study.add_family(family, "DECOY_", true, random);
            }
        }
        study
    }

    fn add_family(&mut self, family: usize, tag: &str, is_faint: bool, random: &mut Pcg64) {
        let size = random.random_range(1..if is_faint { 4 } else { 8 });
        let members: Vec<_> =
            (0..size).map(|member| format!("{tag}F{family:02}M{member}")).collect();
        let first_psm = self.psms.len();
        for _ in 0..random.random_range(1..if is_faint { 4 } else { 12 }) {
            let mut peptide: String = (0..7)
                .map(|_| char::from(b"ACDEFGHMNQSTVWY"[random.random_range(0..15)]))
                .collect();
            peptide += "LK";
            let mut proteins: BTreeSet<_> =
                members.iter().filter(|_| random.random_bool(0.6)).cloned().collect();
            proteins.extend(members.choose(random).cloned());
            // A target's peptide can also be in a decoy, or in another protein with I for L.
            if tag.is_empty() && random.random_bool(0.04) {
                proteins.insert(format!("DECOY_F{family:02}M9"));
            } else if tag.is_empty() && random.random_bool(0.08) {
                let isomer = BTreeSet::from([format!("F{family:02}M8")]);
                self.add_psm(&peptide.replace('L', "I"), &isomer, is_faint, random);
            }
            for _ in 0..random.random_range(1..3) {
                self.add_psm(&peptide, &proteins, is_faint, random);
            }
        }
        let named: BTreeSet<_> =
            self.psms[first_psm..].iter().flat_map(|psm| psm.proteins.clone()).collect();
        for name in &named {
            let half = usize::from(name.as_bytes()[name.len() - 1] % 2);
            self.genes.insert(name.clone(), format!("G{family}x{half}"));
        }
        let grouped: Vec<_> = named.into_iter().filter(|_| random.random_bool(0.7)).collect();
        for members in grouped.chunks(random.random_range(1..4)) {
            self.foreign_groups.push((members.to_vec(), random.random_range(0.0..0.4)));
        }
    }

    fn add_psm(
        &mut self,
        peptide: &str,
        proteins: &BTreeSet<String>,
        is_faint: bool,
        random: &mut Pcg64,
    ) {
        let is_weak = is_faint || random.random_bool(0.15);
        let pep = 10_f64.powf(-random.random_range(if is_weak { 0.0..1.5 } else { 3.0..9.0 }));
        let is_contested = !self.psms.is_empty() && random.random_bool(0.08);
        let spectrum =
            if is_contested { random.random_range(0..self.psms.len()) } else { self.psms.len() };
        if self.psms.iter().all(|psm| psm.spectrum != spectrum || psm.peptide != peptide) {
            let (peptide, proteins) = (peptide.to_owned(), proteins.clone());
            let charge = if random.random_bool(0.15) { 4 } else { 2 };
            self.psms.push(Psm { spectrum, peptide, proteins, pep, charge });
        }
    }

    pub fn accessions(&self) -> impl Iterator<Item = &str> {
        self.genes.keys().map(String::as_str)
    }

    pub fn write(&self, folder: &Folder) {
        let mut table = "spectrum,peptide,proteins,pep,charge\n".to_owned();
        for Psm { spectrum, peptide, proteins, pep, charge } in &self.psms {
            let proteins = Vec::from_iter(proteins.iter().cloned()).join(";");
            table += &format!("scan={spectrum},{peptide},{proteins},{pep},{charge}\n");
        }
        folder.write("psms.csv", table);

        let mut fasta = String::new();
        for (name, gene) in &self.genes {
            let own = self.psms.iter().filter(|psm| psm.proteins.contains(name));
            let peptides: BTreeSet<_> = own.map(|psm| psm.peptide.as_str()).collect();
            fasta += &format!(">{name} GN={gene}\n{}\n", String::from_iter(peptides));
        }
        folder.write("db.fasta", fasta);

        // Each faint family has a strong one for a partner.
        let mut complexes = String::new();
        for family in (0..FAMILIES).step_by(2) {
            complexes += &format!("C{family}\t\tF{family:02}M0\tF{:02}M0\n", family + 1);
        }
        folder.write("complexes.gmt", complexes);
        folder.write("foreign.idXML", self.foreign_id_xml());
    }

    fn foreign_id_xml(&self) -> String {
        let mut xml = "<IdXML version='1.5'><IdentificationRun>\
                       <ProteinIdentification score_type='q-value' higher_score_better='false'>"
            .to_owned();
        for name in self.accessions() {
            xml += &format!("<ProteinHit id='{name}' accession='{name}' score='0'/>");
        }
        for (index, (members, q_value)) in self.foreign_groups.iter().enumerate() {
            let value = format!("{q_value},{}", members.join(","));
            xml += &format!(
                "<UserParam type='string' name='indistinguishable_proteins_{index}' value='{value}'/>"
            );
        }
        xml += "</ProteinIdentification>";
        for Psm { spectrum, peptide, proteins, pep, .. } in &self.psms {
            let proteins = Vec::from_iter(proteins.iter().cloned()).join(" ");
            xml += &format!(
                "<PeptideIdentification score_type='Posterior Error Probability' \
                 higher_score_better='false' spectrum_reference='scan={spectrum}'>\
                 <PeptideHit score='{pep}' sequence='{peptide}' charge='2' protein_refs='{proteins}'/>\
                 </PeptideIdentification>"
            );
        }
        xml + "</IdentificationRun></IdXML>"
    }
}
