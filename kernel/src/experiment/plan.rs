//! Which runs an experiment makes. Any point follows from its number, so a plan takes no memory for its runs.

use std::sync::Arc;

use super::axis::Axis;
use super::figures::split_name;
use super::refusal;
use super::row::Row;
use crate::measure::Listener;
use crate::problem::{Fallible, Place, Problem};
use crate::project::{Accepts, Experiment, Model, NameList, Project, Simulation, Study};
use crate::run::{RunOptions, plan};
use crate::structure::{Catalog, mix};
use crate::value::Value;

/// A simulation's experiment, checked and ready to [execute](Plan::execute).
///
/// ```
/// use quadevs_kernel::{Execution, Plan, Point, Project, RunOptions};
///
/// let project = Project::from_ron(
///     r#"Project(
///         format: 1,
///         models: [Atomic(name: "Square", parameters: [(name: "Side")], statistics: [(name: "Area")],
///             constant_initialization: "side = get_parameter('Side')", finalization: "set_statistic('Area', side ^ 2)")],
///         simulations: [(name: "Sizes", model: "Square", experiment: (vary: [(parameter: "Side", values: "{2, 3}")]))],
///     )"#,
/// )?;
/// let plan = Plan::new(&project, &project.simulations[0], &RunOptions::default())?;
/// let mut points: Vec<Point> = Vec::new();
/// plan.execute(&Execution::default(), &mut points)?;
///
/// assert_eq!(points.iter().map(|point| point.full_mean(0)).collect::<Vec<_>>(), [Some(4.0), Some(9.0)]);
/// # Ok::<(), Box<quadevs_kernel::Problem>>(())
/// ```
pub struct Plan {
    pub(super) project: Project,
    pub(super) simulation: Simulation,
    pub(super) options: RunOptions,
    /// The lists, then the continuous ranges.
    pub(super) axes: Vec<Axis>,
    parameters: Vec<String>,
    statistics: Vec<String>,
    runs: u64,
    /// About its values.
    pub(super) warnings: Vec<Problem>,
    pub(super) listeners: Option<Listeners>,
}

type Listeners = Box<dyn Fn(u64) -> Option<Listener> + Send + Sync>;

/// Runs of one point, with consecutive numbers and seeds.
#[derive(Clone)]
pub(super) struct Trial {
    pub(super) values: Arc<[Value]>,
    pub(super) first_run: u64,
    pub(super) first_seed: u64,
    pub(super) runs: u64,
}

impl Plan {
    /// Works out the runs of [`Simulation::experiment`]. Each gets these `options`, and their stopper stops them all.
    /// A script or data file is read once, so an edit cannot reach the later runs.
    ///
    /// # Errors
    /// `bad-experiment`, or whatever is wrong with a name, a value or the simulation's model.
    pub fn new(project: &Project, simulation: &Simulation, options: &RunOptions) -> Result<Self, Box<Problem>> {
        let catalog = Catalog::new(project);
        let top = plan::top_model(project, &catalog, simulation)?;
        let resolution = plan::resolution(simulation, catalog.resolutions()[top].0)?;
        let (model, experiment) = (&project.models[top], &simulation.experiment);
        let place = Place { is_experiment: true, ..Place::of_simulation(&simulation.name) };
        Self::check(experiment, model).map_err(|problem| problem.at(place.clone()))?;
        let mut warnings = Vec::new();
        let axes = experiment.factors().enumerate().map(|(position, factor)| {
            let read = if position < experiment.vary.len() { Axis::vary } else { Axis::between };
            let (place, mut found) = (place.clone().in_parameter(&factor.parameter), Vec::new());
            let declared = model.parameters.iter().find(|parameter| parameter.name == factor.parameter);
            let is_whole = declared.is_some_and(|parameter| matches!(parameter.accepts, Accepts::Whole(_)));
            let axis = read(&factor.values, resolution, &mut found).map_err(|problem| problem.at(place.clone()));
            let axis = axis.map(|axis| if is_whole { axis.in_whole_numbers() } else { axis });
            warnings.extend(found.into_iter().map(|warning| Problem { place: place.clone(), ..warning }));
            axis
        });
        let axes: Vec<Axis> = axes.collect::<Fallible<_>>()?;
        let runs = count_runs(experiment, &axes).ok_or_else(|| {
            refusal("The experiment has too many runs to count.", "Use fewer values, or fill the ranges with samples.")
                .at(place)
        })?;
        let folder = options.folder.remembering();
        // What a program reads cannot be seen, but the files in its command are part of what a CSV file's plan records.
        for word in project.programs_of(simulation).iter().filter_map(|model| model.command()).flatten() {
            let _ = folder.read(word);
        }
        Ok(Self {
            project: project.clone(),
            simulation: simulation.clone(),
            options: RunOptions { folder, on_measure: None, on_shape: None, on_traffic: None, ..options.clone() },
            axes,
            parameters: experiment.factors().map(|factor| factor.parameter.clone()).collect(),
            statistics: model.statistics.iter().map(|statistic| statistic.name.clone()).collect(),
            runs,
            warnings,
            listeners: None,
        })
    }

    /// Asks for the [`RunOptions::on_measure`] of each run as it starts, by its number. It is dropped before the run's row is told.
    pub fn listen(&mut self, listeners: impl Fn(u64) -> Option<Listener> + Send + Sync + 'static) {
        self.listeners = Some(Box::new(listeners));
    }

