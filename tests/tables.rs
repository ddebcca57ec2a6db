//! The tables of the functions are made on first use, so this test has a process of its own.

use big_fixed::mul::Multiplier;
use big_fixed::{BigFixed, Context, Error};

struct Wrong;

impl Multiplier for Wrong {
    fn mul(&self, out: &mut [u64], _: &[u64], _: &[u64]) {
        out.fill(1);
    }
}

#[test]
fn neither_a_wrong_multiplier_nor_a_race_spoils_the_tables() {
    let round_trips = |cx: Context<'_>, x: &BigFixed| {
        let log = cx.exp(x).and_then(|power| cx.ln(&power));
        [log, cx.tan(x).and_then(|slope| cx.atan(&slope))]
    };
    let check = |bits: u64| {
        for x in (1..100).map(|n| BigFixed::from(n) / 67_u8) {
            let cx = Context::new(bits);
            for result in round_trips(cx.multiplier(&Wrong), &x) {
                assert_eq!(result, Err(Error::Faulty));
            }
            for result in round_trips(cx, &x) {
                assert!((result.unwrap() - &x).abs() << bits <= 2.into());
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| [300, 3000].map(check));
        }
    });
}
