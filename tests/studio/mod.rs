//! The studio, used as a person would: by clicking on names and typing. No display is needed.

mod experiments;
mod first_steps;
mod user;
