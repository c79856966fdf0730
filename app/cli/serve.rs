//! `quadevs serve`. Standard output carries only the replies.

use std::io;
use std::sync::Arc;

use super::selection::{Selection, load};
use super::{Outcome, Refusal, tell};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    selection: Selection,
}

pub(super) fn serve(Arguments { selection }: &Arguments) -> Outcome {
    if selection.overrides_settings() {
        let message = "serve takes no --seed, --end or --set: the simulator that calls it decides those.";
        return Err(Refusal::Usage(message.to_owned()));
    }
    let project = load(&selection.project, false)?;
    let simulation = selection.simulation(&project)?;
    let mut options = selection.options();
    options.on_print = Arc::new(|print| tell(format_args!("[{}] {}: {}", print.time, print.component, print.text)));
    let error = quadevs_kernel::serve(&project, &simulation, &options, io::stdin().lock(), io::stdout().lock())?;
    error.iter().for_each(tell);
    Ok(error.is_none())
}
