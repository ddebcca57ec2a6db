//! Where the digits go. A file is never left half written.

#[cfg(target_os = "linux")]
mod linux;
mod replacement;

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use replacement::Replacement;

pub enum Output {
    Standard(io::StdoutLock<'static>),
    /// A device or a pipe, which cannot be replaced.
    Stream(File),
    Replacement(Replacement),
}

/// Where a chain of links ends, whether or not a file is there yet.
fn destination(mut path: PathBuf) -> PathBuf {
    while let Ok(target) = fs::read_link(&path) {
        path.set_file_name(target);
    }
    path
}

fn is_regular(file: &File) -> io::Result<bool> {
    match file.metadata() {
        // A device such as NUL has no metadata: "invalid function" or "invalid parameter".
        Err(error) if cfg!(windows) && matches!(error.raw_os_error(), Some(1 | 87)) => Ok(false),
        metadata => Ok(metadata?.is_file()),
    }
}

impl Output {
    /// Fails now if the path cannot take `len` bytes.
    pub fn open(path: Option<&Path>, len: u64) -> io::Result<Self> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            return Ok(Self::Standard(io::stdout().lock()));
        };
        // These name a file that someone else has opened, who would not see a replacement.
        let inherited = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"]
            .iter()
            .any(|name| path.starts_with(name));
        let names_a_file: bool = path.file_name().is_some_and(|name| {
            path.as_os_str().as_encoded_bytes().ends_with(name.as_encoded_bytes())
        });
        // This changes nothing in the file. It also refuses a loop of links.
        match OpenOptions::new().append(true).open(path) {
            Ok(file) if inherited || !is_regular(&file)? => Ok(Self::Stream(file)),
            Err(error) if error.kind() != ErrorKind::NotFound || !names_a_file => Err(error),
            _ => Replacement::open(destination(path.into()), len).map(Self::Replacement),
        }
    }

    pub fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Standard(out) => out,
            Self::Stream(out) => out,
            Self::Replacement(out) => out,
        }
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.writer().flush()?;
        if let Self::Replacement(file) = self { file.commit() } else { Ok(()) }
    }
}
