//! The example projects, compiled into the program.

use quadevs_kernel::{Folder, Problem, Project};

pub(crate) struct Example {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    /// Its project file first, then the scripts and data that it reads.
    pub(crate) files: &'static [(&'static str, &'static [u8])],
}

macro_rules! example {
    ($name:literal, $summary:literal $(, $file:literal)*) => {
        Example {
            name: $name,
            summary: $summary,
            files: &[
                (concat!($name, ".ron"), include_bytes!(concat!("../../examples/", $name, "/", $name, ".ron"))),
                $(($file, include_bytes!(concat!("../../examples/", $name, "/", $file))),)*
            ],
        }
    };
}

pub(crate) const EXAMPLES: &[Example] = &[
    example!("tutorial", "Start here: from ready blocks to models of your own"),
    example!("clinic", "Ready blocks: shifts, priorities and shared nurses"),
    example!("factory", "Ready blocks: batches, blocking and breakdowns"),
    example!("traffic-light", "A light and a policeman, shifted by initial elapsed times"),
    example!("bank", "Two lineups, a machine and a teller, inside an experiment", "accounts.lua"),
    example!("workshop", "A process: rush orders, breakdowns and a shelf of parts"),
    example!("epidemic", "A group: an illness spreads through a network of friends"),
    example!("grazing", "A group whose members breed and die: sheep on a pasture"),
    example!("life", "The Game of Life, with gliders dropped in by input messages"),
    example!(
        "building",
        "Weather, heat and occupants on a floor plan",
        "floor.png",
        "march.epw",
        "rooms.csv",
        "plan.lua"
    ),
    example!("pointers", "Four mistakes with shared tables, and their mends"),
    example!("federation", "A thermostat in Lua controls a room simulated in Python", "phases.lua", "room.py"),
    example!("library", "Ready models at work: queues, routing and continuous signals", "visits.csv"),
];

impl Example {
    pub(crate) fn project(&self) -> Result<Project, Box<Problem>> {
        Project::from_ron(&String::from_utf8_lossy(self.files[0].1).replace("\r\n", "\n"))
    }

    /// The files other than the project's own.
    pub(crate) fn companions(&self) -> &'static [(&'static str, &'static [u8])] {
        &self.files[1..]
    }

    pub(crate) fn folder(&self) -> Folder {
        Folder::in_memory(self.companions().iter().map(|(name, bytes)| ((*name).to_owned(), bytes.to_vec())))
    }
}
