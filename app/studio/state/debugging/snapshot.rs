//! All that the Debug tab shows of one place in a run, copied out for the window.

use quadevs_kernel::debug::{
    Agenda, Breakpoint, Debugger, Entry, Field, Halt, Instance, Outline, Passage, Plan, ProcessState, Timing, Trigger,
};
use quadevs_kernel::{Duration, Problem, Report, Value};

use super::worker::Watch;
use crate::results::recording::Series;

/// How many entries of a table are read at a time.
pub(crate) const PAGE: usize = 100;
const PLANNED: usize = 200;

/// What the user has chosen to look at. Nothing else of the state is read.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Interest {
    /// `None` follows the run.
    pub(crate) chosen: Option<Instance>,
    /// The tables that are open: whose, the keys that lead there, and the position of the first entry shown.
    pub(crate) opened: Vec<(Instance, Vec<Value>, usize)>,
    /// The position of the first activity shown of a process.
    pub(crate) first_activity: usize,
}

impl Interest {
    pub(crate) fn page_of(&self, instance: Instance, path: &[Value]) -> Option<usize> {
        self.opened.iter().find(|(each, keys, _)| *each == instance && keys == path).map(|(.., first)| *first)
    }

    /// `None` closes the table.
    pub(crate) fn turn_to(&mut self, instance: Instance, path: &[Value], first: Option<usize>) {
        self.opened.retain(|(each, keys, _)| *each != instance || keys != path);
        self.opened.extend(first.map(|first| (instance, path.to_vec(), first)));
    }
}

/// A line of the state, under the keys that lead to it.
pub(crate) enum Line {
    Field(Vec<Value>, Field),
    /// The table has more than a page: the first position shown, and how many there are.
    Pages(Vec<Value>, usize, usize),
}

pub(crate) struct Snapshot {
    /// Tells a new place from another look at the same one.
    pub(crate) moves: u64,
    pub(crate) position: u64,
    pub(crate) now: Option<Duration>,
    pub(crate) halt: Halt,
    pub(crate) locals_at_failure: Vec<(String, Value)>,
    pub(crate) has_diverged: bool,
    pub(crate) report: Option<Report>,
    pub(crate) outline: Option<Outline>,
    pub(crate) record: Vec<Entry>,
    pub(crate) agenda: Agenda,
    /// The instance that fails next, or else made the latest transition.
    pub(crate) active: Option<Instance>,
    /// Whose state is in `lines`.
    pub(crate) subject: Instance,
    pub(crate) timing: Option<Timing>,
    pub(crate) lines: Vec<Line>,
    /// If the subject is a process.
    pub(crate) process: Option<ProcessState>,
    /// Those that are switched on, each with why it cannot work.
    pub(crate) breakpoints: Vec<(Breakpoint, Option<Box<Problem>>)>,
    pub(crate) plots: Vec<Plot>,
    pub(crate) refused_plots: Vec<(Watch, String)>,
}

impl Snapshot {
    pub(super) fn new(
        debugger: &Debugger,
        moves: u64,
        interest: &Interest,
        breakpoints: &[Breakpoint],
        refused_plots: Vec<(Watch, String)>,
    ) -> Self {
        let (outline, record, halt) = (debugger.outline().cloned(), debugger.record(), debugger.halt().clone());
        let agenda = debugger.agenda(PLANNED);
        let culprit = failure_of(&halt).filter(|problem| problem.place.model.is_some());
        let culprit = culprit.and_then(|problem| outline.as_ref()?.find(&problem.place.component));
        let active = culprit.or(record.iter().rfind(|entry| entry.kind.is_transition()).map(|entry| entry.instance));
        let next = agenda.events.iter().find_map(|event| match event.plan {
            Plan::Internal(instance) => Some(instance),
            _ => None,
        });
        let chosen = interest.chosen.filter(|chosen| outline.as_ref().is_some_and(|outline| outline.knows(*chosen)));
        let subject = chosen.or(active).or(next).unwrap_or(Instance::TOP);
        let mut lines = Vec::new();
        add_lines(debugger, interest, subject, &[], &mut lines);
        let check = |breakpoint: &Breakpoint| match &breakpoint.trigger {
            Trigger::Condition(source) => {
                debugger.check_expression(outline.as_ref()?.find(&breakpoint.component)?, source).err()
            }
            _ => None,
        };
        Self {
            moves,
            position: debugger.position(),
            now: debugger.now(),
            halt,
            locals_at_failure: debugger.locals_at_failure().to_vec(),
            has_diverged: debugger.has_diverged(),
            report: debugger.report().cloned(),
            record,
            agenda,
            active,
            subject,
            timing: debugger.timing(subject),
            process: process_page(debugger, subject, interest.first_activity),
            lines,
            breakpoints: breakpoints.iter().map(|breakpoint| (breakpoint.clone(), check(breakpoint))).collect(),
            plots: debugger
                .plots()
                .into_iter()
                .filter_map(|series| {
                    Some(Plot::new(outline.as_ref().filter(|outline| outline.knows(series.instance))?, series))
                })
                .collect(),
            refused_plots,
            outline,
        }
    }

