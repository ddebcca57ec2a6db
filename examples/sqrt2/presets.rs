//! The multipliers by name, and the four classic routes.

use big_fixed::mul::{Auto, Fft, Karatsuba, Kernel, Multiplier, Ntt, Schoolbook, Toom3};
use big_fixed::sqrt2::{Division, Method};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Strategy {
    Auto,
    Schoolbook,
    Karatsuba,
    Toom3,
    Fft,
    Ntt,
}

impl Strategy {
    pub fn on(self, kernel: Kernel) -> Box<dyn Multiplier> {
        match self {
            Self::Auto => Box::new(Auto::new(kernel)),
            Self::Schoolbook => Box::new(Schoolbook::new(kernel)),
            Self::Karatsuba => Box::new(Karatsuba::new(kernel)),
            Self::Toom3 => Box::new(Toom3::new(kernel)),
            Self::Fft => Box::new(Fft::new(kernel)),
            Self::Ntt => Box::new(Ntt::new(kernel)),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Preset {
    pub method: Method,
    pub strategy: Strategy,
    pub division: Division,
    simd: bool,
}

const fn classic(method: Method, strategy: Strategy, simd: bool) -> Preset {
    Preset { method, strategy, division: Division::Bitwise, simd }
}

pub const PRESETS: [Preset; 4] = [
    classic(Method::FullMatrix, Strategy::Schoolbook, false),
    classic(Method::CompactMatrix, Strategy::Schoolbook, false),
    classic(Method::CompactMatrix, Strategy::Karatsuba, true),
    classic(Method::CompactMatrix, Strategy::Schoolbook, true),
];

impl Preset {
    pub fn kernel(self) -> Kernel {
        if self.simd { Kernel::best() } else { Kernel::scalar() }
    }
}
