//! Narrows the table to a port and to some text. Millions of messages are searched a little in each frame.

use std::time::{Duration, Instant};

use quadevs_kernel::Direction;

use super::rows::{Messages, Rows, Subset};

const SEARCH_PER_FRAME: Duration = Duration::from_millis(3);
const BETWEEN_CLOCK_READINGS: usize = 16;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Query {
    pub(super) text: String,
    pub(super) port: Option<(Direction, String)>,
}

#[derive(Default)]
pub(super) struct Filter {
    pub(super) query: Query,
    /// What the matches are for: a query, a run, and a revision of the plan.
    searched: Option<(Query, Option<u64>, u64)>,
    inputs: Matches,
    outputs: Matches,
}

#[derive(Default)]
struct Matches {
    found: Vec<u32>,
    tried: usize,
}

impl Matches {
    fn extend(&mut self, among: Subset<'_>, until: Instant, is_match: impl Fn(usize) -> bool) {
        while self.tried < among.len() {
            let candidate = among.get(self.tried);
            self.found.extend(is_match(candidate).then_some(candidate as u32));
            self.tried += 1;
            if self.tried.is_multiple_of(BETWEEN_CLOCK_READINGS) && Instant::now() > until {
                return;
            }
        }
    }
}

impl Filter {
    /// The rows found so far, and the share of the search that is done, if it is not over.
    pub(super) fn rows<'a>(
        &'a mut self,
        messages: &'a Messages<'a>,
        run: Option<u64>,
        plan_revision: u64,
    ) -> (Rows<'a>, Option<f32>) {
        let of_port = rows_of_port(messages, self.query.port.as_ref());
        let wanted = self.query.text.trim().to_lowercase();
        let subject = Some((self.query.clone(), run, plan_revision));
        if self.searched != subject {
            (self.searched, self.inputs, self.outputs) = (subject, Matches::default(), Matches::default());
        }
        if wanted.is_empty() {
            return (of_port, None);
        }
        let (until, has) = (Instant::now() + SEARCH_PER_FRAME, |text: &str| text.to_lowercase().contains(&wanted));
        self.inputs.extend(of_port.inputs, until, |place| {
            let input = messages.input(place);
            has(&input.port) || has(&input.value)
        });
        self.outputs.extend(of_port.outputs, until, |rank| {
            let (track, index) = messages.recording.output(rank);
            has(&track.port)
                || has(&track.preview(index, usize::MAX))
                || track.frame(index).is_none() && has(&track.value(index).to_string())
        });
        let tried = self.inputs.tried + self.outputs.tried;
        let (inputs, outputs) = (Subset::Only(&self.inputs.found), Subset::Only(&self.outputs.found));
        (Rows { messages, inputs, outputs }, (tried < of_port.len()).then(|| tried as f32 / of_port.len() as f32))
    }
}

fn rows_of_port<'a>(messages: &'a Messages<'a>, port: Option<&(Direction, String)>) -> Rows<'a> {
    let Some((direction, port)) = port else { return messages.all() };
    let inputs = messages.plan.ports.get(port).filter(|_| *direction == Direction::Input);
    let outputs = messages.recording.track(port).filter(|_| *direction == Direction::Output);
    Rows {
        messages,
        inputs: Subset::Only(inputs.map_or(&[], |plan| &plan.places)),
        outputs: Subset::Only(outputs.map_or(&[], |track| &track.ranks)),
    }
}
