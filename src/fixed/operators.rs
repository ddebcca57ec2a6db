//! The operators of `core::ops`, with primitive integers on either side.

use super::{Fixed, in_range};
use crate::big_fixed::integer::for_integers;
use crate::error::or_panic;

crate::forwarding::operators! {
    Fixed, for_integers, |x, y, n|
    Add::add, AddAssign::add_assign:
        in_range(x.sum::<false>(y)), in_range(x.offset(false, saturated(n))), x + n;
    Sub::sub, SubAssign::sub_assign:
        in_range(x.sum::<true>(y)), in_range(x.minus(n)), in_range(x.offset(true, saturated(n)));
    Mul::mul, MulAssign::mul_assign: in_range(x.product(y)), in_range(x.times(n)), x * n;
    Div::div, DivAssign::div_assign: or_panic(x.quotient(y)), or_panic(x.over(n)), or_panic(x.under(n));
    Rem::rem, RemAssign::rem_assign: or_panic(x.remainder(y)), x.modulo(n), or_panic(x.modulo_of(n));
    [0 - x, in_range(x.scaled(n))]
}
