//! The spellings of an accession. `compile::spellings` merges those that stand for one protein.

/// `P12345` for `sp|P12345|NAME_HUMAN`, `sp|P12345` and `P12345|NAME_HUMAN`; other accessions
/// stay whole.
pub fn bare_accession(accession: &str) -> &str {
    let mut fields = accession.split('|');
    match (fields.next(), fields.next(), fields.next()) {
        (Some("sp" | "tr"), Some(bare), _) => bare,
        (Some(bare), Some(name), None) if is_uniprot_accession(bare) && name.contains('_') => bare,
        _ => accession,
    }
}

/// `P12345` for `sp|p12345-2|NAME`: what all spellings and isoforms of a protein have in common.
pub fn protein_key(accession: &str) -> String {
    let bare = bare_accession(accession).to_ascii_uppercase();
    match bare.split_once('-') {
        Some((name, isoform)) if is_uniprot_accession(name) && isoform.parse::<u16>().is_ok() => {
            name.to_owned()
        }
        _ => bare,
    }
}

/// `YMR242C` for `YMR242C(126)`: Tide appends the peptide's position to each accession.
pub fn without_position(accession: &str) -> &str {
    let parts = accession.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    parts
        .filter(|(name, digits)| !name.is_empty() && digits.parse::<u32>().is_ok())
        .map_or(accession, |parts| parts.0)
}

/// By its shape, with or without an isoform number.
pub fn is_uniprot_accession(text: &str) -> bool {
    let name = text.split('-').next().unwrap_or(text).as_bytes();
    matches!(name.len(), 6 | 10)
        && name[0].is_ascii_alphabetic()
        && name[1].is_ascii_digit()
        && name.iter().all(u8::is_ascii_alphanumeric)
}

/// `Albumin` for `Albumin OS=Homo sapiens OX=9606 GN=ALB PE=1 SV=2`.
pub fn without_uniprot_fields(description: &str) -> &str {
    let starts = [" OS=", " OX=", " GN=", " PE=", " SV="].map(|field| description.find(field));
    &description[..starts.into_iter().flatten().min().unwrap_or(description.len())]
}
