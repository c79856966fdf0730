//! The one table of commands, behind the menus, the shortcuts and the tooltips.

use egui::{Context, Key, KeyboardShortcut, Modifiers};

use crate::studio::theme::icons;

macro_rules! commands {
    ($($command:ident $label:literal $icon:ident [$($modifiers:expr => $key:ident),*];)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum Command {
            $($command,)*
        }

        impl Command {
            pub(crate) const ALL: &[Self] = &[$(Self::$command,)*];

            pub(crate) fn label(self) -> &'static str {
                match self {
                    $(Self::$command => $label,)*
                }
            }

            pub(crate) fn icon(self) -> &'static str {
                match self {
                    $(Self::$command => icons::$icon,)*
                }
            }

            /// The first is the one that is shown.
            fn shortcuts(self) -> &'static [KeyboardShortcut] {
                match self {
                    $(Self::$command => const { &[$(KeyboardShortcut::new($modifiers, Key::$key)),*] },)*
                }
            }
        }
    };
}

const PLAIN: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

commands! {
    New "New project" FILE_PLUS [CTRL => N];
    Open "Open…" FOLDER_OPEN [CTRL => O];
    Save "Save" FLOPPY_DISK [CTRL => S];
    SaveAs "Save as…" FLOPPY_DISK_BACK [CTRL_SHIFT => S];
    Import "Import from another project…" DOWNLOAD_SIMPLE [];
    Close "Close project" X [];
    Quit "Quit" SIGN_OUT [CTRL => Q];
    Undo "Undo" ARROW_U_UP_LEFT [CTRL => Z];
    Redo "Redo" ARROW_U_UP_RIGHT [CTRL_SHIFT => Z, CTRL => Y];
    Find "Find and replace" SWAP [CTRL => F, CTRL => H];
    FindAnything "Find anything…" MAGNIFYING_GLASS [CTRL => K];
    EnlargeModels "Let the models fill the window" CARET_DOUBLE_DOWN [];
    EnlargeSimulations "Let the simulations fill the window" CARET_DOUBLE_UP [];
    ShowBothHalves "Show both halves" SQUARE_SPLIT_VERTICAL [];
    DescribeProject "Project description…" NOTE_PENCIL [];
    Run "Run" PLAY [PLAIN => F5];
    RunExperiment "Run experiment" FLASK [CTRL => E];
    ExportExperiment "Export the runs as CSV…" EXPORT [];
    Compare "Compare" SCALES [];
    Report "Save a report…" FILE_TEXT [];
    Debug "Debug from the start" BUG [CTRL => F5];
    Step "Step one transition" CARET_RIGHT [PLAIN => F10];
    StepBack "Step back" CARET_LEFT [SHIFT => F10, PLAIN => F9];
    StepInstant "Step one instant" CARET_LINE_RIGHT [PLAIN => F11];
    Continue "Continue to a breakpoint" CARET_DOUBLE_RIGHT [PLAIN => F8];
    HelpProcedure "How a model runs" FLOW_ARROW [PLAIN => F1];
    HelpFunctions "Functions" FUNCTION [];
    HelpProcesses "Processes" PATH [];
    HelpGroups "Groups and crowds" USERS_THREE [];
    HelpPictures "Animation" FILM_STRIP [];
    HelpPractices "Best practices" LIGHTBULB [];
    Stop "Stop" STOP [SHIFT => F5];
}

impl Command {
    pub(crate) fn shortcut_text(self, context: &Context) -> String {
        self.shortcuts().first().map(|shortcut| context.format_shortcut(shortcut)).unwrap_or_default()
    }

    pub(crate) fn tooltip(self, context: &Context) -> String {
        match self.shortcut_text(context) {
            shortcut if shortcut.is_empty() => self.label().to_owned(),
            shortcut => format!("{} ({shortcut})", self.label()),
        }
    }

    /// Takes the shortcuts out of this frame's input, so that no text field acts on them too.
    pub(crate) fn take_pressed(context: &Context) -> Vec<Self> {
        let mut pressed = Vec::new();
        context.input_mut(|input| {
            input.events.retain(|event| {
                let egui::Event::Key { key, pressed: true, modifiers, .. } = event else { return true };
                let is_it = |shortcut: &KeyboardShortcut| {
                    shortcut.logical_key == *key && modifiers.matches_exact(shortcut.modifiers)
                };
                let command = Self::ALL.iter().find(|command| command.shortcuts().iter().any(is_it));
                pressed.extend(command);
                command.is_none()
            });
        });
        pressed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_share_a_shortcut() {
        let shortcuts: Vec<_> = Command::ALL.iter().flat_map(|command| command.shortcuts()).collect();
        for (index, shortcut) in shortcuts.iter().enumerate() {
            assert!(!shortcuts[..index].contains(shortcut), "{shortcut:?}");
        }
    }
}
