//! What the studio remembers between starts. eframe keeps the window's size itself.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

const RECENT_PROJECTS: usize = 8;

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Preferences {
    pub(crate) theme: egui::ThemePreference,
    pub(crate) zoom: f32,
    /// The share of the window's height that the models take.
    pub(crate) model_share: f32,
    pub(crate) model_list_width: f32,
    pub(crate) simulation_list_width: f32,
    pub(crate) console_height: f32,
    pub(crate) memory_limit_mib: u64,
    pub(crate) recording_budget_mib: u64,
    /// Whether a run records what passes between nodes, and the diagram shows it.
    pub(crate) is_diagram_live: bool,
    /// Whether an exported CSV file starts with a byte-order mark.
    pub(crate) marks_csv_files: bool,
    /// The latest first.
    pub(crate) recent: Vec<PathBuf>,
    /// For each of those: what was selected when it was left.
    pub(crate) left_at: BTreeMap<PathBuf, [String; 4]>,
    /// The system's file dialogs are not used.
    pub(crate) types_paths: bool,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            theme: egui::ThemePreference::System,
            zoom: 1.0,
            model_share: 0.5,
            model_list_width: 200.0,
            simulation_list_width: 200.0,
            console_height: 130.0,
            memory_limit_mib: quadevs_kernel::RunOptions::default().memory_limit_mib as u64,
            recording_budget_mib: 1024,
            is_diagram_live: true,
            marks_csv_files: true,
            recent: Vec::new(),
            left_at: BTreeMap::new(),
            types_paths: false,
        }
    }
}

impl Preferences {
    pub(crate) fn start_of_csv(&self) -> &'static [u8] {
        if self.marks_csv_files { crate::results::export::BYTE_ORDER_MARK } else { &[] }
    }
    pub(crate) fn remember(&mut self, project: &Path) {
        // The preferences are saved as text, which one path that is not would prevent.
        if project.to_str().is_some() {
            self.recent.retain(|path| path != project);
            self.recent.insert(0, project.to_owned());
            self.recent.truncate(RECENT_PROJECTS);
            self.left_at.retain(|path, _| self.recent.contains(path));
        }
    }
}
