//! The one error type.

use core::fmt;

/// Why a call failed. The message names the cause.
///
/// ```
/// use big_fixed::BigFixed;
///
/// let error = "1,5".parse::<BigFixed>().unwrap_err();
/// assert_eq!(
///     error.to_string(),
///     "unexpected ',' at position 2: write the point as '.', and group digits with '_'",
/// );
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A divisor is zero, or zero is raised to a negative power.
    #[error("division by zero")]
    DivisionByZero,

    /// An argument lies outside the function's domain, as a negative one does for a square root.
    #[error("{function} needs {needs}")]
    #[non_exhaustive]
    Domain {
        /// The function's name.
        function: &'static str,
        /// What it accepts.
        needs: &'static str,
    },

    /// A float is NaN or infinite.
    #[error("NaN and infinity have no fixed-point value")]
    NotFinite,

    /// The integer part of a number does not fit a primitive type.
    #[error("the number is outside the range of {target}")]
    #[non_exhaustive]
    OutOfRange {
        /// The type's name.
        target: &'static str,
    },

    /// Text has a character that cannot stand where it does.
    #[error("unexpected {found:?}{} at position {position}{}", CodePoint(*found), hint(*found))]
    #[non_exhaustive]
    InvalidCharacter {
        /// The character.
        found: char,
        /// Its position, counted in characters from 1.
        position: usize,
    },

    /// Text ends where a digit must follow.
    #[error("the text ends where a digit is expected, at position {position}")]
    #[non_exhaustive]
    MissingDigit {
        /// The position of the missing digit, counted in characters from 1.
        position: usize,
    },

    /// The text of a formula is incomplete or ambiguous.
    #[error("at position {position}, {reason}")]
    #[non_exhaustive]
    InvalidFormula {
        /// Where, counted in characters from 1.
        position: usize,
        /// What is wrong, and what to write.
        reason: &'static str,
    },

    /// The value of a formula cannot be told from a boundary between two roundings, a divisor from
    /// zero, or an argument from the edge of its domain.
    #[error("cannot tell {reason}")]
    #[non_exhaustive]
    Undecided {
        /// Which of these it is, and what would settle it.
        reason: alloc::boxed::Box<str>,
    },

    /// A radix is not from 2 to 36.
    #[error("radix {radix} is not from 2 to 36")]
    #[non_exhaustive]
    InvalidRadix {
        /// The radix that was given.
        radix: u32,
    },

    /// A size is past one of the [`limits`](crate::limits).
    #[error("{what} is past the limit of {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// What is too large.
        what: &'static str,
        /// The largest value allowed.
        limit: u64,
    },

    /// The memory for a job or a number is not to be had.
    #[error("out of memory: this needs {bytes} bytes ({} MiB)", bytes.div_ceil(1 << 20))]
    #[non_exhaustive]
    OutOfMemory {
        /// The size of the request that was refused.
        bytes: u64,
    },

    /// A job needs more memory than [`Calculator::spill`](crate::Calculator::spill) allows it.
    #[cfg(feature = "std")]
    #[error(
        "out of memory: this needs {bytes} bytes ({} MiB) {reason}, and {max_bytes} are allowed",
        bytes.div_ceil(1 << 20)
    )]
    #[non_exhaustive]
    OverBudget {
        /// The least that would do.
        bytes: u64,
        /// What is allowed.
        max_bytes: u64,
        /// Why the disk does not help.
        reason: &'static str,
    },

    /// The folder of [`Calculator::spill`](crate::Calculator::spill) is not writable, has too little
    /// room, is in use by another job, or has failed.
    #[cfg(feature = "std")]
    #[error("cannot work on disk: {message}")]
    #[non_exhaustive]
    Scratch {
        /// The kind of the cause, such as `StorageFull` or `ResourceBusy`.
        kind: std::io::ErrorKind,
        /// The path, and what is wrong with it.
        message: alloc::boxed::Box<str>,
    },

    /// No kernel has the name.
    #[error("unknown kernel: the kernels are scalar, sse2, avx2, avx512, neon and simd128")]
    UnknownKernel,

    /// This CPU cannot run the kernel.
    #[error("this CPU cannot run the {name} kernel: its best is {best}")]
    #[non_exhaustive]
    KernelUnavailable {
        /// The kernel that was asked for.
        name: &'static str,
        /// The fastest kernel that it can run.
        best: &'static str,
    },

    /// The progress callback stopped the job.
    #[error("the job was cancelled")]
    Cancelled,

    /// A result broke a bound that correct arithmetic keeps, or failed verification.
    #[error("a result failed its check: the multiplier or the hardware is faulty")]
    Faulty,

    /// The digits could not be written.
    #[cfg(feature = "std")]
    #[error("cannot write the digits: {message}")]
    #[non_exhaustive]
    Io {
        /// The kind of the writer's error.
        kind: std::io::ErrorKind,
        /// Its message.
        message: alloc::boxed::Box<str>,
    },
}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Io { kind: error.kind(), message: error.to_string().into() }
    }
}

#[cfg(feature = "std")]
impl Error {
    pub(crate) fn scratch(path: &std::path::Path, cause: std::io::Error) -> Self {
        let message: String = format!("'{}': {cause}", path.display());
        Self::Scratch { kind: cause.kind(), message: message.into() }
    }
}

/// Prints the code of a character that is not ASCII, because it may look like one that is.
struct CodePoint(char);

impl fmt::Display for CodePoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_ascii() { Ok(()) } else { write!(f, " (U+{:04X})", u32::from(self.0)) }
    }
}

fn hint(found: char) -> &'static str {
    match found {
        ',' => ": write the point as '.', and group digits with '_'",
        '\u{2212}' | '\u{2010}'..='\u{2015}' => ": write the minus sign as '-'",
        '\u{feff}' => ": remove the byte-order mark",
        _ if found.is_whitespace() => ": remove the space, or group digits with '_'",
        _ => "",
    }
}

/// Unwraps for the operators and free functions, which have no way to return an error.
#[inline]
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T, Error>) -> T {
    #[cold]
    #[track_caller]
    fn fail(error: &Error) -> ! {
        panic!("{error}")
    }
    match result {
        Ok(value) => value,
        Err(error) => fail(&error),
    }
}
