//! Many runs of one simulation.
//!
//! A [`Plan`] numbers the runs, so that any one can be made anywhere and at any time. Rows are summarised in the order
//! of those numbers, and from the same text that the CSV file holds. That is why threads, shards and interruptions
//! cannot change a result.

mod axis;
mod execute;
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
pub use plan::Plan;
pub use row::Row;
pub use sensitivity::{Index, Sensitivity};
pub use summary::{Estimate, Point, Summary};

use crate::problem::{Code, Problem};

fn refusal(message: impl Into<String>, hint: impl Into<String>) -> Box<Problem> {
    Problem::new(Code::BadExperiment, message, hint)
}
