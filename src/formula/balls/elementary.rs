//! The functions of a formula. Each takes the function of the midpoint, and widens that by the radius
//! times a bound on the slope; or it is a formula in the others.

use super::float::{FAR, Failure, Float, Floats, Outcome, Sign, TOO_LARGE};
use crate::formula::fractions::factorial::{NOT_A_COUNT, NOT_COUNTS};
use crate::formula::fractions::ratio::Ratio;
use crate::formula::operation::{Binary, Constant, Unary};
use crate::functions::{Ball, Bound, MAX_DIRECT_DEGREE, Work};
use crate::{BigFixed, Error, Rounding, root};

const POSITIVE: &str = "a positive argument";
const NOT_A_DEGREE: Error =
    Error::Domain { function: "root", needs: "a whole degree from 1 to 4294967295" };
const NEGATIVE_BASE: Error = Error::Domain {
    function: "a power of a negative number",
    needs: "a whole exponent: for an odd root, write cbrt(x) or root(x, 5)",
};

fn domain(function: &'static str, needs: &'static str) -> Failure {
    Error::Domain { function, needs }.into()
}

/// At least the radius of a clear `x` over the least size in its ball.
fn relative_radius(x: &Float) -> Bound {
    x.ball.radius.times(Bound::of_inverse(&x.ball.mid)).scaled(1)
}

