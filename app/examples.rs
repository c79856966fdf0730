//! The example projects, compiled into the program.

pub(crate) struct Example {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    /// Its project file first, then the scripts and data that it reads.
    pub(crate) files: &'static [(&'static str, &'static str)],
}

macro_rules! example {
    ($name:literal, $summary:literal $(, $file:literal)*) => {
        Example {
            name: $name,
            summary: $summary,
            files: &[
                (concat!($name, ".ron"), include_str!(concat!("../examples/", $name, "/", $name, ".ron"))),
                $(($file, include_str!(concat!("../examples/", $name, "/", $file))),)*
            ],
        }
    };
}

pub(crate) const EXAMPLES: &[Example] = &[
    example!("tutorial", "Start here: from two lines of Lua to a coupled model"),
    example!("traffic-light", "A light and a policeman, shifted by initial elapsed times"),
];
