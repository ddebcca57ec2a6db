//! CPU detection and the inner loops: the only module that holds `unsafe`.
//!
//! Each instruction set has a token type that exists only if the CPU has the set. The token
//! implements the vector traits of [`simd`], [`field`] and [`doubles`] with safe methods, so the algorithms
//! above are written once, in safe code.

#![allow(unsafe_code)]

pub(crate) mod doubles;
pub(crate) mod field;
pub(crate) mod memory;
#[cfg(test)]
pub(crate) mod model;
pub(crate) mod pieces;
pub(crate) mod rows;
pub(crate) mod scalar;
pub(crate) mod simd;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(big_fixed_portable)))]
#[path = "x86/mod.rs"]
pub(crate) mod arch;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(big_fixed_portable))))]
#[path = "portable.rs"]
pub(crate) mod arch;

use core::fmt;
use core::str::FromStr;

use crate::Error;

/// Evaluates `$body` with `$simd` bound to the kernel's token, or `$scalar` if it has no vectors.
macro_rules! with_vectors {
    ($kernel:expr, |$simd:ident| $body:expr, $scalar:expr) => {
        $crate::kernel::or_model!(
            $kernel,
            |$simd| $body,
            $crate::kernel::arch::with_vectors!($kernel, |$simd| $body, $scalar)
        )
    };
}

/// Evaluates `$body` with `$simd` bound to the kernel's token, the scalar one included.
macro_rules! with_doubles {
    ($kernel:expr, |$simd:ident| $body:expr) => {
        $crate::kernel::with_vectors!($kernel, |$simd| $body, {
            let $simd = $crate::kernel::scalar::Scalar;
            $body
        })
    };
}

/// Evaluates `$body` with `$simd` bound to the token that runs the kernel's exact transform.
macro_rules! with_field {
    ($kernel:expr, |$simd:ident| $body:expr) => {
        $crate::kernel::or_model!(
            $kernel,
            |$simd| $body,
            $crate::kernel::arch::with_field!($kernel, |$simd| $body)
        )
    };
}

/// Evaluates `$real`, or `$body` if a unit test has chosen the model.
macro_rules! or_model {
    ($kernel:expr, |$simd:ident| $body:expr, $real:expr) => {
        match $kernel {
            #[cfg(test)]
            $crate::kernel::Kernel::MODEL => {
                let $simd = $crate::kernel::model::Model;
                $body
            }
            _ => $real,
        }
    };
}
pub(crate) use {or_model, with_doubles, with_field, with_vectors};

/// An instruction set for the inner loops: scalar, SSE2, AVX2 or AVX-512.
///
/// A `Kernel` exists only if this CPU can run it. Without the `std` feature the CPU is not
/// asked, and only the sets that the compiler was told to assume are available.
///
/// ```
/// use big_fixed::mul::Kernel;
///
/// assert_eq!(Kernel::available().next(), Some(Kernel::scalar()));
/// assert_eq!(Kernel::available().last(), Some(Kernel::best()));
/// assert_eq!("scalar".parse::<Kernel>()?, Kernel::scalar());
/// # Ok::<(), big_fixed::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kernel(Level);

/// The instruction sets, slowest first. A CPU that has one has all before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Level {
    Scalar,
    Sse2,
    Avx2,
    Avx512,
    #[cfg(test)]
    Model,
}

const LEVELS: [Level; 4] = [Level::Scalar, Level::Sse2, Level::Avx2, Level::Avx512];

/// The highest level that this build may use. Setting `BIG_FIXED_MAX_KERNEL` to a kernel's name
/// while building lets a lower one be measured, operators included, on a CPU that has more.
const CAP: Level = match option_env!("BIG_FIXED_MAX_KERNEL") {
    None => Level::Avx512,
    Some(name) => match name.as_bytes() {
        b"scalar" => Level::Scalar,
        b"sse2" => Level::Sse2,
        b"avx2" => Level::Avx2,
        b"avx512" | b"" => Level::Avx512,
        _ => panic!("BIG_FIXED_MAX_KERNEL must be scalar, sse2, avx2 or avx512"),
    },
};

impl Kernel {
    /// The names of all kernels, slowest first, whether or not this CPU can run them.
    pub const NAMES: &'static [&'static str] = &["scalar", "sse2", "avx2", "avx512"];

    #[cfg(test)]
    pub(crate) const MODEL: Self = Self(Level::Model);

    /// Returns the portable kernel, which every CPU can run.
    #[must_use]
    pub const fn scalar() -> Self {
        Self(Level::Scalar)
    }

    /// Returns the fastest kernel that this CPU can run.
    #[must_use]
    #[inline]
    pub fn best() -> Self {
        Self(arch::best_level())
    }

    /// Returns the kernels that this CPU can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        let best = arch::best_level();
        LEVELS.into_iter().filter(move |&level| level <= best).map(Self)
    }

    /// Returns `"scalar"`, `"sse2"`, `"avx2"` or `"avx512"`.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self.0 {
            #[cfg(test)]
            Level::Model => "model",
            level => Self::NAMES[level as usize],
        }
    }

    #[inline]
    pub(crate) const fn level(self) -> Level {
        self.0
    }
}

impl Default for Kernel {
    fn default() -> Self {
        Self::best()
    }
}

impl FromStr for Kernel {
    type Err = Error;

    /// Finds a kernel by its [name](Kernel::name), in either case.
    ///
    /// # Errors
    /// [`Error::UnknownKernel`], or [`Error::KernelUnavailable`] if this CPU lacks it.
    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::NAMES.iter().find(|known| known.eq_ignore_ascii_case(name));
        let name = *known.ok_or(Error::UnknownKernel)?;
        let found = Self::available().find(|kernel| kernel.name() == name);
        found.ok_or(Error::KernelUnavailable { name, best: Self::best().name() })
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Kernel({self})")
    }
}
