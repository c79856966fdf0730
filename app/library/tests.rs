use std::path::Path;

use quadevs_kernel::{Checker, Project, Tab};

use super::examples::EXAMPLES;
use super::*;

fn ready(name: &str) -> Model {
    Model::clone(&Ready::all().find(|ready| ready.model.name == name).unwrap().model)
}

fn original(model: &Model) -> Option<&'static str> {
    Ready::of(model).map(|ready| ready.model.name.as_str())
}

#[test]
fn each_file_is_on_a_shelf_and_is_lua_as_a_whole() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/library");
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "lua"));
    assert_eq!(paths.len(), Ready::all().count());
    for path in paths {
        let mut model = Model::atomic("Whole");
        model.set_code(Tab::ConstantInitialization, std::fs::read_to_string(&path).unwrap());
        let mut project = Project::default();
        project.models.push(model.into());
        let problems = Checker::default().check(&project, &sample_files()).problems;
        assert!(problems.iter().all(|problem| problem.code.as_str() != "syntax"), "{}", path.display());
    }
}

#[test]
fn the_ready_models_have_no_warning_and_declare_only_what_they_have() {
    let mut project = Project::default();
    project.models.extend(Ready::all().map(|ready| Arc::clone(&ready.model)));
    assert_eq!(Checker::default().check(&project, &sample_files()).problems, []);
    for Ready { model, rivals, measures, .. } in Ready::all() {
        for name in rivals.keys().chain(rivals.values().flatten()) {
            assert!(model.parameters.iter().any(|parameter| parameter.name == *name), "{}: {name}", model.name);
        }
        for name in measures.keys() {
            let quoted = format!("\"{name}\"");
            assert!(model.tabs().iter().any(|tab| model.code(*tab).contains(&quoted)), "{}: {name}", model.name);
        }
    }
}

/// An example with a stale copy is written anew under `target`, ready to take the old one's place.
#[test]
fn the_examples_hold_true_copies() {
    let (mut stale, mut copies) = (Vec::new(), 0);
    for example in EXAMPLES {
        let mut renewed = example.project().unwrap();
        for model in &mut renewed.models {
            if let Some(ready) = Ready::of(model) {
                *model = Arc::clone(&ready.model);
                copies += 1;
            }
        }
        if renewed != example.project().unwrap() {
            let path = std::env::current_exe().unwrap().with_file_name(format!("{}.ron", example.name));
            renewed.save(&path).unwrap();
            stale.push(format!("cp {} examples/{}", path.display(), example.name));
        }
    }
    assert!(stale.is_empty(), "these differ from assets/library. To renew them:\n{}", stale.join("\n"));
    assert!(copies > Ready::all().count());
}

#[test]
fn a_copy_is_known_when_renamed_or_changed_and_a_namesake_is_not() {
    for Ready { model, .. } in Ready::all() {
        let (mut renamed, mut changed) = (Model::clone(model), Model::clone(model));
        renamed.name = "Gain".to_owned() + &model.name;
        renamed.set_code(Tab::Finalization, "print(1)");
        changed.name += " 2";
        changed.description.clear();
        changed.outputs.push("more".to_owned());
        changed.set_code(Tab::Finalization, "print(1)");
        assert_eq!([original(&renamed), original(&changed)], [Some(model.name.as_str()); 2]);
        assert_eq!(original(&Model::atomic(&model.name)), None);
    }
    let mut station = ready("Station");
    station.name = "Exit".to_owned();
    assert_eq!(original(&station), Some("Station"));
}
