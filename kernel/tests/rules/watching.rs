//! Listening to a run's shapes and traffic changes nothing in it.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use quadevs_kernel::{Folder, Formalism, Project, Run, RunOptions};

#[test]
fn a_report_is_the_same_however_much_is_watched() {
    for (name, end) in [("grazing", "60 days"), ("factory", "1 day"), ("epidemic", "10 days")] {
        let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../examples/{name}/{name}.ron"));
        let mut project = Project::load(&path).unwrap();
        end.clone_into(&mut Arc::make_mut(&mut project.simulations[0]).end_time);
        for formalism in [Formalism::Classic, Formalism::Parallel] {
            Arc::make_mut(project.models.last_mut().unwrap()).set_formalism(formalism);
            let report = |wanted: Option<usize>| {
                let (mut options, heard) = (RunOptions::default(), Arc::new(AtomicUsize::new(0)));
                options.folder = Folder::of_project(&path);
                if let Some(wanted) = wanted {
                    let heard = Arc::clone(&heard);
                    options.on_shape = Some(Arc::new(drop));
                    options.on_traffic = Some(Arc::new(move |_| heard.fetch_add(1, Ordering::Relaxed) + 1 < wanted));
                }
                (Run::start(&project, &project.simulations[0], &options).finish(&mut ()), heard.load(Ordering::Relaxed))
            };
            let [(plain, _), (briefly, few), (wholly, many)] = [None, Some(5), Some(usize::MAX)].map(report);
            assert!(plain.error().is_none() && plain == briefly && plain == wholly && few == 5 && many > 5, "{name}");
        }
    }
}
