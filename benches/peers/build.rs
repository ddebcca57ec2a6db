//! Refuses a FLINT that was built without its fast transform: a lead over that would be false.

use std::path::Path;

fn main() {
    // A lint run builds neither FLINT nor a benchmark.
    if cfg!(clippy) {
        return;
    }
    let include = std::env::var("DEP_FLINT_INCLUDE_DIR").expect("flint3-sys names its headers");
    let path = Path::new(&include).join("flint/flint-config.h");
    let config = std::fs::read_to_string(&path).expect("FLINT's configuration is readable");
    println!("cargo::rerun-if-changed={}", path.display());
    assert!(
        config.lines().any(|line| line.trim() == "#define FLINT_HAVE_FFT_SMALL 1"),
        "this FLINT lacks fft_small: run `cargo clean`, then build from benches/peers, whose \
         .cargo/config.toml sets CFLAGS"
    );
}
