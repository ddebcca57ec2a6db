//! The arguments, and the route that they choose.

use std::path::PathBuf;

use big_fixed::mul::Kernel;
use big_fixed::sqrt2::{Division, Method};
use big_fixed::{Formula, Rounding};
use clap::error::ErrorKind;
use clap::{ArgAction, CommandFactory, Parser, ValueEnum, value_parser};

use crate::ceiling::Ceiling;
use crate::count;
use crate::presets::{PRESETS, Strategy};

const AFTER_HELP: &str = "\
Counts may be typed 1_000_000, 1,000,000, 1e6, 1M or 250k. A repeated option takes its last value.
Digits go to standard output, and all else to standard error.
Exit status: 0 done, 1 failed or mismatch, 2 usage.

Examples:
  sqrt2 -d 100M -o sqrt2.txt    a hundred million places, to a file
  sqrt2 -h 1000                 a thousand hexadecimal places
  sqrt2 --of pi -d 1M           a million places of another number
  sqrt2 --of '100!' -s 6 --round nearest
                                six significant digits, rounded
  sqrt2 -d 20k -V2 -B5          time a classic route, by stage
  sqrt2 --check digits.txt      find the first wrong digit in a file
  sqrt2 -d 1e10 --verify --max-memory 2GiB --scratch DIR -o sqrt2.txt
                                ten billion proved places, working on disk";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum MethodName {
    Newton,
    Compact,
    Full,
}

#[derive(Clone, Copy, ValueEnum)]
enum DivisionName {
    Long,
    Bitwise,
    Newton,
    Goldschmidt,
}

#[derive(Clone, Copy, ValueEnum)]
enum RoundingName {
    TowardZero,
    Nearest,
    NearestAway,
    Floor,
    Ceil,
    AwayFromZero,
}

/// Prints the square root of 2, or another number, cut off after the last place unless --round is given.
#[derive(Parser)]
#[command(name = "sqrt2", version, after_help = AFTER_HELP, disable_help_flag = true, disable_version_flag = true, allow_negative_numbers = true, args_override_self = true)]
pub struct Options {
    /// The places after the point
    #[arg(short, long, value_name = "N", default_value = "100", value_parser = count::parse)]
    digits: usize,
    /// Hexadecimal places, printed as 0x1.6a09e667f3. A bare -h prints this help
    #[arg(short, long, value_name = "N", value_parser = count::parse, conflicts_with_all = ["digits", "radix"])]
    hex: Option<Option<usize>>,
    /// Significant decimal digits with an exponent, in place of -d
    #[arg(short, long, value_name = "N", value_parser = count::parse, conflicts_with_all = ["digits", "hex", "radix", "from", "check"])]
    pub significant: Option<usize>,
    /// How the last digit is rounded; nearest takes a tie to the even digit
    #[arg(
        long,
        value_name = "MODE",
        default_value = "toward-zero",
        ignore_case = true,
        conflicts_with = "check"
    )]
    round: RoundingName,
    /// The number to print or to check, such as pi, 'gamma(1/3)' or '(1 + sqrt(5))/2'
    #[arg(long, value_name = "FORMULA", default_value = "sqrt(2)", allow_hyphen_values = true)]
    pub of: Formula,
    /// Print only the places from N on, with no whole part. The first place is 1
    #[arg(long, value_name = "N", value_parser = count::parse)]
    pub from: Option<usize>,
    /// The radix for -d or --check, 2 to 36 [default: 10]
    #[arg(long, value_name = "R", value_parser = value_parser!(u32).range(2..=36))]
    pub radix: Option<u32>,
    /// Write to a file, which is replaced only when all is written
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Prove the result before printing it
    #[arg(long)]
    pub verify: bool,
    /// Say how many digits in FILE are right, and where the first wrong one is; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["digits", "hex", "output", "repetitions", "from"])]
    pub check: Option<PathBuf>,
    /// Time the computation by stage, over N repetitions
    #[arg(short = 'B', value_name = "N", num_args = 0..=1, default_missing_value = "1", value_parser = value_parser!(u32).range(1..))]
    pub repetitions: Option<u32>,
    /// The most memory to use, such as 2G or 512MiB [default: what the system has available]
    #[arg(long, value_name = "SIZE", value_parser = count::parse_bytes)]
    max_memory: Option<u64>,
    /// Work on disk in this folder when memory is short, and go on from there after an interruption
    #[arg(long, value_name = "DIR")]
    pub scratch: Option<PathBuf>,
    /// Print help
    #[arg(long, action = ArgAction::Help)]
    help: (),
    /// Print the version
    #[arg(long, action = ArgAction::Version)]
    version: (),

    /// A classic route, with bitwise division: 0 full matrix, 1 compact matrix, 2 compact with
    /// Karatsuba and SIMD, 3 compact with SIMD schoolbook. The options below override its parts
    #[arg(short = 'V', value_name = "0-3", value_parser = value_parser!(u8).range(0..=3), help_heading = "Route")]
    preset: Option<u8>,
    /// Newton's iteration, or a power of the Pell matrix [default: newton]
    #[arg(long, ignore_case = true, help_heading = "Route")]
    method: Option<MethodName>,
    /// What does the big multiplications [default: auto]
    #[arg(long, ignore_case = true, help_heading = "Route")]
    multiplier: Option<Strategy>,
    /// The division of a matrix method; implies --method compact [default: long]
    #[arg(long, ignore_case = true, help_heading = "Route")]
    division: Option<DivisionName>,
    /// scalar; sse2, avx2 or avx512 on x86-64; neon on ARM [default: the best that this CPU has]
    #[arg(long, help_heading = "Route")]
    kernel: Option<Kernel>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024), help_heading = "Route")]
    pub threads: Option<u16>,
}

