//! The studio's own work for a frame: input, layout and tessellation, with no graphics card.
//! `cargo bench --bench studio -- NAME` runs only the groups whose names hold NAME.
#![allow(clippy::unwrap_used)]

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../../tests/studio/camera.rs"]
mod camera;
mod code;
mod comparing;
mod composition;
mod debug;
mod pictures;
mod results;
mod timing;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../../tests/studio/user.rs"]
mod user;

const GROUPS: &[(&str, fn())] = &[
    ("code", code::typing),
    ("lists", code::many_models),
    ("composition", composition::diagram),
    ("results: messages", results::messages),
    ("results: animations", results::animations),
    ("pictures: shapes", pictures::shapes),
    ("pictures: live diagram", composition::live),
    ("comparing", comparing::cost),
    ("debug", debug::tree),
];

fn main() {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    GROUPS.iter().filter(|(name, _)| name.contains(&filter)).for_each(|(_, group)| group());
}
