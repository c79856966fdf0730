//! All the measures of one run, while it goes on.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::spread::{Spread, Sum};
use super::{Listener, Measure, MeasureKind, Reading, SEPARATOR, SUMMARIES};
use crate::limits::{MEASURES, MEASURES_OF_ONE};
use crate::problem::{Code, Fallible, Problem};
use crate::structure::{InstanceId, Population};
use crate::time::{Ticks, Unit};

/// A position in the order in which the measures first appeared.
pub(crate) type MeasureId = u32;

/// What one call gives to a measure.
#[derive(Clone, Copy)]
pub(crate) struct Amount {
    pub(crate) kind: MeasureKind,
    pub(crate) is_duration: bool,
    /// A duration counts in ticks.
    pub(crate) value: f64,
    /// The whole, of a share.
    pub(crate) out_of: f64,
}

impl Amount {
    pub(crate) fn observed(value: f64) -> Self {
        Self { kind: MeasureKind::Observed, is_duration: false, value, out_of: 0.0 }
    }

    pub(crate) fn level(value: f64) -> Self {
        Self { kind: MeasureKind::Level, ..Self::observed(value) }
    }
}

#[derive(Clone)]
struct Account {
    /// With no summaries.
    measure: Measure,
    spread: Spread,
    /// A level's present value and whole, and since when they have counted.
    held: [f64; 2],
    since: Ticks,
    /// The integrals of a share's two parts.
    integrals: [Sum; 2],
    /// In a group: the sums of what the members hold, and how many of them hold anything.
    totals: [Sum; 2],
    holders: usize,
}

impl Account {
    /// One member's level has changed. Returns the group's.
    #[inline]
    fn replace_part(&mut self, old: [f64; 2], new: [f64; 2]) -> [f64; 2] {
        self.holders = self.holders + usize::from(new != [0.0; 2]) - usize::from(old != [0.0; 2]);
        for (part, total) in self.totals.iter_mut().enumerate() {
            total.add(-old[part]);
            total.add(new[part]);
        }
        if self.holders == 0 {
            self.totals = Default::default();
        }
        self.totals.map(Sum::total)
    }

    /// Counts what has held until `now`. Returns how many new buckets that took.
    #[inline]
    fn settle(&mut self, now: Ticks) -> usize {
        if now <= self.since {
            return 0;
        }
        let ticks = now.0 - std::mem::replace(&mut self.since, now).0;
        if self.measure.kind == MeasureKind::Level {
            return self.spread.add(self.held[0], ticks as u64);
        }
        self.integrals.iter_mut().zip(self.held).for_each(|(integral, held)| integral.add(held * ticks as f64));
        0
    }
}

type Parts = SmallVec<[(MeasureId, [f64; 2]); 1]>;

/// A member's measures are kept under its template, and so are its group's.
pub(crate) struct Measures {
    population: Rc<Population>,
    resolution: Unit,
    warm_up: Ticks,
    listener: Option<Listener>,
    accounts: Vec<Account>,
    by_owner: FxHashMap<InstanceId, BTreeMap<String, MeasureId>>,
    /// For each slot of a member: its part in each level.
    parts: Vec<Parts>,
    /// The names that resources and stores record by themselves.
    reserved: FxHashMap<InstanceId, BTreeSet<String>>,
    bytes: usize,
    memory_limit_mib: usize,
}

impl Measures {
    pub(crate) fn new(
        population: Rc<Population>,
        resolution: Unit,
        warm_up: Ticks,
        memory_limit_mib: usize,
        listener: Option<Listener>,
    ) -> Self {
        let (accounts, by_owner, parts, reserved) = Default::default();
        Self {
            population,
            resolution,
            warm_up,
            listener,
            accounts,
            by_owner,
            parts,
            reserved,
            bytes: 0,
            memory_limit_mib,
        }
    }

    /// Keeps a name for a resource or a store. Such names do not count towards the owner's limit.
    pub(crate) fn reserve(&mut self, owner: InstanceId, name: String) -> Fallible<()> {
        let owner = self.population.node(owner);
        // Another member has.
        if self.reserved.get(&owner).is_some_and(|names| names.contains(&name)) {
            return Ok(());
        }
        self.spend(name.len())?;
        if self.find(owner, &name).is_some() {
            return Err(kept_twice(&name));
        }
        self.reserved.entry(owner).or_default().insert(name);
        Ok(())
    }

