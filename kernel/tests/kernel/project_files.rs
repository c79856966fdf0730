use std::fs;

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::{option, sample};
use quadevs_kernel::{
    Attachment, Code, Component, InputMessage, Link, LinkEnd, Model, Parameter, Project, Simulation, Statistic, Tab,
    Unit,
};

use crate::fixture::{Fixture, seeded, utf16};

/// Any text, with plenty of what ends or escapes a string.
fn text() -> impl Strategy<Value = String> {
    let awkward =
        sample::select(&["\"", "#", "\"#", "\\", "\r", "\n", "\r\n", "\t", " ", "r", "\u{feff}", "//", "\0"][..]);
    let piece = prop_oneof![awkward.prop_map(str::to_owned), any::<char>().prop_map(String::from)];
    vec(piece, 0..7).prop_map(|pieces| pieces.concat())
}

prop_compose! {
    fn model()(
        texts in vec(text(), 16), is_coupled: bool, unit in option::of(sample::select(Unit::all().collect::<Vec<_>>())),
        components in vec((text(), text(), any::<Option<(u32, u32)>>()), 0..4), links in vec((0..5_usize, 0..5_usize, text()), 0..5),
    ) -> Model {
        let mut texts = texts.into_iter();
        let mut next = || texts.next().unwrap();
        let mut model = if is_coupled { Model::coupled(next()) } else { Model::atomic(next()) };
        (model.description, model.time_resolution) = (next(), unit);
        (model.inputs, model.outputs) = (vec![next(), next()], vec![next()]);
        let (mut parameter, mut statistic) = (Parameter::new(next()), Statistic::new(next()));
        (parameter.default, parameter.description, statistic.description) = (next(), next(), next());
        (model.parameters, model.statistics) = (vec![parameter], vec![statistic]);
        model.tabs().iter().for_each(|tab| model.set_code(*tab, next()));
        if let Some(composition) = model.composition_mut() {
            let count = components.len();
            let end = |index, port: &str| LinkEnd::new(if index < count { Attachment::Component(index) } else { Attachment::Boundary }, port);
            composition.links = links.iter().map(|(from, to, port)| Link::new(end(*from, port), end(*to, port))).collect();
            for (name, model, cell) in components {
                composition.components.push(Component::new(name, model));
                composition.components.last_mut().unwrap().cell = cell;
            }
        }
        model
    }
}

prop_compose! {
    fn simulation()(texts in vec(text(), 7), seed: u64, most: u64, parameters in btree_map(text(), text(), 0..3)) -> Simulation {
        let mut simulation = Simulation::new(&texts[0], &texts[1]);
        (simulation.description, simulation.end_time) = (texts[2].clone(), texts[3].clone());
        (simulation.seed, simulation.max_instant_transitions, simulation.parameters) = (seed, most, parameters);
        simulation.inputs.push(InputMessage::new(&texts[4], &texts[5], &texts[6]));
        simulation
    }
}

fn load(bytes: impl AsRef<[u8]>) -> Result<Project, Box<quadevs_kernel::Problem>> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    Project::load(file.path())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_text_survives_saving_and_reading(description in text(), models in vec(model(), 0..3), simulations in vec(simulation(), 0..2)) {
        let mut project = Project::default();
        project.description = description;
        project.models = models.into_iter().map(Into::into).collect();
        project.simulations = simulations.into_iter().map(Into::into).collect();
        prop_assert_eq!(&load(project.to_ron()).unwrap(), &project);
        prop_assert_eq!(&load(project.to_ron().replace('\n', "\r\n")).unwrap(), &project);
    }
}

#[test]
fn every_encoding_and_line_end_reads_alike() {
    let project = Fixture::lua("-- Größe 数\nx = 1").project;
    let (text, marked) = (project.to_ron(), format!("\u{feff}{}", project.to_ron()));
    for bytes in [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        text.replace('\n', "\r").into(),
        marked.clone().into(),
    ] {
        assert_eq!(load(bytes).unwrap(), project);
    }
    assert_eq!(Project::from_ron(&marked).unwrap(), project);
}

