//! Finds the proteins that a user asks about. `page/proteins/search.js` does the same in the page.

use super::Fates;
use super::words::listed;
use crate::base::order::Order;
use crate::base::tally::thousands;
use crate::model::{ProteinId, bare_accession, protein_key};

/// A word such as "kinase" is in hundreds of descriptions.
const MOST_PARTIAL_MATCHES: usize = 10;
/// It comes first, since the rest would be taken to mean that the gene's protein is absent.
const NO_GENES: &str = "the input has no gene names, so ask for a gene's protein by its accession.";

/// Whether a text looks like a gene or an accession, and not like a word of a description.
fn is_symbol(text: &str) -> bool {
    !text.contains(' ')
        && (text.contains(|c: char| c.is_ascii_digit()) || !text.contains(char::is_lowercase))
}

impl Fates<'_> {
    /// The fates of the proteins that have this name, or each of these names, or else this text.
    pub fn explain(&self, query: &str) -> Vec<String> {
        let query = query.trim();
        let words = query.split(|symbol: char| symbol.is_whitespace() || ",;".contains(symbol));
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        let names =
            words.iter().filter(|&&word| word != query && !self.named(word).is_empty()).count();
        let is_list = names > 0
            && self.named(query).is_empty()
            && (names == words.len() || self.containing(query).is_empty());
        if is_list {
            return words.into_iter().flat_map(|word| self.explain_one(word)).collect();
        }
        self.explain_one(query)
    }

    fn explain_one(&self, name: &str) -> Vec<String> {
        let (mut lines, mut found) = (Vec::new(), self.named(name));
        if found.is_empty() {
            found = self.containing(name);
            if is_symbol(name) && !found.is_empty() {
                return vec![self.describe_near_misses(name, &found)];
            }
            lines.push(self.describe_search(name, found.len()));
            found.truncate(MOST_PARTIAL_MATCHES);
        } else if self.is_missing_isoform(name, &found) {
            lines.push(format!(
                "{name}: this isoform has no PSM. Other forms of the protein follow."
            ));
        }
        for protein in found {
            lines.push(self.fate(protein).1);
            lines
                .extend(self.group_of[protein].map_or(Vec::new(), |id| self.describe_evidence(id)));
        }
        lines
    }

    fn is_missing_isoform(&self, name: &str, found: &[ProteinId]) -> bool {
        let bare = bare_accession(name);
        !protein_key(name).eq_ignore_ascii_case(bare)
            && found
                .iter()
                .all(|&id| !bare_accession(self.accession(id)).eq_ignore_ascii_case(bare))
    }

    /// TP53 finds TP53BP1, whose fate would be taken for its own.
    fn describe_near_misses(&self, name: &str, found: &[ProteinId]) -> String {
        let proteins = &self.data.proteins;
        let names = found.iter().map(|&id| match proteins[id].gene() {
            Some(gene) if !proteins[id].is_decoy() => format!("{} ({gene})", self.accession(id)),
            _ => self.accession(id).to_owned(),
        });
        let others = listed(names, found.len());
        match self.has_genes() {
            true => format!(
                "{name}: no protein of this name has a PSM. The text is only a part of {others}."
            ),
            false => format!("{name}: {NO_GENES} The text is only a part of {others}."),
        }
    }

    fn has_genes(&self) -> bool {
        self.data.proteins.ids().any(|id| self.data.proteins[id].gene().is_some())
    }

    fn describe_search(&self, text: &str, matches: usize) -> String {
        let has_genes = self.has_genes();
        if matches == 0 {
            let hint = if has_genes { "" } else { ", and the input has no gene names" };
            return format!(
                "{text}: no accession, gene or description matches in the search results{hint}."
            );
        }
        let (count, noun) = (thousands(matches), if matches == 1 { "protein" } else { "proteins" });
        let mut line = format!(
            "{text}: this is part of the accession, gene or description of {count} {noun}."
        );
        if !has_genes {
            line += " The input has no gene names.";
        }
        if matches > MOST_PARTIAL_MATCHES {
            line += &format!(" The first {MOST_PARTIAL_MATCHES} follow.");
        }
        line
    }

    /// The protein with this accession, or else those with this bare accession, gene or entry name.
    /// Failing that, the species may be left out of the entry name.
    fn named(&self, name: &str) -> Vec<ProteinId> {
        let (proteins, key) = (&self.data.proteins, protein_key(name));
        if let Some(id) = proteins.find(name) {
            return vec![id];
        }
        let mut found = Vec::new();
        for id in proteins.ids().filter(|_| !name.is_empty()) {
            let accession = proteins.accession(id);
            let mut aliases = proteins[id].gene().into_iter().chain(accession.rsplit('|').next());
            let has_alias =
                !proteins[id].is_decoy() && aliases.any(|alias| alias.eq_ignore_ascii_case(&key));
            if has_alias || protein_key(accession) == key {
                found.push(id);
            }
        }
        if found.is_empty() {
            found.extend(proteins.ids().filter(|&id| {
                let entry = proteins
                    .accession(id)
                    .rsplit_once('|')
                    .and_then(|(_, end)| end.split_once('_'));
                !proteins[id].is_decoy()
                    && entry.is_some_and(|(stem, _)| stem.eq_ignore_ascii_case(name))
            }));
        }
        proteins.sort_by_accession(&mut found);
        found
    }

    /// Those that have each word of the text in their accession, gene or description. Targets come first.
    fn containing(&self, text: &str) -> Vec<ProteinId> {
        let (proteins, text) = (&self.data.proteins, text.to_uppercase());
        let mut found = Vec::new();
        for id in proteins.ids().filter(|_| !text.is_empty()) {
            let protein = &proteins[id];
            let fields =
                [proteins.accession(id), protein.gene().unwrap_or(""), &protein.description];
            let fields = fields.join("\n").to_uppercase();
            if text.split_whitespace().all(|word| fields.contains(word)) {
                found.push(id);
            }
        }
        found.order_by_key(|&id| (proteins[id].is_decoy(), proteins.accession(id)));
        found
    }
}
