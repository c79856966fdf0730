//! Many runs of one simulation.
//!
//! A [`Plan`] numbers the runs, so that any one can be made anywhere and at any time. Rows are summarised in the order
//! of those numbers, and from the same text that the CSV file holds. That is why threads, shards and interruptions
//! cannot change a result.

mod axis;
mod execute;
mod figures;
mod notes;
mod plan;
mod results;
mod row;
mod search;
mod sensitivity;
mod snapshot;
mod summary;
mod workers;

pub use execute::{Execution, ExperimentObserver};
pub use figures::Figure;
pub use plan::Plan;
pub use row::Row;
pub use sensitivity::{Index, Sensitivity};
pub use summary::{Estimate, Point, Summary};

use crate::limits::MEASURE_COLUMNS;
use crate::problem::{Code, Problem};

fn too_many_columns() -> Box<Problem> {
    let message = format!("The measures of these runs have more than {MEASURE_COLUMNS} summaries between them.");
    let hint = "Keep fewer measures. A name that holds a number, such as an id, makes a new measure for each.";
    Problem::new(Code::TooLarge, message, hint)
}

fn refusal(message: impl Into<String>, hint: impl Into<String>) -> Box<Problem> {
    Problem::new(Code::BadExperiment, message, hint)
}
