//! From bytes to digits: the encoding, the line ends, and what may stand between digits.

use std::io::{self, Read, Seek};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::start::Start;

/// The bytes in which the digits must begin.
pub const HEAD: u64 = 1 << 16;

pub fn unreadable(error: io::Error) -> String {
    format!("cannot read it: {error}")
}

/// The first bytes of a file, decoded.
pub struct Head {
    pub text: String,
    pub encoding: &'static Encoding,
}

pub fn head(file: &mut (impl Read + Seek)) -> Result<Head, String> {
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.take(HEAD).read_to_end(&mut bytes)).map_err(unreadable)?;
    let zeros =
        |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match Encoding::for_bom(&bytes) {
        _ if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") => {
            return Err("it is in UTF-32; save it as UTF-8 or UTF-16".into());
        }
        Some((marked, _)) => marked,
        None if zeros(1) > bytes.len() / 4 => UTF_16LE,
        None if zeros(0) > bytes.len() / 4 => UTF_16BE,
        // Legacy code pages agree on the digits, and most on the no-break space and the ellipsis.
        None if str::from_utf8(&bytes).is_err_and(|error| error.error_len().is_some()) => {
            WINDOWS_1252
        }
        None => UTF_8,
    };
    let text = encoding.decode_with_bom_removal(&bytes).0.into_owned();
    if text.contains('\0') {
        return Err(
            "it has a zero byte, so it is not a text file; if it is compressed, unpack it first"
                .into(),
        );
    }
    Ok(Head { text, encoding })
}

pub fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Spaces of any kind or none, the marks of groups, quotes, and the backslash of a continued line.
pub fn is_filler(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '\\' | ',' | '_' | '\'' | '"' | '\u{ad}' | '\u{200b}'
                ..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{1a}'
        )
}

/// The parts of a closing ellipsis.
pub fn is_dot(c: char) -> bool {
    matches!(c, '.' | '…' | '⋯')
}

pub struct Digit {
    pub value: u32,
    pub line: u64,
    pub column: u64,
}

/// Yields the digits after the point.
pub struct Reader<'a> {
    source: Box<dyn Read + 'a>,
    /// Decoded bytes, of which those from `position` are unread.
    buffer: Vec<u8>,
    position: usize,
    radix: u32,
    line: u64,
    column: u64,
    after_return: bool,
    /// Where the first dot after the point stands.
    closed: Option<(u64, u64)>,
}

impl<'a> Reader<'a> {
    pub fn new(file: &'a mut (impl Read + Seek), start: &Start) -> Result<Self, String> {
        file.rewind().map_err(unreadable)?;
        let source = Box::new(
            DecodeReaderBytesBuilder::new()
                .encoding(Some(start.encoding))
                .strip_bom(true)
                .build(file),
        );
        let mut reader = Self {
            source,
            buffer: Vec::new(),
            position: 0,
            radix: start.radix,
            line: 1,
            column: 0,
            after_return: false,
            closed: None,
        };
        for _ in 0..start.skip {
            reader.next_char()?;
        }
        Ok(reader)
    }

    /// Keeps at least one whole character in the buffer, if there is one left.
    #[cold]
    fn refill(&mut self) -> Result<(), String> {
        self.buffer.drain(..std::mem::take(&mut self.position));
        (&mut self.source).take(HEAD).read_to_end(&mut self.buffer).map(drop).map_err(unreadable)
    }

    #[inline]
    fn next_char(&mut self) -> Result<Option<char>, String> {
        if self.buffer.len() - self.position < 4 {
            self.refill()?;
        }
        let c = match &self.buffer[self.position..] {
            [] => return Ok(None),
            [byte @ ..0x80, ..] => char::from(*byte),
            bytes => {
                let first = bytes[..bytes.len().min(4)]
                    .utf8_chunks()
                    .next()
                    .and_then(|chunk| chunk.valid().chars().next());
                first.unwrap_or(char::REPLACEMENT_CHARACTER)
            }
        };
        self.position = (self.position + c.len_utf8()).min(self.buffer.len());
        if is_line_end(c) {
            (self.line, self.column) = (self.line + u64::from(c != '\n' || !self.after_return), 0);
        } else {
            self.column += 1;
        }
        self.after_return = c == '\r';
        Ok(Some(c))
    }

    #[inline]
    pub fn next(&mut self) -> Result<Option<Digit>, String> {
        while let Some(c) = self.next_char()? {
            match c.to_digit(self.radix) {
                Some(value) if self.closed.is_none() => {
                    return Ok(Some(Digit { value, line: self.line, column: self.column }));
                }
                None if is_filler(c) => {}
                None if is_dot(c) => self.closed = self.closed.or(Some((self.line, self.column))),
                _ => return Err(self.unexpected(c)),
            }
        }
        Ok(None)
    }

    #[cold]
    fn unexpected(&self, c: char) -> String {
        let Self { line, column, radix, .. } = *self;
        let cause = match (self.closed, c) {
            (Some((line, column)), _) => format!(
                "a dot at line {line}, column {column} has ended the digits, and only one number is read"
            ),
            (_, ':' | '|' | ';' | '(' | '[') => {
                "an index column or a comment is not read; remove it".into()
            }
            (_, char::REPLACEMENT_CHARACTER) => {
                "these bytes are not valid in the encoding of the file's start".into()
            }
            _ => format!(
                "it is not a digit in radix {radix}; only a title above the digits is skipped"
            ),
        };
        format!("unexpected {c:?} at line {line}, column {column}: {cause}")
    }
}
