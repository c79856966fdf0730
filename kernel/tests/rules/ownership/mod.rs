//! Random programs move, nest, swap, send and keep tables among three instances. The kernel must judge as the checker does.

mod checker;
mod statements;

use std::collections::{BTreeMap, BTreeSet};

use checker::{INSTANCES, Item, World};
use quadevs_kernel::{Attachment, Code, Component, Link, LinkEnd, Model, Tab};
use statements::Writer;

use crate::fixture::Fixture;
use crate::{Dice, seeds};

const SECONDS: usize = 3;
const ERRORS: [Code; 8] = [
    Code::ConstantWrite,
    Code::StateWrite,
    Code::SharedTable,
    Code::SentTableWrite,
    Code::ReceivedTableWrite,
    Code::ForeignTableWrite,
    Code::ForeignTableStore,
    Code::CircularTable,
];

/// Where the run must fail, and the pairs of an error and a line that would be right.
#[derive(Debug)]
struct Failure {
    instance: usize,
    tab: Tab,
    allowed: BTreeSet<(Code, usize)>,
}

/// A program, written as it is played through. Each tab has a branch for each of its instance's steps.
#[derive(Clone, Default)]
struct Play {
    world: World,
    lines: BTreeMap<(usize, Tab), Vec<String>>,
    steps: [usize; INSTANCES],
    /// The error to look for, since some are far easier to stumble on than others.
    wanted: Option<Code>,
}

fn preamble(tab: Tab) -> &'static str {
    match tab {
        Tab::StateInitialization => "local l0, l1; step = 1 wait = duration(1, 's')",
        Tab::InternalTransition => "local l0, l1; step += 1 wait = duration(1, 's')",
        Tab::ExternalTransition => "local _, l0 = input() local l1; step += 1 wait = remaining()",
        _ => "local l0, l1",
    }
}

impl Play {
    /// Returns the line's number.
    fn write(&mut self, tab: Tab, line: String) -> usize {
        let lines = self.lines.entry((self.world.running, tab)).or_insert_with(|| vec![preamble(tab).to_owned()]);
        lines.push(line);
        lines.len()
    }

    /// Usually draws again after a failure, so that programs get far before they break a rule.
    fn mostly_well<T>(
        &mut self,
        dice: &mut Dice,
        mut draw: impl FnMut(&mut Self, &mut Dice) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        loop {
            let mut trial = self.clone();
            let outcome = draw(&mut trial, dice);
            let is_wanted = |failure: &Failure| failure.allowed.iter().any(|(code, _)| Some(*code) == self.wanted);
            if outcome
                .as_ref()
                .map_or_else(|failure| dice.chance(if is_wanted(failure) { 0.5 } else { 0.002 }), |_| true)
            {
                *self = trial;
                return outcome;
            }
        }
    }

    /// Returns its line, and the tables that it stored.
    fn statement(&mut self, dice: &mut Dice, tab: Tab) -> Result<(usize, BTreeSet<usize>), Failure> {
        let may_send = tab == Tab::InternalTransition;
        let mut writer = Writer { world: &mut self.world, dice, may_send, verdict: Ok(()), stored: Vec::new() };
        let code = writer.statement();
        let Writer { verdict, stored, .. } = writer;
        // A store in a function has to find out at run time which tab it is in.
        let line = self.write(tab, if dice.chance(0.2) { format!("do (function() {code} end)() end") } else { code });
        let allowed = |codes: BTreeSet<Code>| codes.into_iter().map(|code| (code, line)).collect();
        verdict.map_err(|codes| Failure { instance: self.world.running, tab, allowed: allowed(codes) })?;
        Ok((line, self.world.reachable(&stored)))
    }

    fn tab(&mut self, dice: &mut Dice, tab: Tab, received: Item) -> Result<(), Failure> {
        let instance = self.world.running;
        (self.world.locals, self.world.is_reading) = ([received, None], tab == Tab::TimeAdvance);
        self.write(tab, format!("if step == {} then", self.steps[instance]));
        let count = if tab == Tab::TimeAdvance { dice.below(5) / 4 } else { dice.below(8) };
        let stores: Result<Vec<_>, _> =
            (0..count).map(|_| self.mostly_well(dice, |play, dice| play.statement(dice, tab))).collect();
        self.write(tab, "end".to_owned());
        let (stores, wrong) = (stores?, self.world.wrongly_kept());
        let blamed = |(table, code): (&usize, &Code)| -> Vec<_> {
            stores.iter().filter(|(_, stored)| stored.contains(table)).map(|(line, _)| (*code, *line)).collect()
        };
        if wrong.is_empty() {
            Ok(())
        } else {
            Err(Failure { instance, tab, allowed: wrong.iter().flat_map(blamed).collect() })
        }
    }

