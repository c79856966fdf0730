//! Lua source in colour.

mod highlight;
mod lexer;

pub(crate) use highlight::highlighted;
pub(crate) use lexer::{KEYWORDS, Token, is_word_byte, tokens};
