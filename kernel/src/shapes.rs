//! What models draw with `show` and `hide`. The kernel checks it and passes it on, and keeps no picture itself.

use std::sync::Arc;

use crate::data::Picture;
use crate::time::Duration;
use crate::value::Value;

/// Hears each change of a shape.
pub(crate) type ShapeListener = Arc<dyn Fn(ShapeChange) + Send + Sync>;

/// What a shape can be: first the plain forms, and then the icons.
pub const SHAPES: &[&str] = &[
    "circle",
    "square",
    "triangle",
    "rectangle",
    "line",
    "polygon",
    "text",
    "image",
    "grid",
    "person",
    "car",
    "box",
    "tree",
    "house",
    "bed",
    "truck",
    "bus",
    "bicycle",
    "train",
    "plane",
    "boat",
    "fish",
    "bird",
    "rabbit",
    "cow",
    "cat",
    "dog",
    "bug",
    "flower",
    "drop",
    "fire",
    "star",
    "flag",
    "gear",
];

/// One call of `show` or `hide`, or the departure of a shape's instance.
#[derive(Clone)]
#[non_exhaustive]
pub struct ShapeChange {
    /// When.
    pub time: Duration,
    /// Shapes are numbered from 0 as they appear. One that is shown again after it was hidden is a new one.
    pub shape: usize,
    /// For a new shape, the names that lead from the top model to its instance.
    pub owner: Option<Vec<String>>,
    /// How long the change takes.
    pub over: Duration,
    /// `None` takes the shape out.
    pub fields: Option<Vec<ShapeField>>,
}

/// A field of a shape, as `docs/pictures.md` describes it. Numbers are finite.
#[derive(Clone)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named as in Lua")]
pub enum ShapeField {
    /// One of [`SHAPES`].
    Shape(&'static str),
    X(f64),
    Y(f64),
    Size(f64),
    Width(f64),
    Height(f64),
    Heading(f64),
    Points(Arc<[[f64; 2]]>),
    Colour([u8; 3]),
    Opacity(f64),
    Layer(f64),
    Text(Arc<str>),
    File(Arc<Picture>),
    /// How many columns there are, and the cells row by row. A hole is NaN.
    NumberCells(usize, Arc<[f64]>),
    /// The same, as red, green, blue and opacity. A hole has no opacity.
    ColourCells(usize, Arc<[[u8; 4]]>),
    Legend(Arc<str>),
    /// The start of the value.
    Info(Value),
    Picture(Arc<str>),
}