    pub(crate) fn refuse_if_reserved(&self, owner: InstanceId, name: &str) -> Fallible<()> {
        if self.reserved.get(&self.population.node(owner)).is_some_and(|names| names.contains(name)) {
            Err(kept_twice(name))
        } else {
            Ok(())
        }
    }

    /// The owner's measure of this name. A new one is of the kind of `first`, and counts from `now`.
    #[cold]
    pub(crate) fn open(&mut self, owner: InstanceId, name: &str, first: Amount, now: Ticks) -> Fallible<MeasureId> {
        let owner = self.population.node(owner);
        if let Some(known) = self.find(owner, name) {
            return Ok(known);
        }
        self.spend(name.len())?;
        let own = self.by_owner.entry(owner).or_default();
        let has_too_many = own.len() >= MEASURES_OF_ONE + self.reserved.get(&owner).map_or(0, BTreeSet::len);
        if has_too_many || self.accounts.len() == MEASURES {
            return Err(too_many(name, has_too_many));
        }
        let id = self.accounts.len() as MeasureId;
        own.insert(name.to_owned(), id);
        let (component, name) = (self.population.path(owner), name.to_owned());
        self.accounts.push(Account {
            measure: Measure {
                component,
                name,
                kind: first.kind,
                is_duration: first.is_duration,
                summaries: Vec::new(),
            },
            spread: Spread::default(),
            held: [0.0; 2],
            since: now.max(self.warm_up),
            integrals: Default::default(),
            totals: Default::default(),
            holders: 0,
        });
        Ok(id)
    }

    #[inline]
    pub(crate) fn record(&mut self, by: InstanceId, id: MeasureId, mut amount: Amount, now: Ticks) -> Fallible<()> {
        let account = &mut self.accounts[id as usize];
        if (account.measure.kind, account.measure.is_duration) != (amount.kind, amount.is_duration) {
            return Err(two_kinds(&account.measure, amount));
        }
        if let Some(slot) =
            (by as usize).checked_sub(self.population.fixed).filter(|_| amount.kind != MeasureKind::Observed)
        {
            self.parts.resize(self.parts.len().max(slot + 1), Parts::new());
            let (parts, new) = (&mut self.parts[slot], [amount.value, amount.out_of]);
            let old = match parts.iter_mut().find(|(each, _)| *each == id) {
                Some((_, part)) => std::mem::replace(part, new),
                None => {
                    parts.push((id, new));
                    [0.0; 2]
                }
            };
            [amount.value, amount.out_of] = account.replace_part(old, new);
        }
        let new_buckets = match amount.kind {
            MeasureKind::Observed if now < self.warm_up => 0,
            MeasureKind::Observed => account.spread.add(amount.value, 1),
            _ => account.settle(now),
        };
        account.held = [amount.value, amount.out_of];
        if let Some(listener) = &self.listener {
            let whole = if amount.kind == MeasureKind::Share { amount.out_of } else { 1.0 };
            let value = if whole == 0.0 { f64::NAN } else { amount.value / whole };
            listener(Reading {
                measure: &account.measure,
                number: id as usize,
                time: now.at(self.resolution),
                value,
                whole,
            });
        }
        if new_buckets > 0 { self.spend(new_buckets * Spread::BYTES_PER_BUCKET) } else { Ok(()) }
    }

    /// An instance has left, and no longer counts in its group's levels.
    pub(crate) fn withdraw(&mut self, by: InstanceId, now: Ticks) -> Fallible<()> {
        let slot = by as usize - self.population.fixed;
        for (id, _) in self.parts.get(slot).cloned().unwrap_or_default() {
            let Measure { kind, is_duration, .. } = self.accounts[id as usize].measure;
            self.record(by, id, Amount { kind, is_duration, value: 0.0, out_of: 0.0 }, now)?;
        }
        self.parts.get_mut(slot).into_iter().for_each(Parts::clear);
        Ok(())
    }

    #[cold]
    fn spend(&mut self, bytes: usize) -> Fallible<()> {
        self.bytes += bytes;
        if self.bytes >> 20 < self.memory_limit_mib {
            return Ok(());
        }
        let message = format!("The measures need more than {} MiB of memory.", self.memory_limit_mib);
        Err(Problem::new(Code::OutOfMemory, message, "Keep fewer measures, or raise the memory limit."))
    }

