//! Reads the columns in which programs list a peptide's modifications.

use crate::formats::common::builder::shift_label;
use crate::model::chemistry::unimod;
use crate::model::{Site, normalized};

/// Positions, counted from 1 with 0 for the N terminus, and labels.
type Labels = Vec<(u32, String)>;

/// Takes the cells of the two columns, and the peptide's length. `None` if they cannot be read.
pub type Parser = fn([&str; 2], u32) -> Option<Labels>;

/// Comet's and Tide's `3_S_57.021464,1_V_42.010565_n`, where a last letter names a terminus.
pub fn numbered_masses([cell, _]: [&str; 2], length: u32) -> Option<Labels> {
    let mut labels = Vec::new();
    for item in items(cell, ',') {
        let mut parts = item.split('_');
        let (position, mass) = (parts.next()?.parse().ok()?, parts.nth(1)?);
        let position = match parts.next() {
            Some("n" | "N") => 0,
            Some("c" | "C") => length + 1,
            _ => position,
        };
        labels.push((position, shift_label(mass)));
    }
    Some(labels)
}

/// MSFragger's `5M(15.9949), N-term(42.0106)`.
pub fn assigned_masses([cell, _]: [&str; 2], length: u32) -> Option<Labels> {
    let mut labels = Vec::new();
    for item in items(cell, ',') {
        let (site, mass) = item.strip_suffix(')')?.split_once('(')?;
        labels.push((position_of(site, length)?, shift_label(mass)));
    }
    Some(labels)
}

/// Proteome Discoverer's `N-Term(Prot)(Acetyl); C19(Carbamidomethyl)` or `2xOxidation [M2; M5]`, MS Amanda's
/// `M1(Oxidation|15.994915|variable)`, and Byologic's `N11(NGlycan/1548.5448)`.
pub fn by_site(cells: [&str; 2], length: u32) -> Option<Labels> {
    let mut labels = Vec::new();
    for item in cells.into_iter().flat_map(|cell| items(cell, ';')) {
        if let Some((count, rest)) =
            item.split_once('x').and_then(|(count, rest)| Some((count.parse().ok()?, rest)))
        {
            labels.extend(counted(count, rest, length)?);
            continue;
        }
        let (site, label) = item.strip_suffix(')')?.split_once('(')?;
        let label = label.strip_prefix("Prot)(").unwrap_or(label);
        let mut parts = label.split(['|', '/']);
        let label = match (parts.next(), parts.next().filter(|mass| mass.parse::<f64>().is_ok())) {
            (Some(name), Some(mass)) => format!("{name}|{}", shift_label(mass)),
            _ => label.to_owned(),
        };
        labels.push((position_of(site, length)?, label));
    }
    Some(labels)
}

/// `Phospho [S4(99.5); S/T]`. Sites that are not known for sure have no number.
fn counted(count: u8, text: &str, length: u32) -> Option<Labels> {
    let listed = text.strip_suffix(']').and_then(|rest| rest.rsplit_once(" ["));
    let (name, sites) = listed.unwrap_or((text, ""));
    let known = items(sites, ';').filter_map(|site| position_of(site.split('(').next()?, length));
    let positions = known.chain(std::iter::repeat(Site::UNPLACED)).take(count.into());
    Some(positions.map(|position| (position, name.to_owned())).collect())
}

/// pFind's `0,Gln->pyro-Glu[AnyN-termQ];15,Oxidation[M];`.
pub fn numbered_names([cell, _]: [&str; 2], _: u32) -> Option<Labels> {
    let mut labels = Vec::new();
    for item in items(cell, ';') {
        let (position, label) = item.split_once(',')?;
        labels.push((position.parse().ok()?, without_site(label).to_owned()));
    }
    Some(labels)
}

