//! DEVStone, the field's standard benchmark, as the text of a project.

use std::fmt::Write;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Li,
    Hi,
    Ho,
    HoMod,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DevStone {
    pub(crate) shape: Shape,
    pub(crate) is_parallel: bool,
    pub(crate) width: u64,
    pub(crate) depth: u64,
}

const CLASSIC_STONE: &str = r#"external_transition: "events = events + 1 active = true",
internal_transition: "output('out', 1) active = false","#;
const PARALLEL_STONE: &str = r#"external_transition: "events = events + #inputs() active = true",
output: "output('out', 1)", internal_transition: "active = false","#;

/// A component's name and port; no name is the coupled model itself.
type End = (String, &'static str);

fn end(component: &str, port: &'static str) -> End {
    (component.to_owned(), port)
}

impl DevStone {
    /// The number of internal transitions, which is also that of external ones.
    pub(crate) fn transitions(self) -> u64 {
        let (a, b) = (self.width - 1, self.depth - 1);
        let triangle = self.width * a / 2;
        match self.shape {
            Shape::Li => a * b + 1,
            Shape::Hi | Shape::Ho => triangle * b + 1,
            Shape::HoMod => 1 + (b + a * b * b.saturating_sub(1) / 2) * (triangle + a) + a * a * b,
        }
    }

    pub(crate) fn to_ron(self) -> String {
        let (formalism, stone) =
            if self.is_parallel { ("formalism: Parallel,", PARALLEL_STONE) } else { ("", CLASSIC_STONE) };
        let mut text = format!(
            r#"Project(format: 1, models: [Atomic(name: "Stone", {formalism} inputs: ["in"], outputs: ["out"],
state_initialization: "events = 0 active = false",
time_advance: "return active and duration(0) or duration('forever')", {stone}),"#
        );
        for level in 1..=self.depth {
            self.write_level(&mut text, level, formalism).expect("a string takes any text");
        }
        text + &format!(
            r#"], simulations: [(name: "DEVStone", model: "Level {}", max_instant_transitions: 1000000,
inputs: [(time: "0", port: "in1", value: "1"), (time: "0", port: "in2", value: "1")])])"#,
            self.depth
        )
    }

    fn write_level(self, text: &mut String, level: u64, formalism: &str) -> std::fmt::Result {
        let (stones, mut links) = match self.shape {
            _ if level == 1 => (Vec::new(), Vec::new()),
            Shape::HoMod => self.rows(),
            _ => self.chain(),
        };
        let (inner, into, out_of) = if level == 1 {
            ("Stone".to_owned(), "in", "out")
        } else {
            (format!("Level {}", level - 1), "in1", "out1")
        };
        links.extend([(end("", "in1"), end("inner", into)), (end("inner", out_of), end("", "out1"))]);
        write!(
            text,
            r#"Coupled(name: "Level {level}", {formalism} inputs: ["in1", "in2"], outputs: ["out1", "out2"],"#
        )?;
        writeln!(text, r#"components: [(name: "inner", model: "{inner}"),"#)?;
        // Last to first, which gives Classic DEVS the same counts.
        stones.iter().rev().try_for_each(|name| writeln!(text, r#"(name: "{name}", model: "Stone"),"#))?;
        writeln!(text, "], links: [")?;
        let written = |(component, port): &End| match component.as_str() {
            "" => format!(r#"(port: "{port}")"#),
            _ => format!(r#"(component: "{component}", port: "{port}")"#),
        };
        links.iter().try_for_each(|(from, to)| writeln!(text, "(from: {}, to: {}),", written(from), written(to)))?;
        writeln!(text, "]),")
    }

    fn chain(self) -> (Vec<String>, Vec<(End, End)>) {
        let stones: Vec<String> = (1..self.width).map(|number| format!("a{number}")).collect();
        let feed = if self.shape == Shape::Ho { "in2" } else { "in1" };
        let mut links: Vec<_> = stones.iter().map(|stone| (end("", feed), end(stone, "in"))).collect();
        if self.shape != Shape::Li {
            links.extend(stones.windows(2).map(|pair| (end(&pair[0], "out"), end(&pair[1], "in"))));
        }
        if self.shape == Shape::Ho {
            links.push((end("", "in1"), end("inner", "in2")));
            links.extend(stones.iter().map(|stone| (end(stone, "out"), end("", "out2"))));
        }
        (stones, links)
    }

    fn rows(self) -> (Vec<String>, Vec<(End, End)>) {
        let name = |row: u64, column: u64| format!("r{row}c{column}");
        let (mut stones, mut links) = (Vec::new(), Vec::new());
        for row in 0..self.width {
            for column in 0..self.width - row.max(1) {
                let stone = name(row, column);
                links.extend((row == 0 || column == 0).then(|| (end("", "in2"), end(&stone, "in"))));
                let receivers = match row {
                    0 => vec![end("inner", "in2")],
                    1 => (0..self.width - 1).map(|column| end(&name(0, column), "in")).collect(),
                    _ => vec![end(&name(row - 1, column + 1), "in")],
                };
                links.extend(receivers.into_iter().map(|receiver| (end(&stone, "out"), receiver)));
                stones.push(stone);
            }
        }
        (stones, links)
    }
}
