use std::fs::File;

use quadevs_kernel::{Attachment, Checker, Code, Component, Folder, Link, LinkEnd, Model, Project, Tab};

use crate::fixture::Fixture;

/// Models that each hold `width` of the one before, with their inputs linked down.
fn tower(height: usize, width: usize) -> Vec<Model> {
    let level = |level: usize| {
        let mut model = if level == 0 { Model::atomic("0") } else { Model::coupled(level.to_string()) };
        model.inputs.push("in".to_owned());
        if let Some(composition) = model.composition_mut() {
            for position in 0..width {
                composition.components.push(Component::new(position.to_string(), (level - 1).to_string()));
                composition.links.push(Link::new(
                    LinkEnd::new(Attachment::Boundary, "in"),
                    LinkEnd::new(Attachment::Component(position), "in"),
                ));
            }
        }
        model
    };
    (0..=height).map(level).collect()
}

#[track_caller]
fn is_too_large(fixture: &Fixture, cause: &str) {
    let problem = fixture.error();
    assert!(problem.code == Code::TooLarge && problem.message.contains(cause), "{problem}");
}

#[test]
fn a_file_past_256_mib() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("huge");
    File::create(&path).unwrap().set_len((256 << 20) + 1).unwrap();
    assert_eq!(Project::load(&path).unwrap_err().code, Code::TooLarge);
    for function in ["read_csv", "read_text", "runscript"] {
        let mut fixture = Fixture::lua(&format!("{function}('huge')"));
        fixture.options.folder = Folder::of_project(&path);
        is_too_large(&fixture, "256 MiB");
    }
}

#[test]
fn tables_nested_past_200() {
    let nested =
        |depth: usize, then: &str| Fixture::lua(&format!("local t = {{}} for _ = 2, {depth} do t = {{t}} end {then}"));
    assert_eq!(nested(200, "result = t").result().to_string().len(), 400);
    for then in ["result = t", "print(t)", "copy(t)", "const(t)"] {
        is_too_large(&nested(201, then), "200 deep");
        is_too_large(&nested(100_000, then), "200 deep");
    }
}

#[test]
fn models_nested_past_1000() {
    assert!(Fixture::of(tower(999, 1)).messages().is_empty());
    is_too_large(&Fixture::of(tower(1001, 1)), "1000 deep");
}

#[test]
fn more_than_10_million_instances() {
    is_too_large(&Fixture::of(tower(7, 10)), "instances");
    is_too_large(&Fixture::of(tower(100, 10)), "instances");
}

#[test]
fn more_than_100_million_routes() {
    // Each level doubles the paths to its one component.
    let mut models = tower(30, 1);
    for model in &mut models {
        model.inputs.push("other".to_owned());
        if let Some(composition) = model.composition_mut() {
            let pairs = [("in", "other"), ("other", "in"), ("other", "other")];
            composition.links.extend(pairs.map(|(from, to)| {
                Link::new(LinkEnd::new(Attachment::Boundary, from), LinkEnd::new(Attachment::Component(0), to))
            }));
        }
    }
    is_too_large(&Fixture::of(models), "routes");
}

#[test]
fn more_than_10_million_values_in_a_message() {
    for wrap in ["", "const"] {
        let send = format!("local t = {{1}} for _ = 1, 60 do t = {wrap}({{t, t}}) end output('out', t)");
        let tabs = [(Tab::TimeAdvance, "return duration(1, 's')"), (Tab::InternalTransition, &send)];
        is_too_large(&Fixture::tabs(&tabs).until("2 s"), "10 million values");
    }
}

#[test]
fn a_text_counts_each_time_that_it_is_copied_out() {
    for then in ["result = t", "print(t)"] {
        let mut fixture = Fixture::lua(&format!("local t = table.create(1e5, string.rep('x', 1e6)) {then}"));
        is_too_large(&fixture, "256 MiB of text");
        fixture.options.memory_limit_mib = 20;
        assert_eq!(fixture.error().code, Code::OutOfMemory);
    }
}

#[test]
fn memory_and_time_run_out_even_under_pcall() {
    let mut greedy =
        Fixture::lua("local t = {} while true do pcall(function() t[#t + 1] = string.rep('x', 1e5) .. #t end) end");
    greedy.options.memory_limit_mib = 16;
    assert_eq!(greedy.error().code, Code::OutOfMemory);
    for code in [
        "while true do pcall(function() while true do end end) end",
        "string.find(string.rep('a', 300), string.rep('a*', 30) .. 'b')",
    ] {
        let mut endless = Fixture::lua(code);
        endless.options.timeout = Some(std::time::Duration::from_millis(50));
        assert_eq!(endless.error().code, Code::Timeout);
    }
}

#[test]
fn code_of_any_depth_or_length_runs_or_is_refused() {
    for length in [150, 900, 50_000] {
        for code in [
            format!("x = {}1{}", "(".repeat(length), ")".repeat(length)),
            format!("local a = 1 x = a{}", " + a".repeat(length)),
            format!("local a = {{}} a.a = a x = type(a{})", ".a".repeat(length)),
            format!("local function f() return f end f{}", "()".repeat(length)),
            format!("{}{}", "do ".repeat(length), "end ".repeat(length)),
        ] {
            let fixture = Fixture::lua(&format!("result = 1 {code}"));
            let problems = Checker::default().check(&fixture.project, &Folder::default()).problems;
            let (report, _) = fixture.run();
            assert!(
                problems.iter().chain(report.error()).all(|problem| problem.code == Code::Syntax),
                "{problems:?} {report:?}"
            );
        }
    }
}