/// ionbot's `1|[35]oxidation[M]|12|unknown modification`, and the masses as `1|15.994915`.
pub fn alternating([names, masses]: [&str; 2], length: u32) -> Option<Labels> {
    let [names, masses] = [names, masses].map(|cell| cell.split('|').collect::<Vec<_>>());
    let mut labels = Vec::new();
    for pair in names.chunks(2).filter(|pair| pair.iter().any(|part| !part.is_empty())) {
        let &[position, text] = pair else { return None };
        let numbered = text.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        let name = without_site(numbered.map_or(text, |(_, name)| name));
        let mass =
            masses.chunks(2).find(|other| other[0] == position).and_then(|other| other.get(1));
        let label =
            match (numbered.and_then(|(number, _)| unimod::by_id(number.parse().ok()?)), mass) {
                (Some(entry), _) => format!("UNIMOD:{}", entry.id),
                (None, Some(mass)) if numbered.is_some() => format!("{name}|{}", shift_label(mass)),
                (None, _) => name.to_owned(),
            };
        let is_c_terminal = text.ends_with("[C-TERM]") || ["x", "-1"].contains(&position);
        labels.push((if is_c_terminal { length + 1 } else { position.parse().ok()? }, label));
    }
    Some(labels)
}

/// AlphaDIA's `Acetyl@Protein N-term;Oxidation@M`, with the sites `0;1`. The C terminus is -1.
pub fn parallel([names, sites]: [&str; 2], length: u32) -> Option<Labels> {
    let (mut labels, mut sites) = (Vec::new(), items(sites, ';'));
    for name in items(names, ';') {
        // pandas writes `4.0` where no row has two sites.
        let site = sites.next()?.split(['.', ',']).next()?;
        let position = if site == "-1" { length + 1 } else { site.parse().ok()? };
        labels.push((position, name.split('@').next()?.to_owned()));
    }
    sites.next().is_none().then_some(labels)
}

/// Splits at the separators that are in no brackets.
fn items(cell: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let parts = cell.split(move |letter| {
        depth += i32::from(matches!(letter, '(' | '[')) - i32::from(matches!(letter, ')' | ']'));
        letter == separator && depth == 0
    });
    parts.map(str::trim).filter(|item| !item.is_empty())
}

/// `M5`, `5M`, `N-Term` or `C-term`.
fn position_of(site: &str, length: u32) -> Option<u32> {
    match normalized(site).as_str() {
        "nterm" => Some(0),
        "cterm" => Some(length + 1),
        other => other.trim_matches(char::is_alphabetic).parse().ok(),
    }
}

/// `Oxidation` for `Oxidation[M]`.
fn without_site(label: &str) -> &str {
    label.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')).map_or(label, |(name, _)| name)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(parser: Parser, cells: [&str; 2]) -> Option<String> {
        let labels = parser(cells, 9)?
            .into_iter()
            .map(|(position, label)| format!("{} {label}", position as i32));
        Some(labels.collect::<Vec<_>>().join(", "))
    }

    #[test]
    fn labels_come_with_their_positions() {
        for (parser, cells, expected) in [
            (
                by_site as Parser,
                ["N-Term(Prot)(Met-loss+Acetyl); K9(Label:13C(6)15N(2))", ""],
                "0 Met-loss+Acetyl, 9 Label:13C(6)15N(2)",
            ),
            (
                by_site,
                ["2xPhospho [S4(99.5); S/T]; 1xTMT6plex [N-Term]; 1xOxidation", ""],
                "4 Phospho, -1 Phospho, 0 TMT6plex, -1 Oxidation",
            ),
            (
                by_site,
                ["C-Term(Amidated|-0.984|variable)", "C3(Carbamidomethyl/57.0215)"],
                "10 Amidated|-0.984, 3 Carbamidomethyl|+57.0215",
            ),
            (
                numbered_names,
                ["0,Gln->pyro-Glu[AnyN-termQ];5,Oxidation[M];", ""],
                "0 Gln->pyro-Glu, 5 Oxidation",
            ),
            (
                alternating,
                ["2|[999934]Odd[N]|9|[34]Methyl[C-TERM]|1|Gly->Met[G]", "2|2.988|9|14.016"],
                "2 Odd|+2.988, 10 UNIMOD:34, 1 Gly->Met",
            ),
            (parallel, ["Amidated@Any_C-term;Oxidation@M", "-1;4.0"], "10 Amidated, 4 Oxidation"),
        ] {
            assert_eq!(read(parser, cells).as_deref(), Some(expected));
        }
    }

    #[test]
    fn a_list_that_does_not_fit_is_refused() {
        assert_eq!(read(parallel, ["Oxidation@M", "1;2"]), None);
        assert_eq!(read(parallel, ["Oxidation@M", ""]), None);
        assert_eq!(read(by_site, ["Oxidation (M)", ""]), None);
        assert_eq!(read(alternating, ["1|[35]oxidation[M]|2", ""]), None);
    }
}
