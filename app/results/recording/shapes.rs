//! The shapes of a run, kept so that the picture at any time is a few binary searches for each.
//!
//! Each number of a shape has its own list of glides, since a call leaves those that it does not name gliding on.
//! What cannot glide is in a list of styles.

use std::sync::Arc;

use quadevs_kernel::{Picture, ShapeChange, ShapeField, Simulation, Unit, Value};

use super::Extent;

/// The numbers of a shape, as positions in its pose. One that was never given is NaN.
pub(crate) mod channel {
    pub(crate) const X: usize = 0;
    pub(crate) const Y: usize = 1;
    pub(crate) const SIZE: usize = 2;
    pub(crate) const WIDTH: usize = 3;
    pub(crate) const HEIGHT: usize = 4;
    pub(crate) const HEADING: usize = 5;
    pub(crate) const OPACITY: usize = 6;
    /// Green and blue follow.
    pub(crate) const RED: usize = 7;
}
use channel::{HEADING, HEIGHT, OPACITY, RED, SIZE, WIDTH, X, Y};

pub(crate) type Pose = [f64; 10];
/// Its colour is a blue that shows on white, and beside black.
const FIRST_POSE: Pose = [0.0, 0.0, f64::NAN, f64::NAN, f64::NAN, 0.0, 1.0, 52.0, 110.0, 200.0];

#[derive(Clone, Copy)]
pub(super) struct Glide {
    pub(super) start: i64,
    end: i64,
    from: f64,
    to: f64,
}

impl Glide {
    pub(super) fn value_at(&self, ticks: f64) -> f64 {
        between(self.from, self.to, progress(self.start, self.end, ticks))
    }
}

/// How far a glide has come, from 0 to 1.
fn progress(start: i64, end: i64, ticks: f64) -> f64 {
    if ticks >= end as f64 { 1.0 } else { (ticks - start as f64) / (end - start) as f64 }
}

fn between(from: f64, to: f64, share: f64) -> f64 {
    if share == 1.0 { to } else { from * (1.0 - share) + to * share }
}

/// Recording asks for the latest, so the search starts there.
fn value_at(glides: &[Glide], ticks: f64) -> Option<f64> {
    let begun = super::count_near(glides, glides.len(), |glide| glide.start as f64 <= ticks);
    Some(glides[..begun].last()?.value_at(ticks))
}

#[derive(Clone)]
pub(crate) enum Content {
    Image(Arc<Picture>),
    /// With the number of columns.
    Numbers(usize, Arc<[f64]>),
    Colours(usize, Arc<[[u8; 4]]>),
}

impl Content {
    /// Its columns and rows.
    pub(crate) fn size(&self) -> [usize; 2] {
        match self {
            Self::Image(image) => image.size(),
            Self::Numbers(columns, cells) => [*columns, cells.len() / columns.max(&1)],
            Self::Colours(columns, cells) => [*columns, cells.len() / columns.max(&1)],
        }
    }
}

type Points = Arc<[[f64; 2]]>;

/// The parts that few shapes have.
#[derive(Clone, Default)]
pub(crate) struct Extras {
    points: Option<Points>,
    /// Where they glide from, and the start and the end of that.
    earlier_points: Option<(Points, i64, i64)>,
    pub(crate) text: Option<Arc<str>>,
    pub(crate) content: Option<Content>,
    pub(crate) info: Option<Value>,
}

impl Extras {
    pub(crate) fn points_at(&self, ticks: f64) -> Vec<[f64; 2]> {
        let points = self.points.as_deref().unwrap_or_default();
        let Some((earlier, start, end)) = &self.earlier_points else { return points.to_vec() };
        let share = progress(*start, *end, ticks);
        earlier.iter().zip(points).map(|(from, to)| [0, 1].map(|axis| between(from[axis], to[axis], share))).collect()
    }
}

#[derive(Clone)]
pub(crate) struct Style {
    since: i64,
    pub(crate) shape: &'static str,
    pub(crate) layer: f64,
    /// A position in [`Shapes::pictures`], and one in that picture's legend.
    pub(crate) picture: usize,
    pub(crate) legend: Option<usize>,
    pub(crate) extras: Option<Arc<Extras>>,
}

impl Style {
    /// Its width and height in the model's units. An image and a grid keep their proportions unless both are given.
    pub(crate) fn size(&self, pose: &Pose) -> [f64; 2] {
        let given = |channel: usize| Some(pose[channel]).filter(|length| !length.is_nan());
        let content = self
            .extras
            .as_ref()
            .and_then(|extras| extras.content.as_ref())
            .filter(|_| matches!(self.shape, "image" | "grid"));
        let Some([columns, rows]) = content.map(|content| content.size().map(|count| count.max(1) as f64)) else {
            return [WIDTH, HEIGHT].map(|side| given(side).or(given(SIZE)).unwrap_or(1.0));
        };
        let width =
            given(WIDTH).or(given(SIZE)).or(given(HEIGHT).map(|height| height * columns / rows)).unwrap_or(columns);
        [width, given(HEIGHT).unwrap_or(width * rows / columns)]
    }
}

