//! The kinds of character that may stand among digits.

pub fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Spaces of any kind or none, the marks of groups, quotes, and the backslash of a continued line.
pub fn is_filler(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\\' | ',' | '_' | '\'' | '"')
        || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{1a}')
}

pub fn is_minus(c: char) -> bool {
    matches!(c, '-' | '\u{2212}')
}

/// The parts of an ellipsis.
pub fn is_dot(c: char) -> bool {
    matches!(c, '.' | '…' | '⋯')
}

pub fn opens_list(c: char) -> bool {
    matches!(c, '[' | '{')
}

/// What ends the digits: an ellipsis, or the bracket of a list.
pub fn closes(c: char) -> bool {
    is_dot(c) || matches!(c, ']' | '}')
}
