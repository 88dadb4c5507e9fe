//! Opens an input: unpacks gzip, and turns marked encodings into UTF-8.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::blocks::Blocks;
use super::budget::Budget;
use super::gzip::Unpacker;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{self, LINE_BYTES, WHOLE_FILE_BYTES};

type Bytes = Box<dyn Read + Send>;

/// How much of a file format detection sees.
pub const HEAD_SIZE: usize = 64 << 10;

/// A stream of text whose beginning can be inspected before it is read.
pub struct Source {
    pub name: String,
    pub head: String,
    /// In place of the reader's own, so that tests can cut small files too.
    pub block_size: Option<usize>,
    budget: Budget,
    bytes: Bytes,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self> {
        Self::new(path.display().to_string(), open_file(path)?)
    }

    pub fn new(name: impl Into<String>, bytes: impl Read + Send + 'static) -> Result<Self> {
        let (name, budget) = (name.into(), Budget::default());
        let (head, bytes) =
            prepare(Box::new(budget.count(bytes))).map_err(|e| read_error(e).in_file(&name))?;
        refuse_containers(&head).map_err(|error| error.in_file(&name))?;
        let head = String::from_utf8_lossy(&head).into_owned();
        if head.trim().is_empty() {
            return Err(Error::new(ErrorKind::Empty, "the file is empty")
                .remedy("Check the step that should have written it.")
                .in_file(name));
        }
        Ok(Self { name, head, block_size: None, budget, bytes })
    }

    /// For what a reader keeps of this file.
    pub fn budget(&self) -> Budget {
        self.budget.clone()
    }

    /// The next `length` bytes, or all that are left. They are still there to be read.
    pub fn look_ahead(&mut self, length: usize) -> Result<Vec<u8>> {
        let mut ahead = Vec::new();
        self.bytes.by_ref().take(length as u64).read_to_end(&mut ahead).map_err(read_error)?;
        let rest = std::mem::replace(&mut self.bytes, Box::new(io::empty()));
        self.bytes = Box::new(Cursor::new(ahead.clone()).chain(rest));
        Ok(ahead)
    }

    /// For a format that is read out of order. A packed or piped input is copied to a temporary file.
    pub fn into_file(mut self) -> Result<PlainFile> {
        let (path, start) = (Path::new(&self.name).to_owned(), self.look_ahead(16)?);
        let mut on_disk = vec![0; start.len()];
        if path.is_file() && open_file(&path)?.read_exact(&mut on_disk).is_ok() && on_disk == start
        {
            return Ok(PlainFile::Original(path));
        }
        let mut copy = tempfile::NamedTempFile::new().map_err(Error::cannot_write)?;
        io::copy(&mut self, &mut copy).map_err(read_error)?;
        Ok(PlainFile::Copy(copy))
    }

    pub fn in_blocks_of(self, size: usize) -> Self {
        Self { block_size: Some(size), ..self }
    }

    /// Calls `visit` with each line, without its line ending, and names the line in any error.
    /// Returns whether the last line was complete.
    pub fn for_each_line(self, mut visit: impl FnMut(&str) -> Result<()>) -> Result<bool> {
        let mut blocks = Blocks::of_lines(self, HEAD_SIZE);
        while let Some(block) = blocks.next()? {
            for (number, line) in block.lines(blocks.line_end) {
                visit(&line).map_err(|error| error.at_line(number))?;
            }
        }
        Ok(blocks.is_complete())
    }

    pub fn line_end(&self) -> u8 {
        if self.head.contains('\n') || !self.head.contains('\r') { b'\n' } else { b'\r' }
    }
}

pub enum PlainFile {
    Original(PathBuf),
    /// It is deleted when this value is dropped.
    Copy(tempfile::NamedTempFile),
}

impl PlainFile {
    pub fn path(&self) -> &Path {
        match self {
            Self::Original(path) => path,
            Self::Copy(file) => file.path(),
        }
    }
}

/// Names the kinds of binary file that are often given in place of text.
fn refuse_containers(head: &[u8]) -> Result<()> {
    const SAVE_AS_TEXT: &str = "Save the sheet as text, either tab-separated or CSV";
    const UNPACK: &str = "Unpack it first; only gzip is read as it is.";
    let (kind, remedy) = match head {
        [b'P', b'K', 3, 4, ..] => (
            "a spreadsheet (.xlsx, .ods) or another zip archive",
            format!("{SAVE_AS_TEXT}, or unpack the archive."),
        ),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            ("a spreadsheet (.xls) or another Office document", format!("{SAVE_AS_TEXT}."))
        }
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => ("packed with bzip2", UNPACK.to_owned()),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => ("packed with xz", UNPACK.to_owned()),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => ("packed with zstd", UNPACK.to_owned()),
        _ => return Ok(()),
    };
    Err(Error::corrupt(format!("the file is {kind}")).remedy(remedy))
}

/// A NUL alone is no proof, since exports of fixed width pad their text with it.
pub fn is_binary(head: &str) -> bool {
    head.contains('\0') && head.contains(|c| matches!(c, '\u{1}'..='\u{8}' | '\u{fffd}'))
}

pub fn read_whole(source: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(WHOLE_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(read_error)?
        > WHOLE_FILE_BYTES
    {
        return Err(limits::exceeded(format!(
            "the file is larger than {} MB",
            WHOLE_FILE_BYTES >> 20
        )));
    }
    Ok(bytes)
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer)
    }
}

