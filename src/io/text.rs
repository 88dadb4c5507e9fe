//! Fast rendering of values, shared by all writers.

use std::fmt::{Display, Write as _};
use std::io::Write;
use std::num::NonZeroU32;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::parallel;
use crate::base::error::{Error, Result};

/// A value that appends itself to a string, without any escaping. `None` appends nothing.
pub trait Render {
    /// Whether the text is certain to need no escaping in any format.
    const IS_PLAIN: bool = false;

    fn render(self, out: &mut String);
}

impl Render for &str {
    fn render(self, out: &mut String) {
        out.push_str(self);
    }
}

impl Render for &String {
    fn render(self, out: &mut String) {
        out.push_str(self);
    }
}

impl Render for String {
    fn render(self, out: &mut String) {
        out.push_str(&self);
    }
}

impl Render for char {
    fn render(self, out: &mut String) {
        out.push(self);
    }
}

impl Render for bool {
    const IS_PLAIN: bool = true;

    fn render(self, out: &mut String) {
        out.push_str(if self { "true" } else { "false" });
    }
}

/// The shortest text that reads back as the same number.
impl Render for f64 {
    const IS_PLAIN: bool = true;

    fn render(self, out: &mut String) {
        out.push_str(zmij::Buffer::new().format(self));
    }
}

macro_rules! render_integers {
    ($($integer:ty),*) => {$(
        impl Render for $integer {
            const IS_PLAIN: bool = true;

            fn render(self, out: &mut String) {
                out.push_str(itoa::Buffer::new().format(self));
            }
        }
    )*};
}
render_integers!(u8, i16, u32, i64, usize);

impl Render for NonZeroU32 {
    const IS_PLAIN: bool = true;

    fn render(self, out: &mut String) {
        self.get().render(out);
    }
}

impl<T: Render> Render for Option<T> {
    const IS_PLAIN: bool = T::IS_PLAIN;

    fn render(self, out: &mut String) {
        if let Some(value) = self {
            value.render(out);
        }
    }
}

/// One after the other.
impl<A: Render, B: Render> Render for (A, B) {
    fn render(self, out: &mut String) {
        self.0.render(out);
        self.1.render(out);
    }
}

/// Text that is known to need no escaping.
pub struct Plain<T>(pub T);

impl<T: Render> Render for Plain<T> {
    const IS_PLAIN: bool = true;

    fn render(self, out: &mut String) {
        self.0.render(out);
    }
}

pub struct Shown<T>(pub T);

impl<T: Display> Render for Shown<T> {
    fn render(self, out: &mut String) {
        let _ = write!(out, "{}", self.0);
    }
}

/// Values with a separator between them.
pub struct Joined<I>(pub I, pub char);

impl<I: IntoIterator<Item: Render>> Render for Joined<I> {
    fn render(self, out: &mut String) {
        for (index, value) in self.0.into_iter().enumerate() {
            (index > 0).then_some(self.1).render(out);
            value.render(out);
        }
    }
}

pub fn rendered(value: impl Render) -> String {
    let mut text = String::new();
    value.render(&mut text);
    text
}

pub type Sink<'a> = &'a mut (dyn Write + Send);

pub fn write_text(out: Sink, text: &str) -> Result<()> {
    out.write_all(text.as_bytes()).map_err(Error::cannot_write)
}

/// Renders the items `0..count` on all threads and writes them in order.
pub fn write_each<I: From<usize>>(
    out: Sink,
    count: usize,
    render: impl Fn(I, &mut String) + Sync,
) -> Result<()> {
    const ITEMS_PER_JOB: usize = 512;
    let usual_size = AtomicUsize::new(0);
    let mut starts = (0..count).step_by(ITEMS_PER_JOB);
    let render_from = |start: usize| {
        let mut text = String::with_capacity(usual_size.load(Relaxed));
        for item in start..count.min(start + ITEMS_PER_JOB) {
            render(item.into(), &mut text);
        }
        usual_size.store(text.len() + text.len() / 8, Relaxed);
        text
    };
    parallel::in_order(|| Ok(starts.next()), render_from, |text| write_text(out, &text))
}
