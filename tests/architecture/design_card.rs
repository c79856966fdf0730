//! The packages and the top level that the project's owner has asked for.

use std::collections::BTreeSet;

use super::imports::{imports_of, sources};
use super::is_within;
use crate::command::source;

const PACKAGES: [&str; 8] = ["eframe", "egui", "egui_extras", "egui_plot", "serde", "ron", "rfd", "mlua"];
const TOP_LEVEL: [&str; 7] = ["Cargo.toml", "app", "kernel", "assets", "examples", "tests", "README.md"];
const BESIDES: [&str; 2] = ["docs", "Cargo.lock"];

/// Code can name only a package that it depends on. Tests do not count.
fn unused_packages(sources: &[(String, String)]) -> Vec<&'static str> {
    let of_the_product = sources.iter().filter(|(module, _)| !module.contains("tests"));
    let imports: Vec<_> = of_the_product.flat_map(|(module, source)| imports_of(module, source)).collect();
    let is_used = |package: &str| {
        imports.iter().any(|import| is_within(&import.to, &format!("::{package}")) && !import.from.ends_with("tests"))
    };
    PACKAGES.into_iter().filter(|package| !is_used(package)).collect()
}

#[test]
fn each_package_of_the_card_is_used() {
    let mut all = [sources("app"), sources("kernel/src")].concat();
    assert_eq!(unused_packages(&all), [""; 0]);
    all.retain(|(module, _)| !is_within(module, "studio::widgets::plot"));
    assert_eq!(unused_packages(&all), ["egui_plot"]);
}

#[test]
fn the_top_level_is_that_of_the_card() {
    let names = source("").read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let present: BTreeSet<String> = names.filter(|name| !name.starts_with('.') && name != "target").collect();
    assert_eq!(present, TOP_LEVEL.into_iter().chain(BESIDES).map(String::from).collect());
}
