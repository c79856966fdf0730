//! The same work, done by others.
// xdevs offers no safe way to use a port.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::collections::VecDeque;
use std::process::Command;
use std::rc::Rc;

use quadevs_kernel::{Model, Tab};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use xdevs::devstone::{HI, HO, HOmod, LI};
use xdevs::modeling::{Atomic, Component, Coupled, InPort, OutPort};
use xdevs::simulation::RootCoordinator;

use crate::devstone::{DevStone, Shape};

pub(crate) fn xdevs_devstone(stone: DevStone) {
    let create = match stone.shape {
        Shape::Li => LI::create,
        Shape::Hi => HI::create,
        Shape::Ho => HO::create,
        Shape::HoMod => HOmod::create,
    };
    RootCoordinator::new(create(stone.width as usize, stone.depth as usize, 0, 0)).simulate(f64::INFINITY);
}

/// One part of the queue. Each message is a customer's time of birth.
struct Part<R> {
    component: Component,
    input: InPort<f64>,
    output: OutPort<f64>,
    random: Xoshiro256PlusPlus,
    left: f64,
    role: R,
}

struct Arrivals(u64);
struct Server(VecDeque<f64>);
struct Exit(Rc<Cell<f64>>);

impl<R> Part<R> {
    fn new(name: &str, seed: u64, left: f64, role: R) -> Box<Self> {
        let mut component = Component::new(name);
        let (input, output) = (component.add_in_port("in"), component.add_out_port("out"));
        Box::new(Self { component, input, output, random: Xoshiro256PlusPlus::seed_from_u64(seed), left, role })
    }

    fn wait(&mut self, is_busy: bool, mean: f64) {
        self.left = if is_busy { mean * self.random.sample::<f64, _>(rand_distr::Exp1) } else { f64::INFINITY };
    }

    fn send(&self, born: f64) {
        // SAFETY: only `lambda` calls this, as xdevs requires.
        unsafe { self.output.add_value(born) }
    }

    fn received(&self) -> f64 {
        // SAFETY: only `delta_ext` calls this, as xdevs requires.
        unsafe { self.input.get_values()[0] }
    }
}

macro_rules! common {
    () => {
        fn get_component(&self) -> &Component {
            &self.component
        }

        fn get_component_mut(&mut self) -> &mut Component {
            &mut self.component
        }

        fn ta(&self) -> f64 {
            self.left
        }
    };
}

impl Atomic for Part<Arrivals> {
    common!();

    fn lambda(&self) {
        self.send(self.component.get_t_next());
    }

    fn delta_int(&mut self) {
        self.role.0 -= 1;
        self.wait(self.role.0 > 0, 1.25);
    }

    fn delta_ext(&mut self, _: f64) {}
}

impl Atomic for Part<Server> {
    common!();

    fn lambda(&self) {
        self.send(self.role.0[0]);
    }

    fn delta_int(&mut self) {
        self.role.0.pop_front();
        self.wait(!self.role.0.is_empty(), 1.0);
    }

    fn delta_ext(&mut self, elapsed: f64) {
        self.role.0.push_back(self.received());
        if self.role.0.len() == 1 { self.wait(true, 1.0) } else { self.left -= elapsed }
    }
}

impl Atomic for Part<Exit> {
    common!();

    fn lambda(&self) {}

    fn delta_int(&mut self) {}

    fn delta_ext(&mut self, elapsed: f64) {
        self.role.0.set(self.role.0.get() + self.component.get_t_last() + elapsed - self.received());
    }
}

/// Returns the mean time in the system.
pub(crate) fn xdevs_queue(customers: u64) -> f64 {
    let (mut queue, total) = (Coupled::new("queue"), Rc::new(Cell::new(0.0)));
    queue.add_component(Part::new("arrivals", 1, 0.0, Arrivals(customers)));
    queue.add_component(Part::new("server", 2, f64::INFINITY, Server(VecDeque::new())));
    queue.add_component(Part::new("exit", 3, f64::INFINITY, Exit(Rc::clone(&total))));
    queue.add_ic("arrivals", "out", "server", "in");
    queue.add_ic("server", "out", "exit", "in");
    RootCoordinator::new(queue).simulate(f64::INFINITY);
    total.get() / customers as f64
}

/// The numbers that a script prints, if `PEER_PYTHON` names a Python that has SimPy and Mesa.
pub(crate) fn python(script: &str, arguments: &[&str]) -> Option<Vec<f64>> {
    let script = format!("{}/benches/{script}", env!("CARGO_MANIFEST_DIR"));
    let output = Command::new(std::env::var_os("PEER_PYTHON")?).arg(script).args(arguments).output();
    let output = output.expect("PEER_PYTHON names a program");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Some(
        String::from_utf8_lossy(&output.stdout)
            .split_whitespace()
            .map(|word| word.parse().expect("it prints numbers"))
            .collect(),
    )
}

/// The CPU seconds of the queue in SimPy.
pub(crate) fn simpy_queue(style: &str, customers: u64) -> Option<f64> {
    python("simpy_queue.py", &[style, &customers.to_string()])?.pop()
}

/// The model's own tabs as one plain Luau program, with its variables as locals. Returns how many cells live.
pub(crate) fn luau_life(life: &Model) -> f64 {
    let source = format!(
        "local function life(size) local cells, spare, result
        local function set_statistic(_, value) result = value end
        {} for generation = 1, 100 do {} end {} return result end return life",
        life.code(Tab::StateInitialization),
        life.code(Tab::InternalTransition),
        life.code(Tab::Finalization)
    );
    let lua = mlua::Lua::new();
    lua.set_compiler(mlua::chunk::Compiler::new().set_optimization_level(2));
    let life = lua.sandbox(true).and_then(|()| lua.load(source).eval::<mlua::Function>());
    life.and_then(|life| life.call(500)).expect("the tabs are plain Luau")
}