impl Floats<'_> {
    pub(crate) fn constant(self, constant: Constant) -> Outcome {
        let work: Work<'_> = self.0;
        self.of(match constant {
            Constant::Pi => work.pi()?,
            Constant::E => work.e()?,
            Constant::Ln2 => work.ln2()?,
            Constant::Phi => work.sqrt(&5.into())?.plus(&1.into())?.scaled(-1)?,
            Constant::Tau => work.pi()?.scaled(1)?,
            Constant::Euler => work.euler()?,
            Constant::Catalan => work.catalan()?,
            Constant::Zeta3 => work.zeta3()?,
        })
    }

    /// A number whose power of ten is too long to be written out.
    pub(crate) fn decimal(self, text: &str) -> Outcome {
        let (digits, exponent) = BigFixed::decimal_parts(self.0.engine, text)?;
        let digits: Float = self.ratio(&Ratio::dyadic(BigFixed::raw(false, digits, 0)))?;
        self.mul(&digits, &self.powi(self.whole(10)?, exponent)?)
    }

    pub(crate) fn unary(self, function: Unary, x: &Float) -> Outcome {
        let order: Option<i64> = function.identity_order();
        let zeros: u64 = order.map_or(0, |_| (-x.exponent).max(0) as u64);
        // A tiny x is its own value. Above that shortcut, its leading zeros cost bits.
        if let Some(order) = order.filter(|&order| zeros * order as u64 > self.0.bits) {
            let ball: Ball = x.ball.copy()?.widened(Bound::new(1, order * x.exponent));
            return self.float(ball, x.exponent, x.sign);
        }
        let positive: [&str; 2] = [function.name(), POSITIVE];
        let floats: Self = self.finer(zeros);
        let one: Float = floats.whole(1)?;
        match function {
            Unary::Neg => Ok(x.copy()?.negated_if(true)),
            Unary::Sqrt => floats.sqrt(x, ["sqrt", "an argument that is not negative"]),
            Unary::Recip => floats.div(&one, x),
            Unary::Cbrt => floats.root(x, 3),
            Unary::Exp => floats.exp(x),
            Unary::Exp2 => floats.exp(&floats.mul(x, &floats.constant(Constant::Ln2)?)?),
            Unary::ExpM1 => floats.sub(&floats.exp(x)?, &one),
            Unary::Ln => floats.ln(x, positive),
            Unary::Ln1p => floats.ln(&floats.add(&one, x)?, ["ln_1p", "an argument above -1"]),
            Unary::Log2 => floats.div(&floats.ln(x, positive)?, &floats.constant(Constant::Ln2)?),
            Unary::Log10 => {
                floats.div(&floats.ln(x, positive)?, &floats.of(floats.0.ln(&10.into())?)?)
            }
            Unary::Sin => floats.cos_sin(x).map(|[_, sin]| sin),
            Unary::Cos => floats.cos_sin(x).map(|[cos, _]| cos),
            Unary::Tan => floats.cos_sin(x).and_then(|[cos, sin]| floats.div(&sin, &cos)),
            Unary::Asin | Unary::Acos => {
                let square: Float = floats.mul(&floats.sub(&one, x)?, &floats.add(&one, x)?)?;
                let other: Float =
                    floats.sqrt(&square, [function.name(), "an argument from -1 to 1"])?;
                if function == Unary::Asin {
                    floats.atan2(x, &other)
                } else {
                    floats.atan2(&other, x)
                }
            }
            Unary::Atan => floats.atan2(x, &one),
            Unary::Sinh | Unary::Cosh => {
                let is_sinh: bool = function == Unary::Sinh;
                let large: Float = floats.exp(&x.unsigned()?)?;
                let doubled: Float = floats.combine(&large, &floats.div(&one, &large)?, is_sinh)?;
                Ok(floats.scaled(doubled, -1)?.negated_if(is_sinh && x.sign == Sign::Negative))
            }
            Unary::Tanh => {
                let small: Float = floats.exp(&x.unsigned()?.negated_if(true))?;
                let small: Float = floats.mul(&small, &small)?;
                let size: Float =
                    floats.div(&floats.sub(&one, &small)?, &floats.add(&one, &small)?)?;
                Ok(size.negated_if(x.sign == Sign::Negative))
            }
            Unary::Asinh => {
                let sum: Float = floats.add(&x.unsigned()?, &floats.hypot(x, &one)?)?;
                Ok(floats.ln(&sum, positive)?.negated_if(x.sign == Sign::Negative))
            }
            Unary::Acosh => {
                let needs: [&str; 2] = ["acosh", "an argument of at least 1"];
                let lower: Float = floats.sqrt(&floats.sub(x, &one)?, needs)?;
                let upper: Float = floats.sqrt(&floats.add(x, &one)?, needs)?;
                floats.ln(&floats.add(x, &floats.mul(&lower, &upper)?)?, needs)
            }
            Unary::Atanh => {
                let needs: [&str; 2] = ["atanh", "an argument between -1 and 1"];
                let upper: Float = floats.ln(&floats.add(&one, x)?, needs)?;
                let lower: Float = floats.ln(&floats.sub(&one, x)?, needs)?;
                floats.scaled(floats.sub(&upper, &lower)?, -1)
            }
            Unary::Abs => floats.abs(x),
            Unary::Floor => floats.rounded(x, Rounding::Floor),
            Unary::Ceil => floats.rounded(x, Rounding::Ceil),
            Unary::Round => floats.rounded(x, Rounding::NearestAway),
            Unary::Trunc => floats.rounded(x, Rounding::TowardZero),
            Unary::Factorial => floats.not_whole(x, NOT_A_COUNT),
            Unary::ToRadians => floats.mul(x, &floats.degree()?),
            Unary::ToDegrees => floats.div(x, &floats.degree()?),
        }
    }

    /// `exact_y` is y, if that is known as a fraction.
    pub(crate) fn binary(
        self,
        function: Binary,
        x: &Float,
        y: &Float,
        exact_y: Option<&Ratio>,
    ) -> Outcome {
        match function {
            Binary::Add => self.add(x, y),
            Binary::Sub => self.sub(x, y),
            Binary::Mul => self.mul(x, y),
            Binary::Div => self.div(x, y),
            Binary::Pow => self.pow(x, y, exact_y),
            // A small angle keeps its significant bits only as a function of the slope.
            Binary::Atan2
                if y.sign == Sign::Positive && y.is_clear() && x.exponent < y.exponent - 8 =>
            {
                self.unary(Unary::Atan, &self.div(x, y)?)
            }
            Binary::Atan2 => self.atan2(x, y),
            Binary::Hypot => self.hypot(x, y),
            Binary::Log => self.log(x, y),
            Binary::Root => match exact_y {
                Some(degree) => self.root(x, degree.as_degree().ok_or(NOT_A_DEGREE)?),
                None => self.not_whole(y, NOT_A_DEGREE),
            },
            Binary::Min | Binary::Max => self.extreme(x, y, function == Binary::Min),
            Binary::Mod => self.remainder(x, y),
            Binary::Binomial => self.not_whole(if exact_y.is_some() { x } else { y }, NOT_COUNTS),
        }
    }

    /// π/180.
    fn degree(self) -> Outcome {
        self.div(&self.constant(Constant::Pi)?, &self.whole(180)?)
    }

    /// The square root of x. For a negative x, the error names `function` and what it `needs`.
    fn sqrt(self, x: &Float, [function, needs]: [&'static str; 2]) -> Outcome {
        match x.sign {
            Sign::Zero => Ok(Float::ZERO),
            Sign::Negative => Err(domain(function, needs)),
            Sign::Unknown => Err(x.unclear("an argument from the edge of its domain")),
            Sign::Positive if x.is_huge() => Float::at_least(x.exponent / 2, x.sign),
            Sign::Positive => {
                let even: Ball = x.ball.copy()?.scaled(x.exponent.rem_euclid(2))?;
                self.float(self.0.sqrt(&even)?, x.exponent.div_euclid(2), x.sign)
            }
        }
    }

    fn hypot(self, x: &Float, y: &Float) -> Outcome {
        if let Some(huge) = [x, y].into_iter().find(|side| side.is_huge()) {
            return Float::at_least(huge.exponent, Sign::Positive);
        }
        let exponent: i64 = x.exponent.max(y.exponent);
        // Near 1, a square neither vanishes nor passes the limit.
        let square = |side: &Float| self.powi(self.scaled(side.copy()?, -exponent)?, 2);
        let sum: Float = self.add(&square(x)?, &square(y)?)?;
        if sum.is_clear() {
            return self.scaled(self.sqrt(&sum, ["hypot", POSITIVE])?, exponent);
        }
        // Neither needs a sign: it is at most the sum of their sizes, each below its power of two.
        let sign: Sign = match (x.sign, y.sign) {
            (Sign::Zero, Sign::Zero) => Sign::Zero,
            (Sign::Zero | Sign::Unknown, Sign::Zero | Sign::Unknown) => Sign::Unknown,
            _ => Sign::Positive,
        };
        self.bounded(exponent + 1, sign)
    }

    fn root(self, x: &Float, degree: u32) -> Outcome {
        const EVEN: [&str; 2] = ["a root of even degree", "an argument that is not negative"];
        match x.sign {
            _ if degree == 1 => return Ok(x.copy()?),
            _ if degree == 2 => return self.sqrt(x, EVEN),
            Sign::Zero => return Ok(Float::ZERO),
            Sign::Negative if degree.is_multiple_of(2) => return Err(domain(EVEN[0], EVEN[1])),
            _ if x.is_huge() => return Float::at_least(x.exponent / i64::from(degree), x.sign),
            _ if x.is_clear() => {}
            // Zero is no edge of the domain, or is known not to be passed.
            _ if degree <= MAX_DIRECT_DEGREE && (degree % 2 == 1 || x.sign == Sign::Positive) => {
                return self.bounded(x.exponent.div_euclid(degree.into()) + 1, x.sign);
            }
            _ => return Err(x.unclear("the argument of a root from zero")),
        }
        let size: Float =
            if degree > MAX_DIRECT_DEGREE {
                self.exp(&self.div(
                    &self.ln(&x.unsigned()?, ["root", POSITIVE])?,
                    &self.whole(degree.into())?,
                )?)?
            } else {
                let mid: &BigFixed = &x.ball.mid;
                let bits: u64 = self.0.bits.max(mid.frac_bits);
                let shift: u64 = u64::from(degree) * bits - mid.frac_bits
                    + x.exponent.rem_euclid(degree.into()) as u64;
                let root = BigFixed::raw(
                    false,
                    root::nth_root(self.0.engine, &mid.magnitude.shl(shift)?, degree)?.0,
                    bits,
                );
                // The root is below 2, and changes by a smaller part of itself than its argument does.
                let radius: Bound = relative_radius(x).scaled(1).plus(self.0.unit());
                self.float(
                    Ball { mid: root, radius },
                    x.exponent.div_euclid(degree.into()),
                    Sign::Positive,
                )?
            };
        Ok(size.negated_if(x.sign == Sign::Negative))
    }

    /// The power of e to a number below 1 in size, squared as often as that was halved.
    fn exp(self, x: &Float) -> Outcome {
        if x.sign == Sign::Zero {
            return self.whole(1);
        }
        if x.least_exponent() > Some(51) {
            let beyond = if x.sign == Sign::Positive { Float::huge } else { Float::tiny };
            return Ok(beyond(Sign::Positive));
        }
        x.check_precise()?;
        let halvings: i64 = x.exponent.max(0);
        let floats: Self = self.finer(halvings as u64);
        let Ball { mid, radius } = floats.shifted(&x.ball, x.exponent - halvings)?;
        let small: Ball = floats.0.exp(&mid.into())?.widened(radius.scaled(2));
        (0..halvings).try_fold(floats.float(small, 0, Sign::Positive)?, |power, _| {
            floats.mul(&power, &power)
        })
    }

    /// An x that is not positive is outside the domain that `function` `needs`.
    fn ln(self, x: &Float, [function, needs]: [&'static str; 2]) -> Outcome {
        if matches!(x.sign, Sign::Negative | Sign::Zero) {
            return Err(domain(function, needs));
        }
        x.check_not_huge()?;
        if !x.is_clear() {
            return Err(x.unclear("the argument of a logarithm from zero"));
        }
        if x.is_one() {
            return Ok(Float::ZERO);
        }
        self.of(self.0.ln_scaled(&x.ball, x.exponent)?)
    }

    fn log(self, x: &Float, base: &Float) -> Outcome {
        const BASE: [&str; 2] = ["log", "a positive base other than 1"];
        let dividend: Float = self.ln(x, ["log", POSITIVE])?;
        if base.is_one() {
            return Err(domain(BASE[0], BASE[1]));
        }
        self.div(&dividend, &self.ln(base, BASE)?)
    }

    fn cos_sin(self, x: &Float) -> Result<[Float; 2], Failure> {
        if x.sign == Sign::Zero {
            return Ok([self.whole(1)?, Float::ZERO]);
        }
        let Ball { mid, radius } = self.plain(x)?;
        let [cos, sin] = self.0.cos_sin(&mid.into())?;
        Ok([self.of(cos.widened(radius))?, self.of(sin.widened(radius))?])
    }

    fn atan2(self, y: &Float, x: &Float) -> Outcome {
        // Divided by its huge coordinate, the point has the same angle.
        if x.is_huge() || y.is_huge() {
            let (huge, other): (&Float, &Float) = if x.is_huge() { (x, y) } else { (y, x) };
            let small: Float = self.div(other, &huge.unsigned()?)?;
            if small.exponent > -FAR / 2 {
                return Err(TOO_LARGE.into());
            }
            let unit: Float = self.whole(1)?.negated_if(huge.sign == Sign::Negative);
            return if x.is_huge() { self.atan2(&small, &unit) } else { self.atan2(&unit, &small) };
        }
        let larger: &Float = if x.exponent > y.exponent { x } else { y };
        match (y.sign, x.sign) {
            (Sign::Zero, Sign::Zero) => {
                return Err(domain("atan2", "a point other than the origin"));
            }
            (Sign::Zero, Sign::Positive) => return Ok(Float::ZERO),
            _ if !larger.is_clear() => {
                return Err(larger.unclear("the point of atan2 from the origin"));
            }
            (Sign::Unknown, Sign::Negative) => {
                return Err(y.unclear("the angle of atan2 from its jump at pi"));
            }
            _ => {}
        }
        let s: Ball = self.shifted(&y.ball, y.exponent - larger.exponent)?;
        let c: Ball = self.shifted(&x.ball, x.exponent - larger.exponent)?;
        // One coordinate is above 1/8 in size all through its ball, so the slope is below 8.
        let spread: Bound = s.radius.plus(c.radius).scaled(3);
        let angle: Ball = self.0.atan2(s.mid.into(), c.mid.into(), y.sign == Sign::Negative)?;
        let sign: Sign = if y.sign == Sign::Zero { Sign::Positive } else { y.sign };
        self.float(angle.widened(spread), 0, sign)
    }

    fn pow(self, x: &Float, y: &Float, exact_y: Option<&Ratio>) -> Outcome {
        let is_whole: bool = exact_y.is_some_and(Ratio::is_whole) || y.sign == Sign::Zero;
        if x.sign == Sign::Negative && !is_whole {
            return match exact_y {
                Some(_) => Err(NEGATIVE_BASE.into()),
                None => self.not_whole(y, NEGATIVE_BASE),
            };
        }
        match (x.sign, y.sign, exact_y.and_then(Ratio::short_parts)) {
            (_, Sign::Zero, _) => self.whole(1),
            _ if x.is_one() => self.whole(1),
            (Sign::Zero, Sign::Positive, _) => Ok(Float::ZERO),
            (Sign::Zero, Sign::Negative, _) => Err(Error::DivisionByZero.into()),
            (Sign::Zero, Sign::Unknown, _) => Err(y.unclear("an exponent of zero from zero")),
            (Sign::Unknown, ..) if !is_whole => Err(x.unclear("the base of a power from zero")),
            (_, _, Some((exponent, degree @ ..=MAX_DIRECT_DEGREE))) => {
                self.powi(self.root(x, degree)?, exponent)
            }
            _ if x.least_exponent().is_none() => Err(x.unclear("the base of a power from zero")),
            _ => {
                let is_odd: bool = is_whole && exact_y.is_some_and(|y| y.twos == 0);
                let size: Float =
                    self.exp(&self.mul(&self.ln(&x.unsigned()?, ["a power", POSITIVE])?, y)?)?;
                Ok(size.negated_if(is_odd && x.sign == Sign::Negative))
            }
        }
    }

    /// x to a whole power, by repeated squaring.
    pub(crate) fn powi(self, x: Float, exponent: i64) -> Outcome {
        if exponent == 0 {
            return self.whole(1);
        }
        let base: Float = if exponent < 0 { self.div(&self.whole(1)?, &x)? } else { x };
        let count: u64 = exponent.unsigned_abs();
        let mut power: Float = base.copy()?;
        for bit in (0..count.ilog2()).rev() {
            power = self.mul(&power, &power)?;
            if count >> bit & 1 == 1 {
                power = self.mul(&power, &base)?;
            }
        }
        Ok(power)
    }
}
