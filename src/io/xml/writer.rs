//! Writes indented XML into a string.

use crate::io::text::Render;

pub struct Xml<'a> {
    out: &'a mut String,
    depth: usize,
}

/// A start tag that is still taking attributes.
#[must_use = "finish the tag with `empty`, `start` or `text`"]
pub struct Tag<'x, 'a> {
    xml: &'x mut Xml<'a>,
    name: &'static str,
}

/// An empty element with a gap for one value, for one that is written millions of times.
pub struct Prepared {
    before: String,
    after: String,
}

impl Prepared {
    pub fn new(depth: usize, name: &'static str, attributes: &[(&str, &str)], gap: &str) -> Self {
        let mut text = String::new();
        let _ = Xml::at_depth(&mut text, depth).tag(name).attrs(attributes);
        Self { before: format!("{text} {gap}=\""), after: "\"/>\n".to_owned() }
    }

    pub fn followed_by(self, attributes: &[(&str, &str)]) -> Self {
        let mut after = "\"".to_owned();
        Tag { xml: &mut Xml::at_depth(&mut after, 0), name: "" }.attrs(attributes).empty();
        Self { after, ..self }
    }
}

impl<'a> Xml<'a> {
    pub fn document(out: &'a mut String) -> Self {
        out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        Self::at_depth(out, 0)
    }

    /// Continues a document inside `depth` open elements.
    pub fn at_depth(out: &'a mut String, depth: usize) -> Self {
        Self { out, depth }
    }

    #[inline]
    pub fn tag(&mut self, name: &'static str) -> Tag<'_, 'a> {
        self.indent();
        self.out.push('<');
        self.out.push_str(name);
        Tag { xml: self, name }
    }

    #[inline]
    pub fn fill(&mut self, prepared: &Prepared, value: impl Render) {
        self.out.push_str(&prepared.before);
        self.escaped(value);
        self.out.push_str(&prepared.after);
    }

    /// An element without attributes around what `content` writes.
    pub fn within(&mut self, name: &'static str, content: impl FnOnce(&mut Self)) {
        self.tag(name).around(content);
    }

    /// For the program's own words only: nothing is escaped.
    pub fn comment(&mut self, text: &str) {
        self.indent();
        self.out.extend(["<!-- ", text, " -->\n"]);
    }

    pub fn end(&mut self, name: &str) {
        self.depth -= 1;
        self.indent();
        self.end_tag(name);
    }

    fn end_tag(&mut self, name: &str) {
        self.out.push_str("</");
        self.out.push_str(name);
        self.out.push_str(">\n");
    }

    fn indent(&mut self) {
        for _ in 0..self.depth {
            self.out.push('\t');
        }
    }

    #[inline]
    fn escaped<T: Render>(&mut self, value: T) {
        let start = self.out.len();
        value.render(self.out);
        // 0xEF starts the two non-characters. Folding, unlike `any`, lets the loop vectorise.
        let suspect = |byte: u8| byte < b' ' || matches!(byte, b'<' | b'>' | b'&' | b'"' | 0xEF);
        if !T::IS_PLAIN
            && self.out.as_bytes()[start..].iter().fold(false, |found, &byte| found | suspect(byte))
        {
            escape_from(self.out, start);
        }
    }
}

#[cold]
fn escape_from(out: &mut String, start: usize) {
    for character in out.split_off(start).chars() {
        match character {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '"' => out.push_str("&quot;"),
            '\t' => out.push_str("&#9;"),
            '\n' => out.push_str("&#10;"),
            '\r' => out.push_str("&#13;"),
            // XML 1.0 has no way to write these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => out.push(char::REPLACEMENT_CHARACTER),
            other => out.push(other),
        }
    }
}

impl<'a> Tag<'_, 'a> {
    /// Inlined, the key is a constant and needs no call to be copied.
    #[inline(always)]
    pub fn attr(self, key: &str, value: impl Render) -> Self {
        self.xml.out.push(' ');
        self.xml.out.push_str(key);
        self.xml.out.push_str("=\"");
        self.xml.escaped(value);
        self.xml.out.push('"');
        self
    }

    pub fn attrs(self, attributes: &[(&str, &str)]) -> Self {
        attributes.iter().fold(self, |tag, &(key, value)| tag.attr(key, value))
    }

    /// Writes the attribute only if there is a value.
    #[inline]
    pub fn optional(self, key: &str, value: Option<impl Render>) -> Self {
        match value {
            Some(value) => self.attr(key, value),
            None => self,
        }
    }

    /// Writes the attribute unless the text is empty.
    pub fn nonempty(self, key: &str, value: &str) -> Self {
        self.optional(key, (!value.is_empty()).then_some(value))
    }

    pub fn empty(self) {
        self.xml.out.push_str("/>\n");
    }

    /// Leaves the element open, for [`Xml::end`].
    pub fn start(self) {
        self.xml.out.push_str(">\n");
        self.xml.depth += 1;
    }

    pub fn around(self, content: impl FnOnce(&mut Xml<'a>)) {
        let Self { xml, name } = self;
        Tag { xml: &mut *xml, name }.start();
        content(xml);
        xml.end(name);
    }

    /// The program's own lines of text, kept readable in a CDATA section.
    pub fn verbatim(self, text: &str) {
        self.xml.out.extend(["><![CDATA[\n", text.trim_end(), "\n]]>"]);
        self.xml.end_tag(self.name);
    }

    pub fn text(self, text: impl Render) {
        self.xml.out.push('>');
        self.xml.escaped(text);
        self.xml.end_tag(self.name);
    }
}
