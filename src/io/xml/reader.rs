//! Streams a document to a [`Handler`]. Blocks are tokenised on all threads, which is most of the
//! work, and reach the handler in document order.
//!
//! A DTD is skipped: no entity is expanded or fetched.

use super::tokens::{Attribute, Token, Tokens, last_markup};
use crate::base::error::{Error, Result};
use crate::base::limits::{self, LINE_BYTES, XML_DEPTH};
use crate::io::blocks::{Block, Blocks};
use crate::io::number::parse_number;
use crate::io::parallel::{self, Spares};
use crate::io::source::{Source, decode_owned};

/// Small enough for a block and its tokens to stay in the processor's cache.
const BLOCK_SIZE: usize = 256 << 10;

/// About what is kept of an element by a handler that is not built for millions of them.
const ELEMENT_BYTES: usize = 128;

/// Elements, each with the one among them that it must be in. Others may come between the two.
pub type Nesting = &'static [(&'static str, Option<&'static str>)];

/// Receives a document's parts. Element names come without their namespace prefix.
pub trait Handler: Send + Sized {
    /// An element that comes millions of times. Blocks then begin with one where they can.
    const RECORD: Option<&str> = None;
    /// What the handler relies on. Any other nesting of these elements is an error.
    const NESTING: Nesting = &[];
    /// Whether [`Self::source_text`] is to be called.
    const KEEPS_SOURCE: bool = false;

    /// A handler that can read further children of `parent` apart from this one, on another thread.
    /// A record can span blocks, and a fork inside one would miss its beginning.
    fn fork(&self, _parent: &str) -> Option<Self> {
        None
    }

    /// Takes over what a fork has read, and returns the fork if it can be used again. If it refuses,
    /// the block is read again by this handler, so the result never depends on the forks.
    fn absorb(&mut self, _fork: Self) -> std::result::Result<Option<Self>, Refused> {
        Err(Refused)
    }

    fn open(&mut self, element: &Element) -> Result<()>;
    fn close(&mut self, name: &str) -> Result<()>;

    /// Character data, in one or more pieces. White space between elements is left out.
    fn text(&mut self, _text: &str) {}

    /// The document as it stands in the file, in pieces. The piece that begins with a tag comes after the
    /// calls for that tag, and holds all of it.
    fn source_text(&mut self, _text: &str) {}
}

pub struct Refused;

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

pub fn read<H: Handler>(source: Source, handler: &mut H) -> Result<()> {
    let size = source.block_size.unwrap_or(BLOCK_SIZE);
    let mut budget = source.budget();
    let record = H::RECORD.map(|name| format!("<{name}"));
    let mut blocks = Blocks::new(source, size, move |bytes| last_markup(bytes, record.as_deref()));
    let line_end = blocks.line_end;
    let mut walk = Walk { handler, place: Place::default() };
    let forks = Spares::<(H, Place)>::default();
    let work = |Block { bytes, first_line, .. }| {
        let mut block = Tokenised::new(decode_owned(bytes), |text| Some(Tokens::of(text)));
        let fork = forks.take().and_then(|(mut fork, start)| {
            let mut trial = Walk { handler: &mut fork, place: start.clone() };
            let is_whole = block.replay(&mut trial).is_ok() && trial.place == start;
            is_whole.then_some((fork, start))
        });
        (block, first_line, fork)
    };
    let deliver = |(mut block, first_line, fork): (Tokenised, u64, Option<(H, Place)>)| {
        if H::RECORD.is_none() {
            budget.spend(ELEMENT_BYTES * block.element_count())?;
        }
        let absorbed = fork
            .filter(|(_, start)| *start == walk.place)
            .and_then(|(fork, _)| walk.handler.absorb(fork).ok());
        if absorbed.is_none() {
            block.replay(&mut walk).map_err(|(offset, error)| {
                let before = &block.borrow_owner().as_bytes()[..offset];
                error.at_line(first_line + memchr::memchr_iter(line_end, before).count() as u64)
            })?;
        }
        let spare = absorbed.flatten().or_else(|| walk.handler.fork(walk.current()));
        forks.keep(spare.map(|fork| (fork, walk.place.clone())));
        Ok(())
    };
    parallel::in_order(|| blocks.next(), work, deliver)?;
    match walk.current() {
        "" => Ok(()),
        open => Err(Error::corrupt(format!("the file is truncated: it ends inside <{open}>"))
            .at_line(blocks.line)),
    }
}

/// `None` once they have been used.
type FreshTokens<'a> = Option<Tokens<'a>>;

self_cell::self_cell! {
    /// A block's text with its tokens, which can thus wait for their turn together.
    struct Tokenised {
        owner: String,
        #[covariant]
        dependent: FreshTokens,
    }
}

impl Tokenised {
    /// Zero once the tokens have been used.
    fn element_count(&self) -> usize {
        let tokens = self.borrow_dependent().iter().flat_map(|tokens| &tokens.list);
        tokens.filter(|(_, token)| matches!(token, Token::Open(..))).count()
    }

