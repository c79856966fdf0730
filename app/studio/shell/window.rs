//! Opens the real window.

use std::path::PathBuf;

use super::{Setup, Studio};

const ICON: &[u8] = include_bytes!("../../../assets/icon.png");
const APPLICATION: &str = "quadevs";

pub(crate) fn open_window(project: Option<PathBuf>) -> Result<(), String> {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APPLICATION)
        .with_title("QuaDEVS")
        .with_inner_size([1280.0, 800.0])
        .with_min_inner_size([800.0, 560.0]);
    let viewport = viewport.with_icon(eframe::icon_data::from_png_bytes(ICON).unwrap_or_default());
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let recovery_folder = eframe::storage_dir(APPLICATION).map(|folder| folder.join("recovery"));
    let setup = Setup { project, uses_system_dialogs: true, recovery_folder };
    let opened =
        eframe::run_native(APPLICATION, options, Box::new(|creation| Ok(Box::new(Studio::new(creation, setup)))));
    opened.map_err(|error| {
        // winit starts its messages with a place in its own source.
        let reason = error.to_string();
        let reason = reason.rsplit_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(reason.as_str(), |(_, reason)| reason);
        format!(
            "The studio needs a display and an OpenGL driver, and could not open its window: {}.\nWith no window, use quadevs run PROJECT; see quadevs --help.",
            reason.trim_end_matches('.')
        )
    })
}