pub fn open_file(path: &Path) -> Result<File> {
    File::open(path).and_then(refuse_folder).map_err(|cause| {
        let error = match cause.kind() {
            io::ErrorKind::NotFound => Error::new(ErrorKind::NotFound, "the file does not exist")
                .remedy("Check the spelling and the working directory."),
            _ => unreadable(cause),
        };
        error.in_file(path.display())
    })
}

fn refuse_folder(file: File) -> io::Result<File> {
    if file.metadata()?.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { Ok(file) }
}

fn unreadable(cause: io::Error) -> Error {
    Error::new(ErrorKind::Unreadable, format!("cannot be read: {cause}"))
        .remedy("Name a file that you have permission to read.")
}

/// Errors without an operating system code come from unpacking.
pub fn read_error(cause: io::Error) -> Error {
    match cause.downcast::<Error>() {
        Ok(limit) => limit,
        Err(cause) if cause.raw_os_error().is_some() => unreadable(cause),
        Err(cause) => Error::corrupt(format!("the gzip data are truncated or damaged ({cause})")),
    }
}

/// Text formats have no end mark, so a missing line break is the only sign of a cut in a last cell.
pub fn warn_of_open_end(file: &str) {
    log::warn!("{file} ends without a line break. If a program wrote it, it may be truncated.");
}

/// Text that is not UTF-8 and names no encoding is nearly always Windows-1252.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    static WARNING: std::sync::Once = std::sync::Once::new();
    UTF_8.decode_without_bom_handling_and_without_replacement(bytes).unwrap_or_else(|| {
        WARNING.call_once(|| {
            log::warn!("Some input is not UTF-8 and is read as Windows-1252. If names look wrong, save it as UTF-8.");
        });
        WINDOWS_1252.decode_without_bom_handling(bytes).0
    })
}

pub fn decode_owned(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| decode(error.as_bytes()).into_owned())
}

fn prepare(bytes: Bytes) -> io::Result<(Vec<u8>, Bytes)> {
    let (mut head, mut bytes) = peek(bytes)?;
    if head.starts_with(&[0x1f, 0x8b]) {
        (head, bytes) = peek(Box::new(Unpacker::new(bytes)))?;
    }
    match encoding(&head) {
        Some(encoding) if encoding != UTF_8 => {
            let mut decoder = DecodeReaderBytesBuilder::new();
            peek(Box::new(decoder.encoding(Some(encoding)).strip_bom(true).build(bytes)))
        }
        _ if head.starts_with(b"\xef\xbb\xbf") => {
            bytes.read_exact(&mut [0; 3])?;
            Ok((head.split_off(3), bytes))
        }
        _ => Ok((head, bytes)),
    }
}

fn peek(mut bytes: Bytes) -> io::Result<(Vec<u8>, Bytes)> {
    let mut head = Vec::new();
    while is_too_short(&head)
        && bytes.by_ref().take(HEAD_SIZE.max(head.len()) as u64).read_to_end(&mut head)? > 0
    {}
    Ok((head.clone(), Box::new(Cursor::new(head).chain(bytes))))
}

/// The header of a table of thousands of runs is longer than the usual head.
fn is_too_short(head: &[u8]) -> bool {
    let is_text = !head.contains(&0) && !head.trim_ascii_start().starts_with(b"<");
    let has_few_lines = memchr::memchr2_iter(b'\n', b'\r', head).nth(10).is_none();
    head.len() < LINE_BYTES / 16 && (head.is_empty() || is_text && has_few_lines)
}

/// The encoding that a byte order mark, the zero bytes of UTF-16 or an XML declaration gives away.
fn encoding(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        _ if Encoding::for_bom(head).is_some() => Encoding::for_bom(head).map(|(found, _)| found),
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => {
            let text = String::from_utf8_lossy(head);
            let declaration = text.trim_start().strip_prefix("<?xml")?.split_once("?>")?.0;
            let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
            // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
            Encoding::for_label(label.as_bytes()).filter(|found| found.is_ascii_compatible())
        }
    }
}

#[cfg(test)]
impl Source {
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        Self::new("test", Cursor::new(bytes.as_ref().to_vec())).unwrap()
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn lines(bytes: &[u8]) -> Vec<String> {
        let mut lines = Vec::new();
        let collect = |line: &str| {
            lines.push(line.to_owned());
            Ok(())
        };
        Source::of(bytes).for_each_line(collect).unwrap();
        lines
    }

    #[test]
    fn encodings_line_endings_and_gzip_give_the_same_text() {
        let utf16: Vec<u8> = "\u{feff}aµ\r\nb".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        packed.write_all(&utf16).unwrap();
        let packed = packed.finish().unwrap();
        for bytes in ["\u{feff}aµ\nb\n".as_bytes(), b"a\xb5\rb\r", &utf16, &packed] {
            assert_eq!(lines(bytes), ["aµ", "b"]);
        }
    }

    #[test]
    fn a_file_that_is_read_whole_must_end() {
        let message = read_whole(io::repeat(b' ')).unwrap_err().to_string();
        assert!(message.contains("larger than 256 MB"), "{message}");
    }

    #[test]
    fn xml_follows_its_declaration() {
        let text = lines(b"<?xml version='1.0' encoding='ISO-8859-2'?>\n<a b='\xb5'/>");
        assert_eq!(text[1], "<a b='ľ'/>");
    }
}