    /// What can be found wrong without running any Lua.
    pub(crate) fn check(experiment: &Experiment, model: &Model) -> Fallible<()> {
        for (position, factor) in experiment.factors().enumerate() {
            model.find(NameList::Parameters, &factor.parameter).map_err(|problem| problem.about("The experiment"))?;
            if experiment.factors().take(position).any(|earlier| earlier.parameter == factor.parameter) {
                return Err(refusal(
                    format!("The experiment varies \"{}\" twice.", factor.parameter),
                    "Keep one of them.",
                ));
            }
        }
        let (message, hint) = match &experiment.study {
            _ if experiment.replications == 0 => ("The experiment has 0 replications.", "Ask for at least one."),
            Study::Samples(0) | Study::Sensitivity(0 | 1) => {
                ("The experiment has too few samples.", "Ask for more, such as 256.")
            }
            Study::Sweep if !experiment.between.is_empty() => (
                "A sweep cannot try every value of a continuous range.",
                "List the values, or ask for samples, sensitivity or a search.",
            ),
            Study::Samples(_) if experiment.between.is_empty() => {
                ("There is no range to take samples from.", "Let a parameter lie between two values.")
            }
            Study::Sensitivity(_) | Study::Search(_) if experiment.factors().next().is_none() => {
                ("The experiment has no parameter to change.", "Let a parameter lie between two values.")
            }
            Study::Search(goal) if goal.budget < experiment.replications => {
                ("The budget is less than the replications of one point.", "Raise the budget, which counts runs.")
            }
            // Only a run can tell which measures there are.
            Study::Search(goal) if split_name(&goal.statistic).is_some() => return Ok(()),
            Study::Search(goal) => {
                return model.find(NameList::Statistics, &goal.statistic).map(drop).map_err(|mut problem| {
                    let measure = format!(" For a measure, name its summary: \"{} / mean\".", goal.statistic);
                    problem.hint.iter_mut().for_each(|hint| *hint += &measure);
                    problem.about("The search")
                });
            }
            _ => return Ok(()),
        };
        Err(refusal(message, hint))
    }

    /// How many runs it makes; for a search, the most.
    pub fn runs(&self) -> u64 {
        self.runs
    }

    /// The parameters that it changes, in the order of a row's and a point's values.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The top model's statistics, in the order of a row's and a point's.
    pub fn statistics(&self) -> &[String] {
        &self.statistics
    }

    /// The simulation, with its experiment.
    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    /// The simulation that repeats one row.
    pub fn simulation_of(&self, row: &Row) -> Simulation {
        let mut simulation = self.simulation.clone();
        self.aim(&mut simulation, row);
        simulation
    }

    pub(super) fn aim(&self, simulation: &mut Simulation, row: &Row) {
        simulation.seed = row.seed;
        simulation.parameters.extend(self.parameters.iter().cloned().zip(row.parameters.iter().map(Value::to_lua)));
    }

    /// Every point in order, unless it is a search.
    pub(super) fn trials(&self) -> impl Iterator<Item = Trial> {
        let runs = self.simulation.experiment.replications;
        (0..self.runs / runs).map(move |point| Trial {
            values: self.point(point).into(),
            first_run: point * runs + 1,
            first_seed: self.simulation.seed,
            runs,
        })
    }

    fn point(&self, number: u64) -> Vec<Value> {
        let (axes, experiment) = (self.axes.len(), &self.simulation.experiment);
        if let Study::Sensitivity(_) = experiment.study {
            // For each base sample: A, B, then A with one value from B, for each axis in turn.
            let (sample, variant) = (number / (axes as u64 + 2), (number % (axes as u64 + 2)) as usize);
            let dimension = |axis: usize| if variant == 1 || variant == axis + 2 { axes + axis } else { axis };
            return (0..axes).map(|axis| self.axes[axis].at(self.spread(sample, dimension(axis)))).collect();
        }
        let samples = if let Study::Samples(count) = experiment.study { count } else { 1 };
        let (mut combination, sample) = (number / samples, number % samples);
        let value = |(position, axis): (usize, &Axis)| match axis.count() {
            Some(count) => {
                let value = axis.nth(combination % count);
                combination /= count;
                value
            }
            None => axis.at(self.spread(sample, position - experiment.vary.len())),
        };
        let mut values: Vec<Value> = self.axes.iter().enumerate().rev().map(value).collect();
        values.reverse();
        values
    }

    /// One coordinate of a scrambled Sobol sequence. Past its length or width, another scrambling takes over.
    fn spread(&self, sample: u64, dimension: usize) -> f64 {
        let (length, width) = (1 << 16, u64::from(sobol_burley::NUM_DIMENSIONS));
        let scrambling = mix(mix(mix(0, self.simulation.seed), sample / length), dimension as u64 / width);
        sobol_burley::sample((sample % length) as u32, (dimension as u64 % width) as u32, scrambling as u32).into()
    }
}

fn count_runs(experiment: &Experiment, axes: &[Axis]) -> Option<u64> {
    let combinations = |samples: u64| axes.iter().filter_map(Axis::count).try_fold(samples, u64::checked_mul);
    let runs = match &experiment.study {
        Study::Sweep => combinations(1)?.checked_mul(experiment.replications),
        Study::Samples(count) => combinations(*count)?.checked_mul(experiment.replications),
        Study::Sensitivity(count) => count.checked_mul(axes.len() as u64 + 2)?.checked_mul(experiment.replications),
        Study::Search(goal) => Some(goal.budget),
    };
    // A run's number has to survive JSON and spreadsheets.
    runs.filter(|runs| *runs < 1 << 53)
}
