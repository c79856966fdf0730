//! Lines of help, read from the pages that Help shows, so that the two cannot disagree.

use std::sync::LazyLock;

use quadevs_kernel::Tab;

pub(crate) const FUNCTIONS: &str = include_str!("../../../docs/functions.md");
pub(crate) const PROCESSES: &str = include_str!("../../../docs/processes.md");
pub(crate) const GROUPS: &str = include_str!("../../../docs/groups.md");
pub(crate) const PICTURES: &str = include_str!("../../../docs/pictures.md");
pub(crate) const PRACTICES: &str = include_str!("../../../assets/help/practices.md");
const TABS: &str = include_str!("../../../assets/help/tabs.md");

pub(crate) struct TabHelp {
    pub(crate) purpose: &'static str,
    pub(crate) example: &'static str,
}

pub(crate) fn tab_help(tab: Tab) -> TabHelp {
    let section = TABS.split("## ").find_map(|section| section.strip_prefix(tab.name())).unwrap_or_default();
    let (purpose, example) = section.split_once("```lua").unwrap_or_default();
    TabHelp { purpose: purpose.trim(), example: example.trim().trim_end_matches('`').trim() }
}

pub(crate) struct FunctionHelp {
    /// With its library: "random.normal".
    pub(crate) name: &'static str,
    pub(crate) call: &'static str,
    pub(crate) summary: String,
}

/// One for each call in the first column of the reference's tables; of two with one name, the first.
pub(crate) fn functions() -> &'static [FunctionHelp] {
    static ALL: LazyLock<Vec<FunctionHelp>> = LazyLock::new(|| {
        let mut all: Vec<FunctionHelp> = Vec::new();
        for row in FUNCTIONS.lines().filter(|line| line.starts_with("| `")) {
            let cells: Vec<&str> = row.trim_end().trim_matches('|').split(" | ").collect();
            for call in cells[0].split('`').skip(1).step_by(2) {
                let name = call
                    .split_once('(')
                    .map(|(name, _)| name)
                    .filter(|name| all.iter().all(|known| known.name != *name));
                all.extend(name.map(|name| FunctionHelp { name, call, summary: plain_text(cells[cells.len() - 1]) }));
            }
        }
        all
    });
    &ALL
}

/// The rows of the reference that hold all of these words, as one table.
pub(crate) fn functions_about(words: &str) -> Option<String> {
    let words = words.to_lowercase();
    let has_all = |row: &&str| words.split_whitespace().all(|word| row.to_lowercase().contains(word));
    let shortened = |row: &str| {
        let cells: Vec<&str> = row.trim_end().trim_matches('|').split(" | ").collect();
        format!("|{} | {}|\n", cells[0].replace('†', ""), cells[cells.len() - 1])
    };
    let rows: String = FUNCTIONS.lines().filter(|row| row.starts_with("| `")).filter(has_all).map(shortened).collect();
    (!rows.is_empty()).then(|| format!("| Function | Does |\n| --- | --- |\n{rows}"))
}

fn plain_text(markdown: &str) -> String {
    use pulldown_cmark::{Event, Parser};
    Parser::new(markdown)
        .filter_map(
            |event| if let Event::Text(text) | Event::Code(text) = event { Some(text.into_string()) } else { None },
        )
        .collect()
}

#[cfg(test)]
mod tests {
    use quadevs_kernel::{Model, built_in_names};

    use super::*;

    #[test]
    fn every_tab_and_every_built_in_name_has_help() {
        for tab in Model::atomic("").tabs().iter().chain(Model::coupled("").tabs()).chain(Model::process("").tabs()) {
            let help = tab_help(*tab);
            assert!(help.purpose.starts_with("Runs") && !help.example.is_empty(), "{tab}");
        }
        for name in built_in_names() {
            let has_row = functions().iter().any(|function| function.name.split('.').next() == Some(name));
            assert!(has_row || FUNCTIONS.contains(&format!("`{name}`")), "{name}");
        }
    }
}
