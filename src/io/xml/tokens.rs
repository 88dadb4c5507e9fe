//! Turns a block of XML into tokens. Plain tags, which nearly all are, take a short cut, and
//! `quick-xml` reads the rest.
//!
//! The short cut is about 3 times as fast as `quick-xml` 0.42 alone: 1,179 against 422 MB per second of
//! CPU time on idXML, and 1,267 against 437 on mzIdentML. These are medians of
//! `cargo bench --bench fast_paths` on an AMD EPYC.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr2, memmem, memrchr};
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;
use quick_xml::{Reader, XmlVersion};

use crate::base::error::Error;
use crate::base::tally::excerpt;

pub type Attribute<'a> = (&'a str, Cow<'a, str>);

#[derive(Debug)]
pub enum Token<'a> {
    /// With a range of [`Tokens::attributes`].
    Open(&'a str, Range<usize>),
    Close(&'a str),
    Text(Cow<'a, str>),
    Fault(Error),
}

#[derive(Debug, Default)]
pub struct Tokens<'a> {
    /// Each with its offset in the block.
    pub list: Vec<(usize, Token<'a>)>,
    pub attributes: Vec<Attribute<'a>>,
}

/// The name of the root element, if `head` is the beginning of an XML document.
pub fn root_name(head: &str) -> Option<&str> {
    let tokens = Tokens::of(head.trim_start().starts_with('<').then_some(head)?);
    tokens.list.into_iter().find_map(|(_, token)| match token {
        Token::Open(name, _) => Some(name),
        _ => None,
    })
}

impl<'a> Tokens<'a> {
    pub fn of(text: &'a str) -> Self {
        Self::with_short_cut(text, Self::add_plain)
    }

    fn with_short_cut(
        text: &'a str,
        short_cut: impl Fn(&mut Self, &'a str, usize) -> Option<usize>,
    ) -> Self {
        let room = text.len().min(1 << 20);
        let mut tokens =
            Self { list: Vec::with_capacity(room / 32), attributes: Vec::with_capacity(room / 20) };
        let mut offset = 0;
        while offset < text.len() {
            let known = tokens.attributes.len();
            let outcome = short_cut(&mut tokens, text, offset).map(Ok).unwrap_or_else(|| {
                tokens.attributes.truncate(known);
                tokens.add_any(text, offset)
            });
            offset = outcome.unwrap_or_else(|cause| {
                let problem =
                    format!("the XML is truncated or damaged: {}", excerpt(&cause.to_string()));
                tokens.list.push((offset, Token::Fault(Error::corrupt(problem))));
                text.len()
            });
        }
        tokens
    }

    /// Takes text without entities, `</a>`, and `<a b="1" c="2">` with or without a slash. Returns
    /// where it ends, or gives up.
    #[inline]
    fn add_plain(&mut self, text: &'a str, offset: usize) -> Option<usize> {
        let bytes = text.as_bytes();
        let start =
            offset + bytes[offset..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        if bytes.get(start) != Some(&b'<') {
            let end =
                memchr2(b'<', b'&', &bytes[start..]).map_or(bytes.len(), |length| start + length);
            self.list.extend(
                (end > start).then(|| (offset, Token::Text(Cow::Borrowed(&text[offset..end])))),
            );
            return Some(end).filter(|&end| end > offset);
        }
        let is_end_tag = bytes.get(start + 1) == Some(&b'/');
        let name_start = start + 1 + usize::from(is_end_tag);
        let mut at = find(bytes, name_start, ends_name)?;
        let name = text
            .get(name_start..at)
            .filter(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()))?;
        if is_end_tag {
            return (bytes[at] == b'>')
                .then(|| self.list.push((start, Token::Close(name))))
                .map(|()| at + 1);
        }
        let first = self.attributes.len();
        while bytes[at] == b' ' {
            let equals = find(bytes, at + 1, ends_name)?;
            if equals == at + 1 {
                at += 1;
                continue;
            }
            let end = find(bytes, equals + 2, ends_value)
                .filter(|&end| bytes[equals..equals + 2] == *b"=\"" && bytes[end] == b'"')?;
            self.attributes
                .push((text.get(at + 1..equals)?, Cow::Borrowed(text.get(equals + 2..end)?)));
            at = Some(end + 1).filter(|&next| next < bytes.len())?;
        }
        let is_empty = bytes[at] == b'/';
        let end = Some(at + usize::from(is_empty)).filter(|&end| bytes.get(end) == Some(&b'>'))?;
        self.list.push((start, Token::Open(name, first..self.attributes.len())));
        if is_empty {
            self.list.push((start, Token::Close(name)));
        }
        Some(end + 1)
    }

    /// Tags are sliced from `text` again, because an event's parts live no longer than the event.
    #[cold]
    fn add_any(&mut self, text: &'a str, offset: usize) -> quick_xml::Result<usize> {
        let blank =
            text.as_bytes()[offset..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        let offset = if text[offset + blank..].starts_with('<') { offset + blank } else { offset };
        let mut reader = Reader::from_str(&text[offset..]);
        // A block starts and ends anywhere in the tree, so the caller matches the tags.
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        let slice =
            |skip: usize, len: usize| text.get(offset + skip..offset + skip + len).unwrap_or("");
        let event = reader.read_event()?;
        let is_empty = matches!(event, Event::Empty(_));
        match event {
            Event::Start(tag) | Event::Empty(tag) => {
                let (content, first) = (slice(1, tag.len()), self.attributes.len());
                let name = content.get(..tag.name().0.len()).unwrap_or(content);
                for attribute in Attributes::new(content, name.len()).with_checks(false) {
                    let attribute = attribute?;
                    self.attributes.push((
                        attribute.key.0,
                        attribute.normalized_value(XmlVersion::Implicit1_0)?,
                    ));
                }
                self.list.push((offset, Token::Open(local(name), first..self.attributes.len())));
                self.list.extend(is_empty.then(|| (offset, Token::Close(local(name)))));
            }
            Event::End(tag) => self.list.push((offset, Token::Close(local(slice(2, tag.len()))))),
            Event::Text(text) if text.bytes().all(|byte| byte.is_ascii_whitespace()) => {}
            Event::Text(text) => self.list.push((offset, Token::Text(text.into_inner()))),
            Event::CData(text) => self.list.push((offset, Token::Text(text.into_inner()))),
            Event::GeneralRef(name) => {
                let text = quick_xml::escape::unescape(&format!("&{};", &*name))?.into_owned();
                self.list.push((offset, Token::Text(text.into())));
            }
            Event::Eof => return Ok(text.len()),
            _ => {}
        }
        Ok(offset + reader.buffer_position() as usize)
    }
}

fn local(name: &str) -> &str {
    name.split_once(':').map_or(name, |(_, local)| local)
}

// Eight bytes are tested at once. A test sets the high bit of the first byte that it is true for,
// and of no byte before it.
const ONES: u64 = u64::from_le_bytes([1; 8]);

fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(limit)) & !word & (ONES << 7)
}

fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ (ONES * u64::from(byte)), 1)
}