#[test]
fn a_one_line_edit_is_a_one_line_difference() {
    let saved =
        |line: &str| Fixture::tabs(&[(Tab::StateInitialization, &format!("a = 1\n{line}\nc = 3"))]).project.to_ron();
    let (before, after) = (saved("b = 2"), saved("b = \"#fff\""));
    assert_eq!(before.lines().count(), after.lines().count());
    assert_eq!(before.lines().zip(after.lines()).filter(|(before, after)| before != after).count(), 1);
}

#[test]
fn a_broken_file_is_refused_with_its_line_and_cause() {
    let with_model = |fields: &str| format!("Project(format: 1, models: [\nAtomic({fields})\n])");
    for (text, line, cause) in [
        (String::new(), 1, "empty"),
        ("{\"a\": 1}".to_owned(), 1, "does not start with"),
        ("Project(\nformat: 2, novelty: 1)".to_owned(), 2, "newer QuaDEVS"),
        ("Project(format: 1,\n<<<<<<< HEAD\n)".to_owned(), 2, "merge"),
        ("Project(format: 1,\ndescription: \"cut".to_owned(), 2, "cut short"),
        (with_model(""), 2, "`name` is missing"),
        (with_model(r#"name: "A", name: "B""#), 2, "twice"),
        (with_model(r#"name: "A", input: []"#), 2, "Did you mean `inputs`"),
        (with_model(r#"name: 5"#), 2, "in quotes"),
        (with_model(r#"name: "A", time_resolution: "fortnights""#), 2, "not a unit"),
        (with_model(r#"name: "A", time_advance: "return duration(1, "s")""#), 2, "r#\""),
        (
            "Project(format: 1, simulations: [(name: \"S\", model: \"A\",\nparameters: {\"P\": \"1\", \"P\": \"2\"})])"
                .to_owned(),
            2,
            "twice",
        ),
    ] {
        let problem = load(&text).unwrap_err();
        assert_eq!((problem.code, problem.place.line), (Code::BadProject, Some(line)), "{text}");
        assert!(problem.place.column.is_some() && problem.to_string().contains(cause), "{problem}");
    }
    assert_eq!(load(b"Project(format: 1,\ndescription: \"\xe9\")").unwrap_err().place.line, Some(2));
}

#[cfg(unix)]
#[test]
fn a_save_keeps_links_and_permissions_and_respects_read_only() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (target, link) = (folder.path().join("modèle 模型.ron"), folder.path().join("link.ron"));
    Project::default().save(&target).unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&target, &link).unwrap();
    let project = Fixture::lua("x = 1").project;
    project.save(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o640);
    fs::set_permissions(&target, fs::Permissions::from_mode(0o440)).unwrap();
    assert!(Project::default().save(&target).is_err());
    assert_eq!(Project::load(&target).unwrap(), project);
}

/// Starts itself again where no file may grow past a few blocks, as on a full disk.
#[cfg(unix)]
#[test]
fn a_save_that_fails_part_way_leaves_the_old_file_whole() {
    const PATH: &str = "QUADEVS_TEST_SAVE_TO";
    if let Some(path) = std::env::var_os(PATH) {
        let error = Fixture::lua(&"x = 1\n".repeat(10_000)).project.save(path.as_ref()).unwrap_err();
        return assert_eq!(error.kind(), std::io::ErrorKind::FileTooLarge);
    }
    let folder = tempfile::tempdir().unwrap();
    let (path, old) = (folder.path().join("work.ron"), Fixture::lua("x = 1").project);
    old.save(&path).unwrap();
    let save = |before: &str| {
        let mut shell = std::process::Command::new("sh");
        shell.arg("-c").arg(format!("{before} ulimit -c 0; ulimit -f 8; exec \"$0\" fails_part_way"));
        shell.arg(std::env::current_exe().unwrap()).env(PATH, &path).output().unwrap()
    };
    let refused = save("trap '' XFSZ;");
    assert!(String::from_utf8_lossy(&refused.stdout).contains("1 passed"), "{refused:?}");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    let killed = save("");
    assert_eq!(killed.status.code(), None);
    assert_eq!(Project::load(&path).unwrap(), old);
}
