//! Streams a document to a [`Handler`]. Blocks are tokenised on all threads, which is most of the
//! work, and reach the handler in document order.
//!
//! A DTD is skipped: no entity is expanded or fetched.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::blocks::{Block, Blocks};
use crate::error::{Error, Result};
use crate::formats::number::parse_number;
use crate::formats::source::{Source, decode};
use crate::parallel;
use crate::tally::excerpt;

/// Small enough for a block and its tokens to stay in the processor's cache.
const BLOCK_SIZE: usize = 128 << 10;

/// Receives a document's parts. Element names come without their namespace prefix.
pub trait Handler: Send {
    fn open(&mut self, element: &Element) -> Result<()>;
    fn close(&mut self, name: &str) -> Result<()>;

    /// Character data, in one or more pieces. White space between elements is left out.
    fn text(&mut self, _text: &str) {}
}

type Attribute<'a> = (&'a str, Cow<'a, str>);

pub struct Element<'a> {
    pub name: &'a str,
    /// Empty for the root.
    pub parent: &'a str,
    attributes: &'a [Attribute<'a>],
}

impl<'a> Element<'a> {
    #[inline]
    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.attributes.iter().find(|(name, _)| *name == key).map(|(_, value)| value.as_ref())
    }

    /// Empty if the attribute is missing.
    #[inline]
    pub fn text(&self, key: &str) -> &'a str {
        self.get(key).unwrap_or_default()
    }

    pub fn require(&self, key: &str) -> Result<&'a str> {
        let missing = || Error::corrupt(format!("<{}> has no attribute '{key}'", self.name));
        self.get(key).ok_or_else(missing)
    }

    pub fn number(&self, key: &str) -> Result<Option<f64>> {
        parse_number(self.text(key), key)
    }
}

pub fn read(source: Source, handler: &mut impl Handler) -> Result<()> {
    read_in_blocks(source, BLOCK_SIZE, handler)
}

fn read_in_blocks(source: Source, size: usize, handler: &mut impl Handler) -> Result<()> {
    let mut blocks = Blocks::new(source, size);
    let mut walk =
        Walk { handler, path: String::new(), starts: Vec::new(), has_root: false, line: 1 };
    parallel::in_order(
        || blocks.next(),
        &mut walk,
        |Block { bytes, first_line }, turn| {
            let text = decode(&bytes);
            let line = |offset: usize| {
                let before = &text.as_bytes()[..offset.min(text.len())];
                first_line + memchr::memchr_iter(b'\n', before).count() as u64
            };
            let (tokens, last_line) = (Tokens::of(&text), line(text.len()));
            turn.deliver(|walk| {
                walk.line = last_line;
                walk.replay(tokens).map_err(|(offset, error)| error.at_line(line(offset)))
            });
        },
    )?;
    match walk.current() {
        "" => Ok(()),
        open => Err(Error::corrupt(format!("the file is truncated: it ends inside <{open}>"))
            .at_line(walk.line)),
    }
}

/// The name of the root element, if `head` is the beginning of an XML document.
pub fn root_name(head: &str) -> Option<&str> {
    let tokens = Tokens::of(head.trim_start().starts_with('<').then_some(head)?);
    tokens.list.into_iter().find_map(|(_, token)| match token {
        Token::Open(name, _) => Some(name),
        _ => None,
    })
}

