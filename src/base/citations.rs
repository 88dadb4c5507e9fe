//! The papers whose methods Protea has.

#[derive(Clone, Copy, PartialEq, serde::Serialize)]
pub struct Citation {
    pub label: &'static str,
    pub doi: &'static str,
}

const fn paper(label: &'static str, doi: &'static str) -> Citation {
    Citation { label, doi }
}

pub const PIA: Citation = paper("Uszkoreit et al. 2019", "10.1021/acs.jproteome.8b00723");
pub const PROINFER: Citation = paper("Peng et al. 2023", "10.1371/journal.pcbi.1010961");
pub const PROTREC: Citation = paper("Kong et al. 2022", "10.1016/j.jprot.2021.104392");
pub const QUANTIFICATION: Citation = paper("He et al. 2016", "10.1016/j.compbiolchem.2016.02.006");
pub const GRAPHPI: Citation = paper("Ma et al. 2024", "10.1021/acs.jproteome.3c00845");
pub const FIDO: Citation = paper("Serang et al. 2010", "10.1021/pr100594k");
pub const TARGET_DECOY: Citation = paper("Elias and Gygi 2007", "10.1038/nmeth1019");
pub const PEP: Citation = paper("Käll et al. 2008", "10.1093/bioinformatics/btn294");
pub const PERCOLATOR: Citation = paper("Käll et al. 2007", "10.1038/nmeth1113");
pub const PICKED: Citation = paper("Savitski et al. 2015", "10.1074/mcp.M114.046995");