/// The choices of the preset and the options together.
#[derive(Clone, Copy)]
pub struct Route {
    pub method: Option<Method>,
    pub division: Option<Division>,
    /// `None` leaves the calculator free to work in the output's own radix.
    pub strategy: Option<Strategy>,
    pub kernel: Kernel,
}

impl Options {
    /// Reads the arguments, or ends the process with help or a usage error.
    pub fn read() -> Self {
        let options = Self::parse();
        if options.hex == Some(None) {
            Self::parse_from(["sqrt2", "--help"]);
        }
        if options.method == Some(MethodName::Newton) && options.division.is_some() {
            let message =
                "'--division' cannot be used with '--method newton', which divides nothing";
            Self::command().error(ErrorKind::ArgumentConflict, message).exit();
        }
        if options.significant == Some(0) {
            let message = "'--significant' must be at least 1";
            Self::command().error(ErrorKind::ValueValidation, message).exit();
        }
        let places: usize = options.request().0;
        if options.from.is_some_and(|from| !(1..=places).contains(&from)) {
            let message = format!("'--from' must be from 1 to the count of places, {places}");
            Self::command().error(ErrorKind::ValueValidation, message).exit();
        }
        options
    }

    /// The places, their radix, and what is printed before them.
    pub fn request(&self) -> (usize, u32, &'static str) {
        match (self.hex.flatten(), self.significant) {
            (Some(places), _) => (places, 16, "0x"),
            (_, Some(count)) => (count - 1, 10, ""),
            _ => (self.digits, self.radix.unwrap_or(10), ""),
        }
    }

    pub fn rounding(&self) -> Rounding {
        match self.round {
            RoundingName::TowardZero => Rounding::TowardZero,
            RoundingName::Nearest => Rounding::NearestEven,
            RoundingName::NearestAway => Rounding::NearestAway,
            RoundingName::Floor => Rounding::Floor,
            RoundingName::Ceil => Rounding::Ceil,
            RoundingName::AwayFromZero => Rounding::AwayFromZero,
        }
    }

    pub fn ceiling(&self) -> Option<Ceiling> {
        self.max_memory.map(|bytes| Ceiling::new(bytes, self.threads))
    }

    pub fn route(&self) -> Route {
        let preset = self.preset.map(|index| PRESETS[usize::from(index)]);
        let method = self.method.map(|name| match name {
            MethodName::Newton => Method::Newton,
            MethodName::Compact => Method::CompactMatrix,
            MethodName::Full => Method::FullMatrix,
        });
        let division = self.division.map(|name| match name {
            DivisionName::Long => Division::Long,
            DivisionName::Bitwise => Division::Bitwise,
            DivisionName::Newton => Division::Newton,
            DivisionName::Goldschmidt => Division::Goldschmidt,
        });
        Route {
            method: method.or(preset.map(|preset| preset.method)),
            division: division
                .or(preset.map(|preset| preset.division))
                .filter(|_| method != Some(Method::Newton)),
            strategy: self
                .multiplier
                .or(preset.map(|preset| preset.strategy))
                .filter(|&strategy| strategy != Strategy::Auto),
            kernel: self.kernel.or(preset.map(|preset| preset.kernel())).unwrap_or_default(),
        }
    }
}
