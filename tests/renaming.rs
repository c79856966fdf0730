use quadevs_kernel::{Checker, Folder, NameList, Plan, Project, Run, RunOptions};

use crate::command::source;

#[test]
fn the_bank_and_its_experiment_survive_the_renaming_of_every_name() {
    use NameList::*;
    let path = source("examples/bank/bank.ron");
    let (mut project, mut options) = (Project::load(&path).unwrap(), RunOptions::default());
    options.folder = Folder::of_project(&path);
    let results = |project: &Project| {
        let report = Run::start(project, &project.simulations[1], &options).finish(&mut ());
        assert_eq!(report.error(), None);
        report.statistics.into_iter().map(|(_, value)| value).collect::<Vec<_>>()
    };
    let before = results(&project);
    // Components come last, since their names seed the random streams.
    for list in [Inputs, Outputs, Parameters, Statistics, Components] {
        for model in 0..project.models.len() {
            for position in 0..project.models[model].names(list).len() {
                let name = format!("\"{}\" é", project.models[model].names(list)[position]);
                assert_eq!(project.rename_in_model(model, list, position, &name, &options.folder).unwrap(), []);
            }
            project.rename_model(model, &format!("{}'", project.models[model].name)).unwrap();
        }
        assert_eq!(Checker::default().check(&project, &options.folder).problems, [], "{list:?}");
        assert_eq!(results(&project) == before, list != Components, "{list:?}");
    }
    assert_eq!(Plan::new(&project, &project.simulations[0], &options).unwrap().runs(), 120);
}
