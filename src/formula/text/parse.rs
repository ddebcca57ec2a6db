//! Reading a formula. Operators wait on a stack of their own, so no call nests.

use alloc::string::String;
use alloc::vec::Vec;
use core::str::FromStr;

use crate::formula::Formula;
use crate::formula::operation::{Binary, Constant, Operation, Precedence, UNKNOWN_NAME, Unary};
use crate::kernel::memory::{self, Headroom};
use crate::{BigFixed, Error, limits};

/// The most bytes of a text, and the most brackets and operators that may be open at once.
pub(super) const MAX_LEN: u64 = 20_000_000;
const MAX_NESTING: u64 = 5_000_000;

/// What an operator and an operand take on the heap, or more.
const PART_BYTES: usize = 256;

const NO_BASE: &str = "this logarithm has no base: write ln, log2, log10 or log(x, base)";

/// Something that waits for the operand that is being read.
enum Open {
    Prefix(Unary),
    Infix(Formula, Binary),
    /// A bracket at a byte of the text, with the character that closes it.
    Bracket(usize, char, Call),
}

/// What a bracket belongs to.
enum Call {
    Nothing,
    Unary(Unary),
    FirstOf(Binary),
    SecondOf(Binary, Formula),
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    open: Vec<Open>,
    headroom: Headroom,
}

fn closing(bracket: char) -> Option<char> {
    "([{".find(bracket).and_then(|index| ")]}".chars().nth(index))
}

fn is_minus(character: char) -> bool {
    matches!(character, '-' | '\u{2212}')
}

fn starts_a_number(character: char) -> bool {
    character.is_ascii_digit() || character == '.'
}

fn is_in_a_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn starts_an_operand(character: char) -> bool {
    starts_a_number(character)
        || character.is_alphabetic()
        || character == '√'
        || closing(character).is_some()
}

impl<'a> Parser<'a> {
    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn position(&self, offset: usize) -> usize {
        self.text[..offset].chars().count() + 1
    }

    fn invalid(&self, offset: usize, reason: &'static str) -> Error {
        Error::InvalidFormula { position: self.position(offset), reason }
    }

    fn unexpected(&self, offset: usize, found: char) -> Error {
        Error::InvalidCharacter { found, position: self.position(offset) }
    }

    /// Takes the next character after any spaces, and gives its offset as well.
    fn next(&mut self) -> (usize, Option<char>) {
        self.rest = self.rest.trim_start();
        let offset: usize = self.offset();
        let mut characters: core::str::Chars<'a> = self.rest.chars();
        let next: Option<char> = characters.next();
        self.rest = characters.as_str();
        (offset, next)
    }

    fn push(&mut self, open: Open) -> Result<(), Error> {
        limits::check("the nesting of a formula", self.open.len() as u64 + 1, MAX_NESTING)?;
        self.headroom.take(PART_BYTES)?;
        memory::push(&mut self.open, open)
    }

    /// Reads up to the next number or constant, and leaves open what stands before it.
    fn operand(&mut self) -> Result<Formula, Error> {
        loop {
            let (start, next) = self.next();
            match next {
                Some('+') => {}
                Some('π') => return Ok(Formula::pi()),
                Some('φ' | 'ϕ') => return Ok(Formula::phi()),
                Some('√') => self.push(Open::Prefix(Unary::Sqrt))?,
                Some(sign) if is_minus(sign) => self.push(Open::Prefix(Unary::Neg))?,
                Some(digit) if starts_a_number(digit) => return self.number(start),
                Some(letter) if letter.is_ascii_alphabetic() => {
                    self.rest = self.rest.trim_start_matches(is_in_a_name);
                    let name: &str = &self.text[start..self.offset()];
                    match Constant::named(name) {
                        Some(constant) => return Ok(Formula::leaf(Operation::Constant(constant))),
                        None => self.call(start, name)?,
                    }
                }
                None | Some(')' | ']' | '}' | ',' | '*' | '×' | '/' | '÷' | '^') => {
                    return Err(
                        self.invalid(start, "a number, a name or an opening bracket is missing")
                    );
                }
                Some(other) => {
                    let close: char =
                        closing(other).ok_or_else(|| self.unexpected(start, other))?;
                    self.push(Open::Bracket(start, close, Call::Nothing))?;
                }
            }
        }
    }

