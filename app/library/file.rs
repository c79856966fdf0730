//! Reads a ready model's file. That is Lua: a comment that declares the model in RON, and a function for each tab.

use std::collections::BTreeMap;
use std::sync::Arc;

use quadevs_kernel::{Model, Project, Tab};
use ron::value::RawValue;
use serde::Deserialize;

use super::{Piece, Ready};

const INDENT: &str = "  ";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Head {
    /// Its name among the Phosphor icons.
    icon: String,
    #[serde(default)]
    caption: Vec<Piece>,
    #[serde(default)]
    rivals: BTreeMap<String, Vec<String>>,
    #[serde(default)]
    measures: BTreeMap<String, String>,
    /// As in a project's file, less the tabs.
    model: Box<RawValue>,
}

pub(super) fn read(text: &str) -> Result<Ready, String> {
    let text = text.replace("\r\n", "\n");
    let parts = text.strip_prefix("--[==[").and_then(|rest| rest.split_once("]==]"));
    let (head, functions) = parts.ok_or("it must start with a comment between --[==[ and ]==]")?;
    let head: Head = ron::from_str(&format!("({head})")).map_err(|error| error.to_string())?;
    let project = Project::from_ron(&format!("Project(format: 2, models: [{}])", head.model.get_ron()));
    let mut model = Model::clone(&project.map_err(|problem| problem.message)?.models[0]);
    fill_tabs(&mut model, functions)?;
    let icon = egui_phosphor::regular::ICONS.iter().find(|(name, _)| *name == head.icon);
    let (_, icon) = icon.ok_or_else(|| format!("there is no icon {}", head.icon))?;
    Ok(Ready { model: Arc::new(model), icon, caption: head.caption, rivals: head.rivals, measures: head.measures })
}

fn first_line_of(tab: Tab) -> String {
    format!("function {}()", tab.name().to_lowercase().replace(' ', "_"))
}

fn fill_tabs(model: &mut Model, functions: &str) -> Result<(), String> {
    let mut lines = functions.lines();
    while let Some(first) = lines.find(|line| !line.is_empty()) {
        let tab = model.tabs().iter().find(|tab| first_line_of(**tab) == first);
        let tab = tab.ok_or_else(|| format!("`{first}` starts none of its tabs"))?;
        let body = lines.by_ref().take_while(|line| *line != "end");
        let code: Vec<&str> = body.map(|line| line.strip_prefix(INDENT).unwrap_or(line)).collect();
        model.set_code(*tab, code.join("\n"));
    }
    Ok(())
}
