use quadevs_kernel::{Message, Model, Observer, Project, Run, RunOptions, Simulation, Tab};

use super::{Recording, SharedRecording};

/// The messages of one transition, and their recording.
fn record(transition: &str, budget_mib: usize) -> (Vec<Message>, SharedRecording) {
    let mut model = Model::atomic("M");
    model.outputs.extend(["a", "b"].map(str::to_owned));
    model.set_code(Tab::TimeAdvance, "return duration(if done then math.huge else 1, 's')");
    let grid = "local function grid(cell) local rows = {} for r = 1, 100 do rows[r] = {} \
        for c = 1, 100 do rows[r][c] = cell(r, c) end end return rows end";
    model.set_code(Tab::InternalTransition, format!("done = true {grid} {transition}"));
    let mut recording = SharedRecording::new(Recording::new(&model.outputs, |_| true, budget_mib));
    let (mut project, mut messages) = (Project::default(), Vec::new());
    project.models.push(model.into());
    let report = Run::start(&project, &Simulation::new("S", "M"), &RunOptions::default()).finish(&mut messages);
    assert_eq!(report.error(), None);
    messages.iter().for_each(|message: &Message| recording.message(message.clone()));
    (messages, recording)
}

#[test]
fn every_kind_of_value_comes_back_as_it_was_sent() {
    let values = "true, 0, -0, 2^40, 0 / 0, -math.huge, 0.1, '', 'é\\n', duration(-3, 's'), duration('forever'), {}, \
        {1, {2, x = false}, [7.5] = 'y'}, table.create(300, 129), 5, {{1, 2}, {3}}, {{{r = 0.3, g = 0, b = 1}}}, \
        grid(function(r, c) return r / c end), grid(function(r, c) return {r, c, 7} end), \
        grid(function(r, c) return {r / 255, c / 255, 0} end)";
    let (messages, recording) = record(&format!("output('a', nil) for _, v in {{{values}}} do output('a', v) end"), 9);
    let recording = recording.read();
    assert_eq!(recording.output_count(), 21);
    for (rank, message) in messages.iter().enumerate() {
        let (track, index) = recording.output(rank);
        assert_eq!(track.value(index).to_string(), message.value.to_string());
    }
    let long = &messages[14].value;
    assert_eq!(recording.tracks[0].preview(14, 9), crate::results::wording::shortened(long, 9));
}

#[test]
fn a_frame_costs_about_its_pixels() {
    for (cell, bytes, is_rounded) in
        [("{r % 2, 0, 0.5}", 1, false), ("{r / 101, c / 101, 0}", 3, true), ("r / c", 8, false)]
    {
        let (_, recording) = record(&format!("output('a', grid(function(r, c) return {cell} end))"), 1);
        let recording = recording.read();
        assert_eq!(recording.bytes() / 1000, bytes * 10, "{cell}");
        assert_eq!(recording.tracks[0].frame(0).unwrap().is_rounded(), is_rounded);
    }
}

#[test]
fn frames_give_up_before_plots_do() {
    let (_, recording) = record("local f = grid(math.atan2) for n = 1, 20 do output('a', f) output('b', n) end", 1);
    let recording = recording.read();
    assert!(recording.bytes() <= 1 << 20);
    assert_eq!((recording.tracks[0].ticks.len(), recording.tracks[1].ticks.len()), (11, 20));
    assert_eq!(recording.position(recording.output_count() - 1), 39);
}