pub(crate) struct Shape {
    pub(crate) owner: Box<[String]>,
    pub(super) first: Pose,
    /// For each channel that has changed since. Most shapes change only two.
    pub(super) glides: Vec<(usize, Vec<Glide>)>,
    first_style: Style,
    styles: Vec<Style>,
    /// Of the numbers in its cells, through the whole run.
    pub(crate) heat: Extent,
}

impl Shape {
    pub(crate) fn pose_at(&self, ticks: f64) -> Pose {
        let mut pose = self.first;
        for (channel, glides) in &self.glides {
            pose[*channel] = value_at(glides, ticks).unwrap_or(pose[*channel]);
        }
        pose
    }

    pub(crate) fn style_at(&self, ticks: f64) -> &Style {
        self.styles[..self.styles.partition_point(|style| style.since as f64 <= ticks)]
            .last()
            .unwrap_or(&self.first_style)
    }

    /// Returns whether that was a change.
    fn glide(&mut self, channel: usize, to: f64, start: i64, end: i64) -> bool {
        let known = self.glides.iter().position(|(each, _)| *each == channel);
        let glides = known.map_or(&[][..], |known| &self.glides[known].1);
        let from = value_at(glides, start as f64).unwrap_or(self.first[channel]);
        if from == to && glides.last().is_none_or(|last| last.end <= start) {
            return false;
        }
        let from = match (channel, to - from) {
            // The short way round, unless a whole turn or more is asked for.
            (HEADING, turn) if (180.0..360.0).contains(&turn.abs()) && turn.abs() != 180.0 => {
                from + 360.0 * turn.signum()
            }
            (SIZE, _) if from.is_nan() => 1.0,
            (WIDTH | HEIGHT, _) if from.is_nan() => {
                Some(self.pose_at(start as f64)[SIZE]).filter(|size| !size.is_nan()).unwrap_or(1.0)
            }
            _ => from,
        };
        let position = known.unwrap_or(self.glides.len());
        self.glides.extend(known.is_none().then(|| (channel, Vec::new())));
        self.glides[position].1.push(Glide { start, end, from, to });
        true
    }
}

pub(crate) struct LegendEntry {
    pub(crate) text: Arc<str>,
    /// The first shape that had it, as it then looked.
    pub(crate) shape: usize,
    pub(crate) kind: &'static str,
    pub(crate) pose: Pose,
}

pub(crate) struct Canvas {
    pub(crate) name: Arc<str>,
    /// Across and down: where its shapes have ever been.
    pub(crate) bounds: [Extent; 2],
    pub(crate) legend: Vec<LegendEntry>,
}

#[derive(Default)]
pub(crate) struct Shapes {
    pub(crate) all: Vec<Shape>,
    /// When each appeared, and when it was taken out.
    pub(crate) lives: Vec<[i64; 2]>,
    /// One for each name, as they first appeared.
    pub(crate) pictures: Vec<Canvas>,
    /// The stretches of time in which something glides.
    motions: Vec<[i64; 2]>,
    /// How many glides there were, and how long they were in all.
    gliding: (u64, f64),
    /// The time of the latest change.
    pub(super) latest: i64,
    /// Tells one run's from another's, by its address.
    pub(super) identity: Arc<()>,
    /// Where the budget ran out.
    pub(crate) cut: Option<i64>,
}

/// A legend with more entries cannot be read.
const MOST_ENTRIES: usize = 24;
const MOST_PICTURES: usize = 1000;

