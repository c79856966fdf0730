//! The poses of many shapes, frame after frame. Each shape's glides lie far apart in memory, so those under way are
//! copied side by side, and looked up again only when one gives way to the next.

use std::ops::Range;
use std::sync::Arc;

use super::shapes::{Glide, Pose, Shapes};

#[derive(Clone, Default)]
struct Present {
    /// The times at which these are all that count.
    holds: Range<f64>,
    /// Each with its channel. A shape with more is not kept.
    glides: [Option<(u8, Glide)>; 2],
    /// How many of its first channel's glides had begun. It only says where to look first.
    begun: usize,
}

#[derive(Default)]
pub(crate) struct Poses {
    of: Arc<()>,
    shapes: Vec<Present>,
}

impl Poses {
    pub(crate) fn at(&mut self, shapes: &Shapes, ticks: f64, numbers: impl Iterator<Item = usize>) -> Vec<Pose> {
        if !Arc::ptr_eq(&self.of, &shapes.identity) {
            *self = Self { of: Arc::clone(&shapes.identity), shapes: Vec::new() };
        }
        self.shapes.resize(shapes.all.len(), Present::default());
        let pose_of = |number: usize| {
            let (shape, present) = (&shapes.all[number], &mut self.shapes[number]);
            let mut pose = shape.first;
            if present.holds.contains(&ticks) {
                let under_way = present.glides.iter().flatten();
                under_way.for_each(|(channel, glide)| pose[usize::from(*channel)] = glide.value_at(ticks));
                return pose;
            }
            // A run that goes on adds glides, but none before its latest change.
            let is_kept = shape.glides.len() <= present.glides.len();
            let until = if is_kept { shapes.latest as f64 } else { f64::NEG_INFINITY };
            (present.holds, present.glides) = (f64::NEG_INFINITY..until, [None; 2]);
            let mut begun = present.begun;
            for (position, (channel, glides)) in shape.glides.iter().enumerate() {
                begun = super::count_near(glides, begun, |glide| glide.start as f64 <= ticks);
                present.begun = if position == 0 { begun } else { present.begun };
                if let Some(next) = glides.get(begun) {
                    present.holds.end = present.holds.end.min(next.start as f64);
                }
                if let Some(glide) = glides[..begun].last() {
                    pose[*channel] = glide.value_at(ticks);
                    present.holds.start = present.holds.start.max(glide.start as f64);
                    present
                        .glides
                        .get_mut(position)
                        .into_iter()
                        .for_each(|kept| *kept = Some((*channel as u8, *glide)));
                }
            }
            pose
        };
        numbers.map(pose_of).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use quadevs_kernel::{Project, Run, RunOptions};

    use super::*;

    #[test]
    fn kept_poses_are_the_true_ones_while_a_run_grows_and_in_the_next_run() {
        let (mut poses, mut random) = (Poses::default(), fastrand::Rng::with_seed(5));
        for seed in 1..=2 {
            let story = "for _ = 1, 300 do
                local n = math.random(4)
                show(n, {[({'x', 'y', 'heading', 'opacity'})[math.random(n)]] = math.random(), over = duration(math.random(0, 9), 's')})
                wait(duration(math.random(0, 2), 's')) end";
            let text = format!(
                r#"Project(format: 2, models: [Process(name: "M", time_resolution: "seconds", process: "{story}")],
                simulations: [(name: "S", model: "M", seed: {seed})])"#
            );
            let (project, changes) = (Project::from_ron(&text).unwrap(), Arc::new(Mutex::new(Vec::new())));
            let (mut options, sink) = (RunOptions::default(), Arc::clone(&changes));
            options.on_shape = Some(Arc::new(move |change| sink.lock().unwrap().push(change)));
            assert_eq!(Run::start(&project, &project.simulations[0], &options).finish(&mut ()).error(), None);
            let mut shapes = Shapes::default();
            for change in changes.lock().unwrap().drain(..) {
                shapes.add(change);
                for _ in 0..4 {
                    let ticks = (shapes.latest as f64 + f64::from(random.i8(-12..4)) / 2.0).max(0.0);
                    let born =
                        Vec::from_iter((0..shapes.all.len()).filter(|shape| shapes.lives[*shape][0] as f64 <= ticks));
                    let truth = Vec::from_iter(born.iter().map(|shape| shapes.all[*shape].pose_at(ticks)));
                    assert_eq!(format!("{:?}", poses.at(&shapes, ticks, born.into_iter())), format!("{truth:?}"));
                }
            }
            assert_eq!(shapes.all.len(), 4);
        }
    }
}