enum Token<'a> {
    /// With a range of [`Tokens::attributes`].
    Open(&'a str, Range<usize>),
    Close(&'a str),
    Text(Cow<'a, str>),
    Fault(Error),
}

struct Tokens<'a> {
    /// Each with its offset in the block.
    list: Vec<(usize, Token<'a>)>,
    attributes: Vec<Attribute<'a>>,
}

impl<'a> Tokens<'a> {
    fn of(text: &'a str) -> Self {
        let mut tokens = Self {
            list: Vec::with_capacity(text.len() / 32),
            attributes: Vec::with_capacity(text.len() / 20),
        };
        let mut reader = Reader::from_str(text);
        // A block starts and ends anywhere in the tree, so `Walk` matches the tags.
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        loop {
            let offset = reader.buffer_position() as usize;
            let outcome = match reader.read_event() {
                Ok(Event::Eof) => return tokens,
                Ok(event) => tokens.add(event, text, offset),
                Err(cause) => Err(cause),
            };
            if let Err(cause) = outcome {
                let problem =
                    format!("the XML is truncated or damaged: {}", excerpt(&cause.to_string()));
                tokens.list.push((offset, Token::Fault(Error::corrupt(problem))));
                return tokens;
            }
        }
    }

    /// Tags are sliced from `text` again, because an event's parts live no longer than the event.
    fn add(&mut self, event: Event<'a>, text: &'a str, offset: usize) -> quick_xml::Result<()> {
        let slice =
            |skip: usize, len: usize| text.get(offset + skip..offset + skip + len).unwrap_or("");
        let token = match event {
            Event::Start(tag) => self.open(&tag, slice(1, tag.len()))?.1,
            Event::Empty(tag) => {
                let (name, open) = self.open(&tag, slice(1, tag.len()))?;
                self.list.push((offset, open));
                Token::Close(name)
            }
            Event::End(tag) => Token::Close(local(slice(2, tag.len()))),
            Event::Text(text) if text.bytes().all(|byte| byte.is_ascii_whitespace()) => {
                return Ok(());
            }
            Event::Text(text) => Token::Text(text.into_inner()),
            Event::CData(text) => Token::Text(text.into_inner()),
            Event::GeneralRef(name) => Token::Text(
                quick_xml::escape::unescape(&format!("&{};", &*name))?.into_owned().into(),
            ),
            _ => return Ok(()),
        };
        self.list.push((offset, token));
        Ok(())
    }

    fn open(
        &mut self,
        tag: &BytesStart,
        content: &'a str,
    ) -> quick_xml::Result<(&'a str, Token<'a>)> {
        let name_length = tag.name().0.len().min(content.len());
        let first = self.attributes.len();
        if split_plain_attributes(&content[name_length..], &mut self.attributes).is_none() {
            self.attributes.truncate(first);
            for attribute in Attributes::new(content, name_length).with_checks(false) {
                let attribute = attribute?;
                let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
                self.attributes.push((attribute.key.0, value));
            }
        }
        let name = local(&content[..name_length]);
        Ok((name, Token::Open(name, first..self.attributes.len())))
    }
}

/// A shortcut for ` a="1" b="2"`, which is how nearly every tag is written. It gives up on anything
/// else, such as an entity or a line break.
fn split_plain_attributes<'a>(text: &'a str, attributes: &mut Vec<Attribute<'a>>) -> Option<()> {
    let bytes = text.as_bytes();
    let mut start = 0;
    while bytes.len() - start > 1 {
        let equals = start
            + 1
            + bytes[start + 1..]
                .iter()
                .position(|&byte| byte <= b'=' && !matches!(byte, b'0'..=b':'))?;
        if bytes[start] != b' ' || bytes.get(equals..equals + 2)? != b"=\"" {
            return None;
        }
        let end = equals
            + 2
            + bytes[equals + 2..].iter().position(|&byte| byte <= b'&' && byte != b' ')?;
        if bytes[end] != b'"' {
            return None;
        }
        attributes.push((text.get(start + 1..equals)?, Cow::Borrowed(text.get(equals + 2..end)?)));
        start = end + 1;
    }
    bytes[start..].iter().all(|&byte| byte == b' ').then_some(())
}

fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

/// The place in the tree, carried from block to block.
struct Walk<'h, H> {
    handler: &'h mut H,
    /// The names of the open elements, and where each starts.
    path: String,
    starts: Vec<usize>,
    has_root: bool,
    line: u64,
}

impl<H: Handler> Walk<'_, H> {
    fn current(&self) -> &str {
        self.starts.last().map_or("", |&start| &self.path[start..])
    }

    fn replay(&mut self, tokens: Tokens) -> std::result::Result<(), (usize, Error)> {
        let Tokens { list, attributes } = tokens;
        list.into_iter()
            .try_for_each(|(offset, token)| self.step(token, &attributes).map_err(|e| (offset, e)))
    }

    fn step(&mut self, token: Token, attributes: &[Attribute]) -> Result<()> {
        match token {
            Token::Open(name, _) if self.starts.is_empty() && self.has_root => {
                Err(Error::corrupt(format!("<{name}> comes after the end of the document"))
                    .remedy("Give joined files to -in one by one."))
            }
            Token::Open(name, range) => {
                let parent = self.starts.last().map_or("", |&start| &self.path[start..]);
                self.handler.open(&Element { name, parent, attributes: &attributes[range] })?;
                self.has_root = true;
                self.starts.push(self.path.len());
                self.path.push_str(name);
                Ok(())
            }
            Token::Close(name) if name == self.current() => {
                self.path.truncate(self.starts.pop().unwrap_or(0));
                self.handler.close(name)
            }
            Token::Close(name) => {
                Err(Error::corrupt(format!("expected </{}>, found </{name}>", self.current())))
            }
            Token::Text(text) => {
                self.handler.text(&text);
                Ok(())
            }
            Token::Fault(error) => Err(error),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Handler for String {
        fn open(&mut self, element: &Element) -> Result<()> {
            *self += &format!("({}>{} {}", element.parent, element.name, element.text("k"));
            Ok(())
        }

        fn close(&mut self, _: &str) -> Result<()> {
            self.push(')');
            Ok(())
        }

        fn text(&mut self, text: &str) {
            self.push_str(text);
        }
    }

    fn trace(document: &str, block_size: usize) -> Result<String> {
        let mut trace = String::new();
        read_in_blocks(Source::of(document), block_size, &mut trace).map(|()| trace)
    }

    const DOCUMENT: &str = "<?xml version='1.0'?><!DOCTYPE a [<!ENTITY e 'x'>]>\n<n:a k='1 &lt; 2'>\n\
                            <!-- <b k='no'/> --><b k=\"é>\"/>x&amp;y<![CDATA[<c>]]></n:a>";

    #[test]
    fn block_size_makes_no_difference() {
        for size in 1..DOCUMENT.len() {
            assert_eq!(trace(DOCUMENT, size).unwrap(), "(>a 1 < 2(a>b é>)x&y<c>)", "{size}");
        }
    }

    #[test]
    fn faults_name_their_line() {
        let message = |document| trace(document, 4).unwrap_err().to_string();
        assert!(message("<a>\n<b>\n</a>").starts_with("line 3: expected </b>, found </a>"));
        assert!(message("<a>\n<b/>").starts_with("line 2: the file is truncated"));
        assert!(message("<a>\n\n<b k='").starts_with("line 3: the XML is truncated"));
    }

    #[test]
    fn entities_of_a_dtd_are_not_expanded() {
        assert!(trace("<!DOCTYPE a [<!ENTITY e 'x'>]><a k='&e;'/>", 99).is_err());
    }
}