    pub(crate) fn failure(&self) -> Option<&Problem> {
        failure_of(&self.halt)
    }

    /// The entries of the latest transition.
    pub(crate) fn latest(&self) -> &[Entry] {
        &self.record[self.record.partition_point(|entry| entry.position < self.position)..]
    }

    /// The messages that have been sent, and have yet to arrive.
    pub(crate) fn in_flight(&self) -> impl Iterator<Item = &Passage> {
        self.agenda.events.iter().filter_map(|event| match &event.plan {
            Plan::Delivery(passage) => Some(passage),
            _ => None,
        })
    }
}

fn failure_of(halt: &Halt) -> Option<&Problem> {
    match halt {
        Halt::BeforeFailure(problem) | Halt::AfterFailure(problem) => Some(problem),
        _ => None,
    }
}

fn process_page(debugger: &Debugger, instance: Instance, first: usize) -> Option<ProcessState> {
    let page = |first: usize| debugger.process(instance, first..first + PAGE);
    match page(first)? {
        all if all.activity_count <= PAGE && first > 0 => page(0),
        all if all.activities.is_empty() && first > 0 => page(all.activity_count - 1),
        wanted => Some(wanted),
    }
}

fn add_lines(debugger: &Debugger, interest: &Interest, instance: Instance, path: &[Value], lines: &mut Vec<Line>) {
    let mut first = interest.page_of(instance, path).unwrap_or(0);
    let mut contents = debugger.contents(instance, path, first..first + PAGE);
    if first > 0 && first >= contents.count {
        first = contents.count.saturating_sub(PAGE);
        contents = debugger.contents(instance, path, first..first + PAGE);
    }
    if contents.count > contents.fields.len() {
        lines.push(Line::Pages(path.to_vec(), first, contents.count));
    }
    for field in contents.fields {
        let inner = [path, std::slice::from_ref(&field.key)].concat();
        let is_open = field.size.is_some() && interest.page_of(instance, &inner).is_some();
        lines.push(Line::Field(inner.clone(), field));
        if is_open {
            add_lines(debugger, interest, instance, &inner, lines);
        }
    }
}

/// A series in the form that is drawn.
pub(crate) struct Plot {
    pub(crate) watch: Watch,
    pub(crate) ticks: Vec<i64>,
    pub(crate) values: Series,
    pub(crate) is_duration: bool,
    pub(crate) is_thinned: bool,
}

impl Plot {
    pub(super) fn new(outline: &Outline, series: quadevs_kernel::debug::Series) -> Self {
        let mut values = Series::default();
        series.samples.iter().for_each(|sample| values.push(sample.value));
        Self {
            watch: (outline.path(series.instance), series.expression),
            ticks: series.samples.iter().map(|sample| sample.time.ticks().unwrap_or(0)).collect(),
            values,
            is_duration: series.is_duration,
            is_thinned: series.is_thinned,
        }
    }

    pub(crate) fn latest(&self, now: Duration) -> String {
        match self.values.values().last().copied().filter(|value| !value.is_nan()) {
            None => "no number".to_owned(),
            Some(ticks) if self.is_duration && ticks.is_infinite() => "forever".to_owned(),
            Some(ticks) if self.is_duration => Duration::from_ticks(ticks as i64, now.resolution()).to_string(),
            Some(number) => Value::Number(number).to_string(),
        }
    }
}
