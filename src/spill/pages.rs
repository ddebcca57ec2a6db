//! A scratch file: an array of words, of which each page has a checksum.
//!
//! | part | holds |
//! |---|---|
//! | one page | [`MAGIC`], the release, the job, which of its files this is, the count of words, zeros, and a checksum of these |
//! | the words | in the byte order of this machine |
//! | one word for each page | its checksum, which also depends on the job, the file and the position |
//!
//! This is no stored format: no release reads the files of another.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use twox_hash::XxHash3_64;

use crate::{Error, fault};

/// The words of a page.
pub(super) const PAGE: usize = 512;

/// The pages of one read or write.
const BATCH: usize = 1024;

const MAGIC: u64 = u64::from_le_bytes(*b"bigfixed");

/// The version, and the sources that decide what a file holds. A version alone may stay the same
/// while these change.
pub(super) const RELEASE: u64 = {
    const SOURCES: [&[u8]; 5] = [
        env!("CARGO_PKG_VERSION").as_bytes(),
        include_bytes!("pages.rs"),
        include_bytes!("../digits/residual.rs"),
        include_bytes!("../digits/step.rs"),
        include_bytes!("../digits/witness.rs"),
    ];
    let mut fingerprint: u64 = 0;
    let mut sources: &[&[u8]] = &SOURCES;
    while let [source, later @ ..] = sources {
        let mut bytes: &[u8] = source;
        while let [byte, rest @ ..] = bytes {
            fingerprint = fingerprint.wrapping_mul(1_000_003).wrapping_add(*byte as u64);
            bytes = rest;
        }
        sources = later;
    }
    fingerprint
};

pub(super) fn checksum(words: &[u64]) -> u64 {
    XxHash3_64::oneshot(bytemuck::cast_slice(words))
}

/// What a file says that it is.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) release: u64,
    pub(super) job: u64,
    pub(super) content: u64,
}

/// Why a file cannot be used.
#[derive(Clone, Copy)]
pub(super) enum Flaw {
    Damaged,
    CutShort,
    OtherJob,
    OtherRelease,
}

/// Only one thread at a time may use it, as reads and writes move the file's position.
pub(super) struct Pages {
    file: File,
    path: PathBuf,
    len: usize,
    /// What is added to the checksum of each page, besides its index.
    seed: u64,
}

/// The size of a file of `len` words.
pub(super) fn file_bytes(len: usize) -> u64 {
    8 * (PAGE as u64 + len as u64 + len.div_ceil(PAGE) as u64)
}

impl Pages {
    pub(super) fn create(path: PathBuf, label: Label, len: usize) -> Result<Self, Error> {
        let file: File = File::create_new(&path).map_err(|cause| Error::scratch(&path, cause))?;
        let mut header: [u64; PAGE] = [0; _];
        header[..5].copy_from_slice(&[MAGIC, label.release, label.job, label.content, len as u64]);
        header[PAGE - 1] = checksum(&header[..PAGE - 1]);
        let pages: Self = Self { file, path, len, seed: header[PAGE - 1] };
        pages.put(0, &header)?;
        Ok(pages)
    }

    /// Checks the header and the size. The pages are checked when they are read.
    pub(super) fn open(path: PathBuf, label: Label) -> Result<Result<Self, Flaw>, Error> {
        let failed = |cause: io::Error| Error::scratch(&path, cause);
        let file: File = OpenOptions::new().read(true).open(&path).map_err(failed)?;
        let size: u64 = file.metadata().map_err(failed)?.len();
        if size < file_bytes(0) {
            return Ok(Err(Flaw::CutShort));
        }
        let mut header: [u64; PAGE] = [0; _];
        (&file).read_exact(bytemuck::cast_slice_mut(&mut header)).map_err(failed)?;
        let [magic, release, job, content, len, .., seed] = header;
        let len: usize = len as usize;
        Ok(match () {
            () if magic != MAGIC || seed != checksum(&header[..PAGE - 1]) => Err(Flaw::Damaged),
            () if release != label.release => Err(Flaw::OtherRelease),
            () if job != label.job => Err(Flaw::OtherJob),
            () if size < file_bytes(len) => Err(Flaw::CutShort),
            () if size > file_bytes(len) || content != label.content => Err(Flaw::Damaged),
            () => Ok(Self { file, path, len, seed }),
        })
    }

