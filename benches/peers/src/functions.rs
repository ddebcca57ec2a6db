//! Elementary functions and π. MPFR keeps its cached constants for the functions, and loses them
//! before each π.

use big_fixed::{BigFixed, Context, Error};
use rand::SeedableRng;
use rand::rngs::StdRng;
use rug::Float;
use rug::float::{Constant, FreeCache};

use crate::numbers::{assert_close, operand, to_mpfr};
use crate::table;
use crate::timing::{contender, race};

type Ours = fn(&Context<'static>, &BigFixed) -> Result<BigFixed, Error>;
type Theirs = fn(Float) -> Float;

fn compare(
    label: &str,
    bits: u64,
    ours: impl Fn() -> Result<BigFixed, Error>,
    theirs: impl Fn() -> Float,
) {
    assert_close(&ours().expect("it is defined"), &theirs(), bits);
    table::row(label, &race(0.3, &mut [contender(ours), contender(theirs)]), 1);
}

pub fn run() {
    table::header("Functions, 1 thread", "function, bits", &["MPFR"]);
    let functions: [(&str, Ours, Theirs); 4] = [
        ("exp", Context::exp, Float::exp),
        ("ln", Context::ln, Float::ln),
        ("sin", Context::sin, Float::sin),
        ("atan", Context::atan, Float::atan),
    ];
    for bits in [256, 4096, 65_536, 1_000_000] {
        let (cx, x) = (Context::new(bits), operand(&mut StdRng::seed_from_u64(bits), bits));
        let float = to_mpfr(&x);
        for (name, ours, theirs) in functions {
            compare(&format!("{name}, {bits}"), bits, || ours(&cx, &x), || theirs(float.clone()));
        }
    }
    let bits: u32 = 3_321_929;
    let their_pi = || {
        rug::float::free_cache(FreeCache::All);
        Float::with_val(bits, Constant::Pi)
    };
    compare("π, a million digits", bits.into(), || Context::new(bits.into()).pi(), their_pi);
}
