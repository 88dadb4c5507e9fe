//! Copies a file's text, but for the elements that are cut out of it.

use crate::model::{Frame, Slot};

#[derive(Default)]
pub struct FrameCopier {
    frame: Frame,
    /// Since the last element that was cut out.
    text: String,
    state: State,
    has_head: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Copying,
    Cutting,
    /// The next piece begins with the last tag of what is cut.
    AtLastTag,
}

impl FrameCopier {
    pub fn take(&mut self, piece: &str) {
        match self.state {
            State::Copying => self.text.push_str(piece),
            State::Cutting => {}
            State::AtLastTag => {
                self.text.push_str(after_tag(piece).trim_start_matches(['\r', '\n']));
                self.state = State::Copying;
            }
        }
    }

    /// All runs become one, in the place of the first.
    pub fn open_run(&mut self) {
        self.start_cut();
        if !std::mem::replace(&mut self.has_head, true) {
            self.frame.head = without_declaration(&std::mem::take(&mut self.text)).to_owned();
        }
    }

    pub fn open_identification(&mut self) {
        self.start_cut();
        self.frame.texts.push(&self.text);
        self.text.clear();
    }

    pub fn close_run(&mut self) {
        self.state = State::AtLastTag;
    }

    pub fn close_identification(&mut self, slot: Slot) {
        self.frame.slots.push(slot);
        self.state = State::AtLastTag;
    }

    /// `None` if the file has no run.
    pub fn finish(self) -> Option<Frame> {
        self.has_head.then_some(Frame { tail: self.text, ..self.frame })
    }

    /// The writer indents what it puts in.
    fn start_cut(&mut self) {
        self.text.truncate(self.text.trim_end_matches(['\t', ' ']).len());
        self.state = State::Cutting;
    }
}

/// The value of an attribute may hold a `>`.
fn after_tag(text: &str) -> &str {
    let mut open_quote = None;
    for (at, character) in text.char_indices() {
        match (character, open_quote) {
            ('>', None) => return &text[at + 1..],
            ('"' | '\'', None) => open_quote = Some(character),
            _ if open_quote == Some(character) => open_quote = None,
            _ => {}
        }
    }
    ""
}

/// The text is UTF-8 now, whatever the file declared.
fn without_declaration(head: &str) -> &str {
    let head = head.trim_start();
    let is_declared =
        head.strip_prefix("<?xml").is_some_and(|rest| rest.starts_with(char::is_whitespace));
    head.split_once("?>").filter(|_| is_declared).map_or(head, |(_, rest)| rest.trim_start())
}