    /// A fault comes with its offset.
    fn replay<H: Handler>(
        &mut self,
        walk: &mut Walk<H>,
    ) -> std::result::Result<(), (usize, Error)> {
        self.with_dependent_mut(|text, tokens| {
            let Tokens { list, attributes } = tokens.take().unwrap_or_else(|| Tokens::of(text));
            let mut passed = 0;
            for (offset, token) in list {
                if H::KEEPS_SOURCE && offset > passed {
                    walk.handler.source_text(&text[std::mem::replace(&mut passed, offset)..offset]);
                }
                walk.step(token, &attributes).map_err(|error| (offset, error))?;
            }
            if H::KEEPS_SOURCE {
                walk.handler.source_text(&text[passed..]);
            }
            Ok(())
        })
    }
}

struct Walk<'h, H> {
    handler: &'h mut H,
    place: Place,
}

/// The place in the tree, carried from block to block.
#[derive(Clone, Default, PartialEq)]
struct Place {
    /// The names of the open elements, and where each starts.
    path: String,
    starts: Vec<usize>,
    has_root: bool,
    /// Since the last end tag. Comments and entities can split a text over any number of blocks.
    text_length: usize,
}

impl<H: Handler> Walk<'_, H> {
    fn current(&self) -> &str {
        self.place.starts.last().map_or("", |&start| &self.place.path[start..])
    }

    fn check_nesting(&self, name: &str) -> Result<()> {
        let rule = |name: &str| H::NESTING.iter().find(|rule| rule.0 == name);
        let Some(&(_, expected)) = rule(name) else { return Ok(()) };
        let mut rest = self.place.path.as_str();
        let found = self.place.starts.iter().rev().find_map(|&start| {
            let ancestor;
            (rest, ancestor) = rest.split_at(start);
            rule(ancestor).map(|rule| rule.0)
        });
        match (found, expected) {
            (Some(other), _) if found != expected => {
                Err(Error::corrupt(format!("<{name}> does not belong in <{other}>")))
            }
            (None, Some(home)) => Err(Error::corrupt(format!("<{name}> is outside a <{home}>"))),
            _ => Ok(()),
        }
    }

    fn step(&mut self, token: Token, attributes: &[Attribute]) -> Result<()> {
        match token {
            Token::Open(name, _) if self.place.starts.is_empty() && self.place.has_root => {
                Err(Error::corrupt(format!("<{name}> comes after the end of the document"))
                    .remedy("Give joined files to -in one by one."))
            }
            Token::Open(..) if self.place.starts.len() >= XML_DEPTH => {
                Err(limits::exceeded(format!("elements are nested more than {XML_DEPTH} deep")))
            }
            Token::Text(text) if self.place.text_length + text.len() > LINE_BYTES => {
                Err(limits::exceeded(format!(
                    "an element's text is longer than {} MB",
                    LINE_BYTES >> 20
                )))
            }
            Token::Open(name, range) => {
                self.check_nesting(name)?;
                let parent =
                    self.place.starts.last().map_or("", |&start| &self.place.path[start..]);
                self.handler.open(&Element { name, parent, attributes: &attributes[range] })?;
                self.place.has_root = true;
                self.place.starts.push(self.place.path.len());
                self.place.path.push_str(name);
                Ok(())
            }
            Token::Close(name) if name == self.current() => {
                self.place.path.truncate(self.place.starts.pop().unwrap_or(0));
                self.place.text_length = 0;
                self.handler.close(name)
            }
            Token::Close(name) => {
                Err(Error::corrupt(format!("expected </{}>, found </{name}>", self.current())))
            }
            Token::Text(text) => {
                self.place.text_length += text.len();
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
        const NESTING: Nesting = &[("list", None), ("item", Some("list"))];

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
        read(Source::of(document).in_blocks_of(block_size), &mut trace).map(|()| trace)
    }

    const DOCUMENT: &str = "<?xml version='1.0'?><!DOCTYPE a [<!ENTITY e 'x'>]>\n<n:a k='1 &lt; 2'>\n\
                            <!-- <b k='no'/> --><?note <b k='no'/>?><b k=\"é>\"/>x&amp;y<![CDATA[<c>]]></n:a>";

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
    fn misplaced_elements_are_refused() {
        assert!(trace("<a><list><b><item/></b></list></a>", 9).is_ok());
        let message = |document| trace(document, 9).unwrap_err().to_string();
        assert!(message("<a><item/></a>").contains("<item> is outside a <list>"));
        assert!(message("<list><b><list/>").contains("<list> does not belong in <list>"));
        assert!(message("<list><item><item/>").contains("<item> does not belong in <item>"));
    }

    #[test]
    fn entities_of_a_dtd_are_not_expanded() {
        assert!(trace("<!DOCTYPE a [<!ENTITY e 'x'>]><a k='&e;'/>", 99).is_err());
    }
}