impl Shapes {
    /// Returns how many bytes it took.
    pub(super) fn add(&mut self, change: ShapeChange) -> usize {
        let now = change.time.ticks().unwrap_or_default();
        self.latest = now;
        let Some(fields) = change.fields else {
            self.lives[change.shape][1] = now;
            return 0;
        };
        let (is_new, mut bytes) = (change.owner.is_some(), 0);
        let end = if is_new { now } else { now.saturating_add(change.over.ticks().unwrap_or_default()) };
        if let Some(owner) = change.owner {
            bytes += size_of::<Shape>()
                + owner.iter().map(|name| size_of::<String>() + name.len()).sum::<usize>()
                + size_of::<[i64; 2]>();
            let first_style =
                Style { since: now, shape: "circle", layer: 0.0, picture: usize::MAX, legend: None, extras: None };
            let (glides, styles) = Default::default();
            self.all.push(Shape {
                owner: owner.into(),
                first: FIRST_POSE,
                glides,
                first_style,
                styles,
                heat: Extent::EMPTY,
            });
            self.lives.push([now, i64::MAX]);
        }
        let mut style = Style { since: now, ..self.all[change.shape].style_at(f64::INFINITY).clone() };
        let (mut picture, mut legend, mut has_glided) = (is_new.then(|| Arc::from("")), None, false);
        let shape = &mut self.all[change.shape];
        for field in fields {
            for (channel, to) in numbers_of(&field) {
                if is_new {
                    shape.first[channel] = to;
                } else if shape.glide(channel, to, now, end) {
                    (bytes, has_glided) = (bytes + size_of::<Glide>(), true);
                }
            }
            match field {
                ShapeField::Shape(kind) => style.shape = kind,
                ShapeField::Layer(layer) => style.layer = layer,
                ShapeField::Picture(name) => picture = Some(name),
                ShapeField::Legend(text) => legend = Some(text),
                other => {
                    has_glided |= matches!(other, ShapeField::Points(_));
                    bytes += set_extra(&mut style, &mut shape.heat, other, [now, end]);
                }
            }
        }
        if has_glided && end > now {
            self.note_motion(now, end);
        }
        self.file(change.shape, &mut style, picture, legend);
        bytes + self.all[change.shape].restyle(style, is_new)
    }

    fn note_motion(&mut self, start: i64, end: i64) {
        self.gliding = (self.gliding.0 + 1, self.gliding.1 + (end - start) as f64);
        match self.motions.last_mut() {
            Some(last) if start <= last[1] => last[1] = last[1].max(end),
            _ => self.motions.push([start, end]),
        }
    }

    /// Enters a shape in its picture, whose bounds grow to hold it, and in that picture's legend.
    fn file(&mut self, shape: usize, style: &mut Style, picture: Option<Arc<str>>, mut legend: Option<Arc<str>>) {
        if let Some(name) = picture {
            let known = self.pictures.iter().position(|picture| picture.name == name);
            legend = legend.or(style.legend.map(|entry| Arc::clone(&self.pictures[style.picture].legend[entry].text)));
            if known.is_none() && self.pictures.len() < MOST_PICTURES {
                self.pictures.push(Canvas { name, bounds: [Extent::EMPTY; 2], legend: Vec::new() });
            }
            style.picture = known.unwrap_or(self.pictures.len() - 1);
        }
        let (pose, picture) = (self.all[shape].pose_at(f64::INFINITY), &mut self.pictures[style.picture]);
        if let Some(text) = legend {
            let known = picture.legend.iter().position(|entry| entry.text == text);
            let is_added = known.is_none() && !text.is_empty() && picture.legend.len() < MOST_ENTRIES;
            style.legend = known.or(is_added.then_some(picture.legend.len()));
            picture.legend.extend(is_added.then_some(LegendEntry { text, shape, kind: style.shape, pose }));
        }
        for corner in outline(style, &pose) {
            picture.bounds = [0, 1].map(|axis| picture.bounds[axis].with(Extent::of(corner[axis])));
        }
    }

    /// How many ticks a second of playing should take for the glides to be seen.
    pub(crate) fn natural_pace(&self) -> Option<f64> {
        const GLIDES_A_SECOND: f64 = 8.0;
        const LONGEST_SECONDS: f64 = 300.0;
        let moving: f64 = self.motions.iter().map(|[start, end]| (end - start) as f64).sum();
        (self.gliding.0 > 0)
            .then(|| (GLIDES_A_SECOND * self.gliding.1 / self.gliding.0 as f64).max(moving / LONGEST_SECONDS))
    }

    /// A run that has run out of events at `end` is seen until its last glide is over, or its end time has come.
    pub(crate) fn last_moment(&self, simulation: &Simulation, resolution: Unit, end: i64) -> i64 {
        let limit = simulation.time_of(&simulation.end_time, resolution).ok().and_then(|limit| limit.ticks());
        self.motions.last().map_or(end, |[_, last]| end.max(limit.unwrap_or(i64::MAX).min(*last)))
    }

    /// When something next glides; `ticks` itself if something does then.
    pub(crate) fn next_motion(&self, ticks: f64) -> f64 {
        let next = self.motions.get(self.motions.partition_point(|[_, end]| *end as f64 <= ticks));
        next.map_or(f64::INFINITY, |[start, _]| ticks.max(*start as f64))
    }
}

impl Shape {
    /// Returns how many bytes it took.
    fn restyle(&mut self, style: Style, is_new: bool) -> usize {
        let look = |style: &Style| {
            (style.shape, style.layer.to_bits(), style.picture, style.legend, style.extras.as_ref().map(Arc::as_ptr))
        };
        if is_new {
            self.first_style = style;
        } else if look(&style) != look(self.style_at(f64::INFINITY)) {
            self.styles.push(style);
            return size_of::<Style>();
        }
        0
    }
}

