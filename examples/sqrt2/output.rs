//! Where the digits go. A file is never left half written.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

pub enum Output {
    Standard(io::StdoutLock<'static>),
    /// A device or a pipe, which cannot be replaced.
    Stream(File),
    /// A new file that takes the place of the old one when it is whole. On Linux it has no name
    /// until then, so not even a kill leaves it behind.
    Replacement(AtomicWriteFile),
}

/// Where a chain of links ends, whether or not a file is there yet.
fn destination(mut path: PathBuf) -> PathBuf {
    while let Ok(target) = fs::read_link(&path) {
        path.set_file_name(target);
    }
    path
}

impl Output {
    /// Fails now if the path cannot be written.
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            return Ok(Self::Standard(io::stdout().lock()));
        };
        // These name a file that someone else has opened, who would not see a replacement.
        let inherited = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"]
            .iter()
            .any(|name| path.starts_with(name));
        let names_a_folder = path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
        // This changes nothing in the file. It also refuses a loop of links.
        match OpenOptions::new().append(true).open(path) {
            Ok(file) if inherited || !file.metadata()?.is_file() => Ok(Self::Stream(file)),
            Err(error) if error.kind() != ErrorKind::NotFound || names_a_folder => Err(error),
            _ => AtomicWriteFile::open(destination(path.into())).map(Self::Replacement),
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
