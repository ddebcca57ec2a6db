//! A formula from text, and as text.

mod parse;
mod print;
