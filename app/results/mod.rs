//! What is done with a run, with no window: it is recorded, compared with others, put in words, and saved.
//!
//! `figure` draws what `recording` keeps, with the words of `wording`. `comparison` and `export` use those drawings.

pub(crate) mod column;
pub(crate) mod comparison;
pub(crate) mod export;
pub(crate) mod recording;
pub(crate) mod stride;
pub(crate) mod wording;
