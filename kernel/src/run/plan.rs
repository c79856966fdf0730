//! Resolves a simulation's settings against its model.

use crate::calendar::Calendar;
use crate::engine::{PlannedInput, Schedule};
use crate::problem::{Code, Fallible, Place, Problem, nearest};
use crate::project::{Model, NameList, Project, Simulation};
use crate::structure::{Catalog, settle_resolution};
use crate::time::{Ticks, TimeError, Unit};

/// The position of the simulation's model.
pub(crate) fn top_model(project: &Project, catalog: &Catalog<'_>, simulation: &Simulation) -> Fallible<usize> {
    catalog.position(&simulation.model).ok_or_else(|| {
        let nearest = nearest(&simulation.model, project.models.iter().map(|model| model.name.as_str()));
        let (message, hint) = match nearest {
            Some(nearest) if !simulation.model.is_empty() => {
                (format!("No model is named \"{}\".", simulation.model), format!("Did you mean \"{nearest}\"?"))
            }
            _ => (
                "The simulation has no model.".to_owned(),
                "Choose the model to run in the simulation's Main tab.".to_owned(),
            ),
        };
        Problem::new(Code::BadStructure, message, hint).at(Place::of_simulation(&simulation.name))
    })
}

/// The run's resolution, given the one that its model asks for.
pub(crate) fn resolution(simulation: &Simulation, of_model: Option<Unit>) -> Fallible<Unit> {
    let settled = settle_resolution(simulation.time_resolution, of_model.map(|unit| (unit, simulation.model.as_str())));
    Ok(settled.map_err(|problem| problem.at(Place::of_simulation(&simulation.name)))?.unwrap_or(Unit::MICROSECONDS))
}

/// The schedule, which is fit to run only if no error was added to `problems`.
pub(crate) fn schedule(
    simulation: &Simulation,
    model: &Model,
    resolution: Unit,
    problems: &mut Vec<Problem>,
) -> Schedule {
    let place = Place::of_simulation(&simulation.name);
    for name in simulation.parameters.keys() {
        problems.extend(
            model.find(NameList::Parameters, name).err().map(|problem| *problem.at(place.clone().in_parameter(name))),
        );
    }
    let start = simulation.start_date().unwrap_or_else(|problem| {
        problems.push(*problem.at(place.clone()));
        None
    });
    let calendar = Calendar::new(start, resolution);
    let doubt = |subject: &str| calendar.take_doubt().map(|doubt| *doubt.about(subject).at(place.clone()));
    let rounded = |subject: String, ticks: Ticks, place: Place| {
        let message = format!("{subject} falls between two ticks, and was rounded to {}.", ticks.at(resolution));
        *Problem::new(
            Code::RoundedTime,
            message,
            format!("Choose a Time Resolution finer than {resolution} if that matters."),
        )
        .into_warning()
        .at(place)
    };

    let end_text = if simulation.end_time.trim().is_empty() { "forever" } else { &simulation.end_time };
    let end = calendar.time_of_run(end_text).and_then(|end| end.map_err(|error| error.explain(resolution)));
    problems.extend(doubt("The end time"));
    let (end, is_exact) = end.unwrap_or_else(|problem| {
        problems.push(*problem.about("The end time").at(place.clone()));
        (Ticks::FOREVER, true)
    });
    problems.extend((!is_exact).then(|| rounded(format!("The end time, {end_text},"), end, place.clone())));

    let (warm_up, is_exact) = warm_up(&simulation.warm_up, end, &calendar, resolution).unwrap_or_else(|problem| {
        problems.push(*problem.at(place.clone()));
        (Ticks::ZERO, true)
    });
    problems.extend(doubt("The warm-up"));
    let subject = || format!("The warm-up, {},", simulation.warm_up);
    problems.extend((!is_exact).then(|| rounded(subject(), warm_up, place.clone())));

    let mut inputs = Vec::with_capacity(simulation.inputs.len());
    let (mut inexact, mut doubtful) = (Vec::new(), None);
    for (position, input) in simulation.inputs.iter().enumerate() {
        let time = calendar.time_of_run(&input.time).and_then(|ticks| match ticks {
            Ok((Ticks::FOREVER, _)) => Err(Problem::new(
                Code::BadDuration,
                "A message cannot arrive at \"forever\".",
                "Give it a time such as \"90 seconds\".",
            )),
            // The clock will not get there.
            Err(TimeError::Overflow) if !end.is_forever() => Ok((end, true)),
            converted => converted.map_err(|error| error.explain(resolution)),
        });
        doubtful =
            doubtful.or_else(|| Some(*calendar.take_doubt()?.at(Place { input: Some(position), ..place.clone() })));
        match time.and_then(|time| Ok((time, model.find(NameList::Inputs, &input.port)?))) {
            Ok(((time, is_exact), port)) => {
                inexact.extend((!is_exact).then_some((position, time)));
                inputs.push(PlannedInput { time, port: port as u32, position });
            }
            Err(problem) => problems.push(*problem.at(Place { input: Some(position), ..place.clone() })),
        }
    }
    problems.extend(doubtful);
    if let Some((position, time)) = inexact.first() {
        let mut warning = rounded(
            format!("The input time {}", simulation.inputs[*position].time),
            *time,
            Place { input: Some(*position), ..place },
        );
        warning.message.extend((inexact.len() > 1).then(|| format!(" So were {} more.", inexact.len() - 1)));
        problems.push(warning);
    }
    inputs.sort_by_key(|input| input.time);
    Schedule { resolution, end, warm_up, inputs, max_instant_transitions: simulation.max_instant_transitions }
}

/// Its ticks, and whether they are exact.
fn warm_up(text: &str, end: Ticks, calendar: &Calendar, resolution: Unit) -> Fallible<(Ticks, bool)> {
    let time = calendar.time_of_run(if text.trim().is_empty() { "0" } else { text });
    let ticks = time.and_then(|ticks| ticks.map_err(|error| error.explain(resolution)));
    let (ticks, is_exact) = ticks.map_err(|problem| problem.about("The warm-up"))?;
    if ticks >= end && ticks > Ticks::ZERO {
        let message =
            format!("The warm-up, {}, is not over before the end time, {}.", ticks.at(resolution), end.at(resolution));
        return Err(Problem::new(Code::BadDuration, message, "Shorten the warm-up, or let the run go on for longer."));
    }
    Ok((ticks, is_exact))
}