    /// The same file with other checksums, to overwrite it. A page whose write is lost then shows.
    pub(super) fn rewritten(&self) -> Result<Self, Error> {
        let file: File = self.file.try_clone().map_err(|cause| self.failed(cause))?;
        Ok(Self { file, path: self.path.clone(), len: self.len, seed: checksum(&[self.seed]) })
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    fn failed(&self, cause: io::Error) -> Error {
        Error::scratch(&self.path, cause)
    }

    /// The file, at the position of its word `index`.
    fn at(&self, index: u64) -> io::Result<&File> {
        (&self.file).seek(SeekFrom::Start(8 * index)).map(|_| &self.file)
    }

    fn put(&self, index: u64, words: &[u64]) -> Result<(), Error> {
        self.at(index)
            .and_then(|mut file| file.write_all(bytemuck::cast_slice(words)))
            .and_then(|()| fault::written(&self.path))
            .map_err(|cause| self.failed(cause))
    }

    fn get(&self, index: u64, out: &mut [u64]) -> Result<(), Error> {
        self.at(index)
            .and_then(|mut file| file.read_exact(bytemuck::cast_slice_mut(out)))
            .map_err(|cause| self.failed(cause))
    }

    /// Where the file has the words of a page, and where its checksum.
    fn places(&self, page: usize) -> [u64; 2] {
        [PAGE as u64 * (1 + page as u64), PAGE as u64 + self.len as u64 + page as u64]
    }

    fn checksums(&self, first_page: usize, words: &[u64]) -> impl Iterator<Item = u64> {
        let salts = (first_page as u64..).map(|page| self.seed.wrapping_add(page));
        words.chunks(PAGE).zip(salts).map(|(page, salt)| checksum(page).wrapping_add(salt))
    }

    /// Writes whole pages from word `start`, less what lies past the end.
    pub(super) fn write(&self, start: usize, words: &[u64]) -> Result<(), Error> {
        let words: &[u64] = &words[..words.len().min(self.len.saturating_sub(start))];
        debug_assert!(start.is_multiple_of(PAGE));
        let mut checksums: [u64; BATCH] = [0; _];
        for (page, batch) in (start / PAGE..).step_by(BATCH).zip(words.chunks(BATCH * PAGE)) {
            let checksums: &mut [u64] = &mut checksums[..batch.len().div_ceil(PAGE)];
            checksums.iter_mut().zip(self.checksums(page, batch)).for_each(|(out, sum)| *out = sum);
            let [words_at, checksums_at] = self.places(page);
            self.put(words_at, batch)?;
            self.put(checksums_at, checksums)?;
        }
        Ok(())
    }

    /// Sets `out` to any run of the words. A damaged page is an error of the kind `InvalidData`.
    pub(super) fn read(&self, mut start: usize, mut out: &mut [u64]) -> Result<(), Error> {
        while !out.is_empty() {
            let page: usize = start / PAGE;
            let skipped: usize = start % PAGE;
            let count: usize;
            if skipped == 0 && out.len() >= PAGE {
                count = (out.len() / PAGE).min(BATCH) * PAGE;
                self.read_batch(page, &mut out[..count])?;
            } else {
                let whole: &mut [u64] = &mut [0; PAGE][..PAGE.min(self.len - page * PAGE)];
                self.read_batch(page, whole)?;
                count = out.len().min(PAGE - skipped);
                out[..count].copy_from_slice(&whole[skipped..][..count]);
            }
            start += count;
            out = &mut out[count..];
        }
        Ok(())
    }

    fn read_batch(&self, page: usize, out: &mut [u64]) -> Result<(), Error> {
        let stored: &mut [u64] = &mut [0; BATCH][..out.len().div_ceil(PAGE)];
        let [words_at, checksums_at] = self.places(page);
        self.get(words_at, out)?;
        self.get(checksums_at, stored)?;
        if self.checksums(page, out).eq(stored.iter().copied()) {
            return Ok(());
        }
        Err(self.failed(io::Error::new(ErrorKind::InvalidData, "a page fails its checksum")))
    }
}

/// Whether an error says that a file is no longer as it was written.
pub(super) fn is_damage(error: &Error) -> bool {
    use ErrorKind::{InvalidData, NotFound, UnexpectedEof};
    matches!(error, Error::Scratch { kind: InvalidData | NotFound | UnexpectedEof, .. })
}

/// A run of the words of a file, read as the limbs of a number.
pub(super) struct Stored {
    pub(super) pages: Pages,
    pub(super) start: usize,
    pub(super) len: usize,
}

impl Stored {
    /// Sets `out` to the limbs from `position`, with zeros on both sides of the number.
    pub(super) fn read(&self, position: isize, out: &mut [i64]) -> Result<(), Error> {
        let (below, out) = out.split_at_mut(position.min(0).unsigned_abs().min(out.len()));
        let first: usize = position.max(0).unsigned_abs();
        let (inside, above) = out.split_at_mut(self.len.saturating_sub(first).min(out.len()));
        below.fill(0);
        above.fill(0);
        self.pages.read(self.start + first, bytemuck::cast_slice_mut(inside))
    }
}