fn ends_name(word: u64) -> u64 {
    below(word, b'0') | equal(word, b':') | equal(word, b'=') | equal(word, b'>')
}

fn ends_value(word: u64) -> u64 {
    below(word, b' ') | equal(word, b'"') | equal(word, b'&')
}

/// It gives up within the last eight bytes.
#[inline]
fn find(bytes: &[u8], mut at: usize, test: impl Fn(u64) -> u64) -> Option<usize> {
    loop {
        match test(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?)) {
            0 => at += 8,
            found => return Some(at + found.trailing_zeros() as usize / 8),
        }
    }
}

/// The last `<` that opens a `record`, or else any markup. Only comments, CDATA, processing
/// instructions and a DTD can hold one that does not.
pub fn last_markup(bytes: &[u8], record: Option<&str>) -> Option<usize> {
    let mut searched = 0;
    let mut last = None;
    let mut sections = [b"<!", b"<?"].map(|opener| memmem::find_iter(bytes, opener).peekable());
    let mut next_section = |from: usize| {
        for starts in &mut sections {
            while starts.next_if(|&at| at < from).is_some() {}
        }
        sections.iter_mut().filter_map(|starts| starts.peek().copied()).min()
    };
    while let Some(start) = next_section(searched) {
        let section = &bytes[start..];
        let has_subset = || section.iter().find(|byte| b"[>".contains(byte)) == Some(&b'[');
        let closer: &[u8] = match section.get(2) {
            _ if section.starts_with(b"<?") => b"?>",
            Some(b'-') => b"-->",
            Some(b'[') => b"]]>",
            _ if has_subset() => b"]",
            _ => b">",
        };
        let Some(length) = memmem::find(section, closer) else { return Some(start) };
        (last, searched) = (Some(start), start + length + closer.len());
    }
    // Only the forward search is vectorised, and long stretches of a file have no record.
    let found = (record
        .filter(|record| memmem::find(&bytes[searched..], record.as_bytes()).is_some()))
    .and_then(|record| memmem::rfind(&bytes[searched..], record.as_bytes()));
    found
        .filter(|&found| searched + found > 0)
        .or_else(|| memrchr(b'<', &bytes[searched..]))
        .map(|found| searched + found)
        .or(last)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::base::testing::seeded(3000))]

        #[test]
        fn the_short_cut_agrees_with_quick_xml(text in r#"(</?[ab:-]{1,9}( {1,2}[kl:]{1,9} ?=["']([v é<>/=\t']|&lt;){0,12}")* ?/?>|[ \nx]{1,3}|&amp;|<!--<a>-->)*"#) {
            let text = text + "        ";
            prop_assert_eq!(format!("{:?}", Tokens::of(&text)), format!("{:?}", Tokens::with_short_cut(&text, |_, _, _| None)));
        }
    }
}
