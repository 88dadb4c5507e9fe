//! Tab-separated output. The header and the rows come from one list of columns, so they cannot
//! differ in width or order.

use super::text::Render;

/// Appends a row's cell, made safe.
type Cell<'a, Row> = Box<dyn Fn(Row, &mut String) + Sync + 'a>;

pub struct Grid<'a, Row> {
    columns: Vec<(String, Cell<'a, Row>)>,
    /// Makes the cell that starts at the given offset of the line safe for the format.
    protect: fn(&mut String, usize),
    pub separator: char,
}

impl<'a, Row: Copy> Grid<'a, Row> {
    pub fn new(protect: fn(&mut String, usize)) -> Self {
        Self { columns: Vec::new(), protect, separator: '\t' }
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

    fn line(&self, out: &mut String, fill: impl Fn(&(String, Cell<'a, Row>), &mut String)) {
        for (index, column) in self.columns.iter().enumerate() {
            (index > 0).then_some(self.separator).render(out);
            fill(column, out);
        }
        out.push('\n');
    }
}
