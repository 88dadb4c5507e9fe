//! Delimited output. The header and the rows come from one list of columns, so they cannot
//! differ in width or order.

use super::text::Render;

/// Appends a row's cell, made safe.
type Cell<'a, Row> = Box<dyn Fn(Row, &mut String) + Sync + 'a>;

pub struct Grid<'a, Row> {
    columns: Vec<(String, Cell<'a, Row>)>,
    /// The columns in which the rows of one call of `similar_rows` differ.
    varying: Vec<usize>,
    /// Makes the cell that starts at the given offset of the line safe for the format.
    protect: fn(&mut String, usize),
    separator: char,
}

impl<'a, Row: Copy> Grid<'a, Row> {
    pub fn new(protect: fn(&mut String, usize)) -> Self {
        Self { columns: Vec::new(), varying: Vec::new(), protect, separator: '\t' }
    }

    pub fn separated_by(self, separator: char) -> Self {
        Self { separator, ..self }
    }

    pub fn column<T: Render>(&mut self, name: &str, value: impl Fn(Row) -> T + Sync + 'a) {
        let protect = self.protect;
        let cell = move |row, out: &mut String| {
            let start = out.len();
            value(row).render(out);
            if !T::IS_PLAIN || out.len() == start {
                protect(out, start);
            }
        };
        self.columns.push((name.to_owned(), Box::new(cell)));
    }

    pub fn varying_column<T: Render>(&mut self, name: &str, value: impl Fn(Row) -> T + Sync + 'a) {
        self.varying.push(self.columns.len());
        self.column(name, value);
    }

    pub fn has_column(&self, name: &str) -> bool {
        self.columns.iter().any(|(known, _)| known.eq_ignore_ascii_case(name))
    }

    pub fn header(&self) -> String {
        let mut text = String::new();
        self.line(&mut text, |(name, _), out| {
            out.push_str(name);
            let start = out.len() - name.len();
            (self.protect)(out, start);
        });
        text
    }

    pub fn row(&self, row: Row, out: &mut String) {
        self.line(out, |(_, cell), out| cell(row, out));
    }

    /// The other rows copy the first one's cells, except in the varying columns.
    pub fn similar_rows(&self, first: Row, others: impl Iterator<Item = Row>, out: &mut String) {
        let (start, mut others) = (out.len(), others.peekable());
        if others.peek().is_none() {
            return self.row(first, out);
        }
        let mut spans = Vec::with_capacity(self.columns.len());
        self.line(out, |(_, cell), out| {
            let start = out.len();
            cell(first, out);
            spans.push(start..out.len());
        });
        let end = out.len();
        for row in others {
            let mut copied = start;
            for &column in &self.varying {
                out.extend_from_within(copied..spans[column].start);
                self.columns[column].1(row, out);
                copied = spans[column].end;
            }
            out.extend_from_within(copied..end);
        }
    }

    fn line(&self, out: &mut String, mut fill: impl FnMut(&(String, Cell<'a, Row>), &mut String)) {
        for (index, column) in self.columns.iter().enumerate() {
            (index > 0).then_some(self.separator).render(out);
            fill(column, out);
        }
        out.push('\n');
    }
}