fn numbers_of(field: &ShapeField) -> impl Iterator<Item = (usize, f64)> + use<> {
    let one = |channel: usize, number: &f64| ([*number; 3], channel..channel + 1);
    let (numbers, channels) = match field {
        ShapeField::X(number) => one(X, number),
        ShapeField::Y(number) => one(Y, number),
        ShapeField::Size(number) => one(SIZE, number),
        ShapeField::Width(number) => one(WIDTH, number),
        ShapeField::Height(number) => one(HEIGHT, number),
        ShapeField::Heading(number) => one(HEADING, number),
        ShapeField::Opacity(number) => one(OPACITY, number),
        ShapeField::Colour(colour) => (colour.map(f64::from), RED..RED + 3),
        _ => ([0.0; 3], 0..0),
    };
    channels.zip(numbers)
}

/// Returns how many bytes it took.
fn set_extra(style: &mut Style, heat: &mut Extent, field: ShapeField, [start, end]: [i64; 2]) -> usize {
    let old = style.extras.as_deref();
    let change = |change: &dyn Fn(&mut Extras), bytes: usize| {
        let mut new = old.cloned().unwrap_or_default();
        change(&mut new);
        (new, bytes)
    };
    let (extras, bytes) = match field {
        ShapeField::Text(text) if old.and_then(|old| old.text.as_ref()) != Some(&text) => {
            change(&|new| new.text = Some(Arc::clone(&text)), text.len())
        }
        ShapeField::Info(info) if old.and_then(|old| old.info.as_ref()) != Some(&info) => {
            change(&|new| new.info = Some(info.clone()), weight(&info))
        }
        ShapeField::File(image) => change(&|new| new.content = Some(Content::Image(Arc::clone(&image))), 0),
        ShapeField::NumberCells(columns, cells) => {
            *heat = heat.with(cells.iter().copied().map(Extent::of).collect());
            change(&|new| new.content = Some(Content::Numbers(columns, Arc::clone(&cells))), size_of_val(&*cells))
        }
        ShapeField::ColourCells(columns, cells) => {
            change(&|new| new.content = Some(Content::Colours(columns, Arc::clone(&cells))), size_of_val(&*cells))
        }
        ShapeField::Points(points) => {
            let earlier = old
                .map(|old| old.points_at(start as f64))
                .filter(|earlier| earlier.len() == points.len() && end > start);
            let earlier = earlier.map(|earlier| (Points::from(earlier), start, end));
            change(
                &|new| (new.points, new.earlier_points) = (Some(Arc::clone(&points)), earlier.clone()),
                2 * size_of_val(&*points),
            )
        }
        _ => return 0,
    };
    style.extras = Some(Arc::new(extras));
    size_of::<Extras>() + bytes
}

/// About how many bytes a value holds.
fn weight(value: &Value) -> usize {
    match value {
        Value::Text(text) => text.len(),
        Value::List(items) => items.iter().map(|item| size_of::<Value>() + weight(item)).sum(),
        Value::Table(entries) => {
            entries.iter().map(|(key, value)| 2 * size_of::<Value>() + weight(key) + weight(value)).sum()
        }
        _ => 0,
    }
}

/// Turns offsets from a shape's centre by its heading, and gives their places in the model's units.
pub(crate) fn placed(pose: &Pose) -> impl Fn([f64; 2]) -> [f64; 2] + use<> {
    let (sine, cosine) = if pose[HEADING] == 0.0 { (0.0, 1.0) } else { libm::sincos(pose[HEADING].to_radians()) };
    let (x, y) = (pose[X], pose[Y]);
    move |[along, across]| [x + along * cosine - across * sine, y + along * sine + across * cosine]
}

/// The points of a line or a polygon, and otherwise the corners of the box around the shape.
fn outline(style: &Style, pose: &Pose) -> Vec<[f64; 2]> {
    let [right, down] = style.size(pose).map(|length| length / 2.0);
    let letters = style.extras.as_ref().and_then(|extras| extras.text.as_ref()).map_or(0, |text| text.chars().count());
    let (right, down) = match style.shape {
        "line" | "polygon" => {
            return style.extras.iter().flat_map(|extras| extras.points_at(f64::INFINITY)).map(placed(pose)).collect();
        }
        "text" if pose[SIZE].is_nan() => (0.0, 0.0),
        "text" => (0.55 * right * letters as f64, down),
        "circle" if right == down => return vec![[pose[X] - right, pose[Y] - down], [pose[X] + right, pose[Y] + down]],
        _ => (right, down),
    };
    [[-right, -down], [right, -down], [right, down], [-right, down]].map(placed(pose)).into()
}
