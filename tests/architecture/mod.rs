//! Holds the code to what `docs/architecture.md` says each part may not know.

mod design_card;
mod imports;

use std::collections::{BTreeMap, BTreeSet};

use imports::{Import, imports_of, sources};

/// A part, and what it may not import, besides whatever would close a circle.
type Rule = (&'static str, &'static [&'static str]);

const WINDOW: &[&str] = &["::egui", "::eframe", "::egui_extras", "::egui_plot"];

const PROGRAM_RULES: &[Rule] = &[
    ("studio::theme", &["studio::widgets", "studio::state", "studio::views", "studio::shell", "::quadevs_kernel"]),
    ("studio::widgets", &["studio::state", "studio::views", "studio::shell"]),
    ("studio::state", &["studio::widgets", "studio::views", "studio::shell", "::egui::Ui", "::egui::Painter"]),
    ("studio::views", &["studio::shell"]),
    // Through the top of the studio, any floor could reach the shell.
    ("studio::theme", THE_STUDIO_ITSELF),
    ("studio::widgets", THE_STUDIO_ITSELF),
    ("studio::state", THE_STUDIO_ITSELF),
    ("studio::views", THE_STUDIO_ITSELF),
    ("cli", WINDOW),
    ("cli", &["studio::Studio", "studio::state"]),
    ("figure", WINDOW),
    ("library", WINDOW),
    ("literal", WINDOW),
    ("results", WINDOW),
    ("studio::views", &["::egui_plot"]),
];
const THE_STUDIO_ITSELF: &[&str] = &["studio::Studio", "studio::Setup", "studio::open_window"];

const KERNEL_RULES: &[Rule] = &[
    ("time", &["problem", "project", "lua"]),
    ("files", &["project", "run"]),
    ("project", &["lua", "syntax", "analysis", "run"]),
    ("calendar", &["lua", "run"]),
    ("data", &["structure", "run"]),
    ("syntax", &["lua", "run"]),
    ("analysis", &["lua", "engine", "run"]),
    ("old_blocks", &["lua", "run"]),
    ("structure", &["lua", "engine"]),
    ("engine", &["lua", "value", "run"]),
    ("lua", &["engine::Engine", "run"]),
    ("lua::compile", &["lua::host", "lua::library", "lua::runtime"]),
    ("process", &["lua", "engine", "run"]),
    ("program", &["lua", "engine", "run"]),
    ("debug", &["::std::time"]),
    ("experiment", &["lua"]),
];

fn is_within(path: &str, part: &str) -> bool {
    path.strip_prefix(part).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

/// The name that follows `part` in the path.
fn child_of<'a>(path: &'a str, part: &str) -> Option<&'a str> {
    path.strip_prefix(part)?.strip_prefix("::")?.split("::").next()
}

fn faults(sources: &[(String, String)], rules: &[Rule]) -> Vec<String> {
    let imports: Vec<Import> = sources.iter().flat_map(|(module, source)| imports_of(module, source)).collect();
    let is_module = |path: String| sources.iter().any(|(module, _)| *module == path);
    let is_forbidden = |Import { from, to }: &&Import| {
        let breaks = |(part, others): &Rule| is_within(from, part) && others.iter().any(|other| is_within(to, other));
        let other_view = child_of(to, "studio::views").filter(|view| is_module(format!("studio::views::{view}")));
        let top = to.split("::").next().unwrap_or_default();
        rules.iter().any(breaks)
            || is_within(from, "studio::views") && other_view.is_some() && other_view != child_of(from, "studio::views")
            || is_within(from, "lua::vm") && is_within(to, "lua") && !is_within(to, "lua::vm")
            || from == "lua::host" && is_within(to, "lua::library") && to != "lua::library::Features"
            // A name that the crate's root passes on would hide where it is from.
            || !from.is_empty() && !top.is_empty() && !is_module(top.to_owned())
    };
    let forbidden = imports.iter().filter(is_forbidden).map(|Import { from, to }| format!("{from} imports {to}"));
    forbidden.chain(circle(&imports)).collect()
}

/// The top folders that are left when all that import nothing, or that nothing imports, have been taken away.
fn circle(imports: &[Import]) -> Option<String> {
    // The folders of `results` count singly: `figure` stands between them.
    let top = |path: &str| match child_of(path, "results") {
        Some(child) => child.to_owned(),
        None => path.split("::").next().unwrap_or_default().to_owned(),
    };
    let mut edges: BTreeSet<(String, String)> =
        imports.iter().map(|import| (top(&import.from), top(&import.to))).collect();
    edges.retain(|(from, to)| from != to && !from.is_empty() && !to.is_empty());
    loop {
        let (importers, imported): (BTreeSet<String>, BTreeSet<String>) = edges.iter().cloned().unzip();
        if importers == imported {
            return (!edges.is_empty()).then(|| format!("a circle: {edges:?}"));
        }
        edges.retain(|(from, to)| imported.contains(from) && importers.contains(to));
    }
}

#[test]
fn no_part_imports_what_it_may_not_know() {
    assert_eq!(faults(&sources("app"), PROGRAM_RULES), [""; 0]);
    assert_eq!(faults(&sources("kernel/src"), KERNEL_RULES), [""; 0]);
}

#[test]
fn a_planted_import_is_found() {
    let plantings = [
        ("app", "studio::theme::fonts", "use crate::studio::widgets::note;", "imports studio::widgets::note"),
        (
            "app",
            "studio::state::scene",
            "use super::super::{theme, widgets::{bar, note}};",
            "imports studio::widgets::bar",
        ),
        (
            "app",
            "studio::widgets::tabs",
            "fn f(_: &crate::studio::state::scene::Scene) {}",
            "imports studio::state::scene::Scene",
        ),
        (
            "app",
            "studio::views::code",
            "fn f() { dbg!(super::help::Topic::Functions); }",
            "imports studio::views::help::Topic::Functions",
        ),
        ("app", "studio::views::console", "use crate::studio::Studio;", "imports studio::Studio"),
        ("app", "results::wording", "use crate::results::export::Film;", "a circle"),
        ("kernel/src", "lua::vm::stack", "use crate::lua::host::Host;", "imports lua::host::Host"),
        ("kernel/src", "lua::host", "use super::library::beat::Beats;", "imports lua::library::beat::Beats"),
        ("kernel/src", "limits", "use crate::run::Run;", "a circle"),
        ("kernel/src", "limits", "use crate::Run;", "imports Run"),
    ];
    let crates = BTreeMap::from([("app", PROGRAM_RULES), ("kernel/src", KERNEL_RULES)]);
    for (root, module, code, expected) in plantings {
        let mut sources = sources(root);
        sources.iter_mut().find(|(each, _)| each == module).unwrap().1 += code;
        let found = faults(&sources, crates[root]);
        assert!(found.iter().any(|fault| fault.contains(expected)), "{code}: {found:?}");
    }
}

#[test]
fn each_folder_says_what_it_is_for() {
    for root in ["app", "kernel/src"] {
        let sources = sources(root);
        let is_folder = |module: &str| sources.iter().any(|(other, _)| child_of(other, module).is_some());
        for (module, source) in sources.iter().filter(|(module, _)| is_folder(module)) {
            assert!(source.starts_with("//! "), "{root}: {module}");
        }
    }
}

#[test]
fn fonts_colours_and_named_sizes_stand_in_the_theme() {
    let makers =
        ["bold(", ".size(", "FontId::proportional(", "FontId::monospace(", "Color32::from_rgb(", "Color32::from_gray("];
    let is_style = |line: &&str| {
        let has_literal =
            |maker: &&str| line.split(maker).skip(1).any(|rest| rest.starts_with(|first: char| first.is_ascii_digit()));
        let is_size =
            ["f32", "Vec2", "Rangef", "FontId", "Color32"].iter().any(|kind| line.contains(&format!("{kind} = ")));
        makers.iter().any(has_literal) || line.contains("const ") && is_size
    };
    for (module, source) in sources("app") {
        if is_within(&module, "studio") && !is_within(&module, "studio::theme") {
            assert_eq!(source.lines().find(is_style), None, "{module}");
        }
    }
}

#[test]
fn no_file_lies_loose_at_the_top_of_the_program() {
    let entries = crate::command::source("app").read_dir().unwrap().map(|entry| entry.unwrap());
    let files = entries.filter(|entry| entry.path().extension().is_some_and(|extension| extension == "rs"));
    assert_eq!(BTreeSet::from_iter(files.map(|entry| entry.file_name())), ["lib.rs".into(), "main.rs".into()].into());
}

#[test]
fn only_one_file_guesses_about_the_blocks_in_lua() {
    let clues = ["to team", "from team", "hold", "full", "born", "slope", "Station", "Arrivals", "Team", "Split"];
    for (module, source) in sources("app").into_iter().chain(sources("kernel/src")) {
        let code = source.split("\nmod tests {").next().unwrap_or_default();
        let lines: Vec<&str> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        let clue = clues.iter().find(|clue| lines.iter().any(|line| line.contains(&format!("\"{clue}\""))));
        assert!(clue.is_none() || module == "old_blocks" || module.contains("tests"), "{module} has {clue:?}");
    }
}
