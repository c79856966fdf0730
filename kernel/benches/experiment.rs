//! What an experiment adds to its runs: `cargo bench -p quadevs-kernel --bench experiment`.
//! The peer is a bare loop over the same runs, on one thread and on two.

use std::error::Error;
use std::num::NonZero;
use std::time::Instant;

use quadevs_kernel::{Execution, Plan, Project, Run, RunOptions, Simulation};

const ROUNDS: usize = 7;

fn bare_loop(project: &Project, simulation: &Simulation, threads: u64) {
    let work = || {
        for _ in 0..simulation.experiment.replications / threads {
            assert_eq!(Run::start(project, simulation, &RunOptions::default()).finish(&mut ()).error(), None);
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..threads {
            assert!(std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, work).is_ok());
        }
    });
}

fn main() -> Result<(), Box<dyn Error>> {
    let project = Project::from_ron(include_str!("../../examples/tutorial/tutorial.ron"))?;
    let folder = tempfile::tempdir()?;
    println!("milliseconds for each run, best of {ROUNDS} rounds");
    println!("{:34} {:>9} {:>9} {:>8}", "", "1 thread", "2 threads", "speed-up");
    for (name, end_time, runs) in
        [("Numbered jobs", "1 hour", 1000), ("A working day", "8 hours", 500), ("Numbered jobs", "2 years", 40)]
    {
        let mut simulation = project.simulation(name).ok_or(name)?.clone();
        (simulation.end_time, simulation.experiment.replications) = (end_time.to_owned(), runs);
        let plan = Plan::new(&project, &simulation, &RunOptions::default())?;
        let mut best = [[f64::INFINITY; 2]; 2];
        for (_, threads) in (0..ROUNDS).flat_map(|round| [(round, 1), (round, 2)]) {
            let mut execution = Execution::default();
            (execution.jobs, execution.csv) = (NonZero::new(threads), Some(folder.path().join("rows.csv")));
            let start = Instant::now();
            assert_eq!(plan.execute(&execution, &mut ())?.failed, 0);
            let middle = Instant::now();
            bare_loop(&project, &simulation, threads as u64);
            for (best, time) in best.iter_mut().zip([middle - start, middle.elapsed()]) {
                best[threads - 1] = best[threads - 1].min(time.as_secs_f64() * 1000.0 / runs as f64);
            }
        }
        for (label, [one, two]) in [format!("{name}, {end_time}"), "  in a bare loop".to_owned()].iter().zip(best) {
            println!("{label:34} {one:9.3} {two:9.3} {:8.2}", one / two);
        }
    }
    Ok(())
}