    fn step(&mut self, dice: &mut Dice, instance: usize, tab: Tab, received: Item) -> Result<(), Failure> {
        (self.world.running, self.world.is_receiving) = (instance, tab == Tab::ExternalTransition);
        self.steps[instance] += 1;
        self.mostly_well(dice, |play, dice| play.tab(dice, tab, received))?;
        self.tab(dice, Tab::TimeAdvance, None)
    }

    fn whole(&mut self, dice: &mut Dice) -> Result<(), Failure> {
        (0..INSTANCES).try_for_each(|instance| self.step(dice, instance, Tab::StateInitialization, None))?;
        for sender in (0..INSTANCES).cycle().take(SECONDS * INSTANCES) {
            self.step(dice, sender, Tab::InternalTransition, None)?;
            while let Some(message) = self.world.in_flight.first().copied() {
                let mut receivers = (0..INSTANCES).filter(|receiver| *receiver != sender);
                receivers.try_for_each(|receiver| self.step(dice, receiver, Tab::ExternalTransition, message))?;
                self.world.in_flight.remove(0);
            }
        }
        Ok(())
    }

    fn fixture(&self, dice: &mut Dice) -> Fixture {
        let (mut models, mut top) = (Vec::new(), Model::coupled("Top"));
        let composition = top.composition_mut().unwrap();
        for instance in 0..INSTANCES {
            let mut model = Model::atomic(instance.to_string());
            (model.inputs, model.outputs) = (vec!["in".to_owned()], vec!["out".to_owned()]);
            // A model that could meet a metatable gets other checks.
            model.set_code(Tab::ConstantInitialization, dice.pick(&["", "local _ = setmetatable"]));
            for tab in [Tab::StateInitialization, Tab::InternalTransition, Tab::ExternalTransition, Tab::TimeAdvance] {
                let code = self.lines.get(&(instance, tab)).map_or(preamble(tab).to_owned(), |lines| lines.join("\n"));
                model.set_code(tab, code + if tab == Tab::TimeAdvance { "\nreturn wait" } else { "" });
            }
            composition.components.push(Component::new(&model.name, &model.name));
            let end = |instance: usize, port: &str| LinkEnd::new(Attachment::Component(instance), port);
            let others = (0..INSTANCES).filter(|other| *other != instance);
            composition.links.extend(others.map(|other| Link::new(end(instance, "out"), end(other, "in"))));
            models.push(model);
        }
        Fixture::of(models.into_iter().chain([top])).until(&format!("{} s", SECONDS + 1))
    }
}

#[test]
fn every_verdict_is_the_checkers() {
    let mut seen = BTreeSet::new();
    for seed in seeds(120) {
        let (mut dice, mut play) =
            (Dice::new(seed), Play { wanted: ERRORS.get(seed as usize % 10).copied(), ..Play::default() });
        let expected = play.whole(&mut dice).err();
        let fixture = play.fixture(&mut dice);
        let (report, _) = fixture.run();
        let agrees = match (&expected, report.error()) {
            (Some(Failure { instance, tab, allowed }), Some(problem)) => {
                problem.place.component == [instance.to_string()]
                    && problem.place.tab == Some(*tab)
                    && allowed.contains(&(problem.code, problem.place.line.unwrap_or(0)))
            }
            (expected, problem) => expected.is_none() && problem.is_none(),
        };
        assert!(agrees, "seed {seed}: expected {expected:?}, got {:?}\n{}", report.error(), fixture.project.to_ron());
        seen.insert(report.error().map(|problem| problem.code));
    }
    assert_eq!(seen, ERRORS.into_iter().map(Some).chain([None]).collect());
}

/// The books are swept in the middle of a long loop, which no short program reaches.
#[test]
fn a_long_tab_is_judged_like_a_short_one() {
    let churn = "for i = 1, 20000 do local ring = {{}} ring[1].up = ring spare = ring end spare = nil";
    let tab =
        |ending: &str| Fixture::tabs(&[(Tab::StateInitialization, &format!("a = {{}}\nb = a\n{churn}\n{ending}"))]);
    assert_eq!(tab("a = nil").run().0.error(), None);
    let problem = tab("").error();
    assert_eq!((problem.code, problem.place.line), (Code::SharedTable, Some(2)));
}
