//! A formula from text, and as text.

mod names;
mod parse;
mod print;
mod stack;
mod tokens;