    /// One of the owner's own.
    pub(crate) fn find(&self, owner: InstanceId, name: &str) -> Option<MeasureId> {
        self.by_owner.get(&owner)?.get(name).copied()
    }

    /// One of the owner's own, or one inside it that is named like `Triage / Wait`.
    pub(crate) fn find_within(&self, owner: InstanceId, title: &str) -> Option<MeasureId> {
        let inside = || {
            let mut components = self.population.model(owner).components().iter().enumerate();
            components.find_map(|(position, component)| {
                let rest = title.strip_prefix(component.name.as_str())?.strip_prefix(SEPARATOR)?;
                self.find_within(self.population.child(owner, position), rest)
            })
        };
        self.find(owner, title).or_else(inside)
    }

    /// As if the run ended `now`. Durations are left in ticks.
    pub(crate) fn in_ticks(&self, id: MeasureId, now: Ticks) -> Measure {
        let mut account = self.accounts[id as usize].clone();
        let values: Vec<Option<f64>> = match account.measure.kind {
            MeasureKind::Observed => {
                [Some(account.spread.weight as f64)].into_iter().chain(account.spread.summaries(true)).collect()
            }
            MeasureKind::Level => {
                account.settle(now);
                account.spread.summaries(false).into_iter().chain([Some(account.held[0])]).collect()
            }
            MeasureKind::Share => {
                account.settle(now);
                let [part, whole] = account.integrals.map(Sum::total);
                vec![Some(part / whole).filter(|mean| mean.is_finite())]
            }
        };
        let keys = SUMMARIES.into_iter().skip(usize::from(account.measure.kind != MeasureKind::Observed));
        Measure { summaries: keys.zip(values).collect(), ..account.measure }
    }

    /// All of them, in component order and then by name.
    pub(crate) fn report(&self, now: Ticks) -> Vec<Measure> {
        let mut owners: Vec<_> = self.by_owner.iter().collect();
        owners.sort_unstable_by_key(|(owner, _)| **owner);
        let in_seconds = |id: &MeasureId| {
            let mut measure = self.in_ticks(*id, now);
            for (_, value) in measure.summaries.iter_mut().filter(|(key, _)| measure.is_duration && *key != "count") {
                *value = value.map(|ticks| self.resolution.convert(ticks, Unit::SECONDS));
            }
            measure
        };
        owners.into_iter().flat_map(|(_, own)| own.values()).map(in_seconds).collect()
    }
}

fn kept_twice(name: &str) -> Box<Problem> {
    let message =
        format!("A resource or a store keeps the measure \"{name}\" by itself, so nothing else may record it.");
    Problem::new(Code::BadMeasure, message, "Leave your own observe or track out, or give it another name.")
}

fn too_many(name: &str, is_of_one: bool) -> Box<Problem> {
    let name: String = name.chars().take(60).collect();
    let limit = match is_of_one {
        true => format!("A component may have {MEASURES_OF_ONE} measures"),
        false => format!("A run may have {MEASURES} measures"),
    };
    let hint = "Each name is a measure of its own. Leave a number such as an id out of it: one name sums up any number of values.";
    Problem::new(Code::TooLarge, format!("{limit}, and \"{name}\" would be one more."), hint)
}

#[cold]
fn two_kinds(measure: &Measure, amount: Amount) -> Box<Problem> {
    let call = |kind: MeasureKind| match kind {
        MeasureKind::Observed => "observe(name, value)",
        MeasureKind::Level => "track(name, value)",
        MeasureKind::Share => "track(name, value, out_of)",
    };
    let noun = |is_duration: bool| if is_duration { "a duration" } else { "a number" };
    let (was, is, hint) = if measure.kind == amount.kind {
        let hint = "Give it the same kind of value each time, such as duration(0) in place of 0.";
        (format!("given {}", noun(measure.is_duration)), noun(amount.is_duration), hint)
    } else {
        (format!("recorded with {}", call(measure.kind)), call(amount.kind), "Give one of the two another name.")
    };
    Problem::new(Code::BadMeasure, format!("\"{}\" was first {was}, and now {is}.", measure.name), hint)
}