    /// Reads the number whose first character is taken.
    fn number(&mut self, start: usize) -> Result<Formula, Error> {
        let is_digit = |next: char| next.is_ascii_digit() || next == '_';
        self.rest = self.rest.trim_start_matches(|next: char| is_digit(next) || next == '.');
        // Without digits after it, an e is the constant.
        if let Some(signed) = self.rest.strip_prefix(['e', 'E']) {
            let digits: &str =
                signed.strip_prefix(|sign: char| sign == '+' || is_minus(sign)).unwrap_or(signed);
            if digits.starts_with(|next: char| next.is_ascii_digit()) {
                self.rest = digits.trim_start_matches(is_digit);
            }
        }
        self.headroom.take(2 * (self.offset() - start))?;
        let text: String = self.text[start..self.offset()].replace('\u{2212}', "-");
        match BigFixed::check_decimal(&text) {
            Ok(()) => Ok(Formula::leaf(Operation::Decimal(text.into()))),
            Err(Error::InvalidCharacter { .. } | Error::MissingDigit { .. }) => {
                Err(self.invalid(start, "a number needs a digit, and has at most one point"))
            }
            Err(other) => Err(other),
        }
    }

    /// Opens the call of a function whose name is taken.
    fn call(&mut self, start: usize, name: &str) -> Result<(), Error> {
        let call: Call = match (Unary::named(name), Binary::named(name)) {
            (Some(function), _) => Call::Unary(function),
            (_, Some(function)) => Call::FirstOf(function),
            _ if name.eq_ignore_ascii_case("lg") => return Err(self.invalid(start, NO_BASE)),
            _ => return Err(self.invalid(start, UNKNOWN_NAME)),
        };
        let (offset, next) = self.next();
        match next.and_then(closing) {
            Some(close) => self.push(Open::Bracket(offset, close, call)),
            None => Err(self.invalid(offset, "a function needs brackets, as in sin(1)")),
        }
    }

    /// Gives `operand` to the waiting operators that hold it more tightly than `next` would.
    fn reduce(&mut self, mut operand: Formula, next: Precedence) -> Result<Formula, Error> {
        let holds = |open: &mut Open| match open {
            Open::Prefix(_) => next < Precedence::Prefix,
            // Powers group from the right.
            Open::Infix(_, function) => function.precedence() >= next && next != Precedence::Power,
            Open::Bracket(..) => false,
        };
        loop {
            self.headroom.take(PART_BYTES)?;
            operand = match self.open.pop_if(holds) {
                Some(Open::Prefix(function)) => operand.unary(function),
                Some(Open::Infix(left, function)) => left.binary(function, operand),
                _ => return Ok(operand),
            };
        }
    }

    /// Reads on from `operand`. Returns the whole formula at the end, or `None` before another operand.
    fn after(&mut self, mut operand: Formula) -> Result<Option<Formula>, Error> {
        loop {
            let (start, next) = self.next();
            let function: Binary = match next {
                Some('+') => Binary::Add,
                Some(sign) if is_minus(sign) => Binary::Sub,
                Some('*') if self.rest.starts_with('*') => {
                    self.next();
                    Binary::Pow
                }
                Some('*' | '×' | '·' | '⋅') => Binary::Mul,
                Some('/' | '÷') => Binary::Div,
                Some('^') => Binary::Pow,
                Some(found @ (')' | ']' | '}')) => {
                    operand = self.close(start, found, operand)?;
                    continue;
                }
                Some(',') => return self.comma(start, operand).map(|()| None),
                Some(other) if starts_an_operand(other) => {
                    return Err(self.invalid(
                        start,
                        "an operator is missing: write '*' for a product, and no space inside a number",
                    ));
                }
                Some(other) => return Err(self.unexpected(start, other)),
                None => {
                    let whole: Formula = self.reduce(operand, Precedence::Sum)?;
                    return match self.open.pop() {
                        Some(Open::Bracket(offset, ..)) => {
                            Err(self.invalid(offset, "this bracket is not closed"))
                        }
                        _ => Ok(Some(whole)),
                    };
                }
            };
            let left: Formula = self.reduce(operand, function.precedence())?;
            return self.push(Open::Infix(left, function)).map(|()| None);
        }
    }

