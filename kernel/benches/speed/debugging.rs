//! What the debugger's moves cost, beside the same stretch of a plain run.

use quadevs_kernel::debug::{Breakpoint, Debugger, Goal, Halt, Trigger};
use quadevs_kernel::{Run, RunOptions};

use crate::{QUEUE, fastest, load, row};

const TRANSITIONS: u64 = 1_000_000;

pub(crate) fn moves() {
    let (project, options) = (load(QUEUE), RunOptions::default());
    let simulation = &project.simulations[0];
    let mut plain = || assert!(Run::start(&project, simulation, &options).advance(TRANSITIONS, &mut ()));
    let mut debugger = Debugger::new(&project, simulation, &options);
    debugger.go(Goal::Position(TRANSITIONS + 10));
    let mut step_back = || assert_eq!(debugger.go(Goal::Back), &Halt::Arrived);
    let mut go_on = || {
        let mut debugger = Debugger::new(&project, simulation, &options);
        let never = Trigger::Condition("#line > 1000".to_owned());
        debugger.set_breakpoints(vec![Breakpoint::new(vec!["Server".to_owned()], never)]);
        debugger.aim(Goal::Breakpoint);
        assert!(debugger.advance(TRANSITIONS));
    };
    let [run, back, watched] = fastest([&mut plain, &mut step_back, &mut go_on]);
    row("a step back after a million", format!("{back:.3} s, a plain run {run:.3} s"), back / run, "cost; under 0.3 s");
    row("a million with a condition", format!("{watched:.3} s, a plain run {run:.3} s"), watched / run, "cost");
}