    fn close(&mut self, start: usize, found: char, operand: Formula) -> Result<Formula, Error> {
        let inside: Formula = self.reduce(operand, Precedence::Sum)?;
        match self.open.pop() {
            Some(Open::Bracket(offset, close, call)) if close == found => match call {
                Call::Nothing => Ok(inside),
                Call::Unary(function) => Ok(inside.unary(function)),
                Call::FirstOf(Binary::Log) => {
                    let name: usize = self.text[..offset].trim_end().len() - "log".len();
                    Err(self.invalid(name, NO_BASE))
                }
                Call::FirstOf(_) => Err(self.invalid(start, "this function takes two arguments")),
                Call::SecondOf(function, first) => Ok(first.binary(function, inside)),
            },
            _ => Err(self.invalid(start, "this bracket has no opening one of its kind")),
        }
    }

    fn comma(&mut self, start: usize, operand: Formula) -> Result<(), Error> {
        let first: Formula = self.reduce(operand, Precedence::Sum)?;
        match self.open.pop() {
            Some(Open::Bracket(offset, close, Call::FirstOf(function))) => {
                self.push(Open::Bracket(offset, close, Call::SecondOf(function, first)))
            }
            _ => Err(self.unexpected(start, ',')),
        }
    }
}

impl FromStr for Formula {
    type Err = Error;

    /// Reads a formula as people type it, in any letter case and spacing.
    ///
    /// | part | forms |
    /// |---|---|
    /// | numbers, which are exact | `19.99`, `.5`, `1e-60`, `1_000` |
    /// | constants | `pi` or `π`, `e`, `phi` or `φ`, `ln2` |
    /// | operators, weakest first | `+` `-` `−`; `*` `×` `/` `÷`; a sign or `√`; `^` `**` |
    /// | functions | those of [`Formula`], as in `sin(1)`, `atan2(y, x)`, `root(x, 3)` and `log(x, base)` |
    /// | brackets | `( )`, `[ ]`, `{ }` |
    ///
    /// So `-2^2` is −4, and `2^3^2` is 512. A product needs its sign.
    ///
    /// # Errors
    /// [`Error::InvalidFormula`] and [`Error::InvalidCharacter`], with the position and a hint.
    /// [`Error::TooLarge`] past 2·10⁷ bytes, 5·10⁶ open brackets and operators, or
    /// [`limits::MAX_EXPONENT`].
    ///
    /// ```
    /// let formula: big_fixed::Formula = "EXP(π × √163)".parse()?;
    /// assert_eq!(formula.digits(12)?, "262537412640768743.999999999999");
    /// assert_eq!(formula.to_string(), "exp(pi*sqrt(163))");
    /// # Ok::<(), big_fixed::Error>(())
    /// ```
    fn from_str(text: &str) -> Result<Self, Error> {
        limits::check("the length of a formula's text", text.len() as u64, MAX_LEN)?;
        let mut parser = Parser { text, rest: text, open: Vec::new(), headroom: Headroom::new() };
        loop {
            let operand: Self = parser.operand()?;
            if let Some(whole) = parser.after(operand)? {
                return Ok(whole);
            }
        }
    }
}
