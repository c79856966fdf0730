//! The one description of a plot: two scales, and series of forms between them.
//!
//! The window hands it to egui_plot. For files, [`super::drawing`] makes a sketch of it.

use ecolor::Color32;

use super::scale::{Scale, value_text};
use crate::figure::colour_scale::shade_between;
use crate::figure::palette::Palette;
use crate::results::recording::Extent;

pub(crate) const BAND_OPACITY: f32 = 0.2;
pub(crate) const RANGE_OPACITY: f32 = 0.5;
pub(crate) const LINE_WIDTH: f32 = 1.4;
/// Of dashes, and of the edges of a range.
pub(crate) const THIN_LINE_WIDTH: f32 = 1.1;
pub(crate) const WARM_UP: &str = "warm-up";

/// In the chart's own numbers.
#[derive(Clone)]
pub(crate) enum Form {
    Line(Vec<[f64; 2]>),
    Dashes(Vec<[f64; 2]>),
    /// A place, and the two ends of an interval there.
    Band(Vec<[f64; 3]>),
    /// A place, and the least and the greatest of the values near it, which are too many to draw.
    Range(Vec<[f64; 3]>),
    /// With their radius.
    Dots(Vec<[f64; 2]>, f32),
    /// Two corners, and a text that is written if it fits.
    Box([[f64; 2]; 2], String),
}

impl Form {
    pub(crate) fn stretch(&mut self, [across, up]: [f64; 2]) {
        let points = match self {
            Self::Line(points) | Self::Dashes(points) | Self::Dots(points, _) => &mut points[..],
            Self::Box(corners, _) => corners,
            Self::Band(places) | Self::Range(places) => {
                for [x, low, high] in places {
                    (*x, *low, *high) = (*x * across, *low * up, *high * up);
                }
                return;
            }
        };
        for [x, y] in points {
            (*x, *y) = (*x * across, *y * up);
        }
    }

    /// The values that it reaches along the first side or the second.
    pub(crate) fn extent(&self, axis: usize) -> Extent {
        match self {
            Self::Line(points) | Self::Dashes(points) | Self::Dots(points, _) => {
                points.iter().map(|point| Extent::of(point[axis])).collect()
            }
            Self::Band(places) | Self::Range(places) => {
                places.iter().flat_map(|place| &place[axis..=2 * axis]).copied().map(Extent::of).collect()
            }
            Self::Box(corners, _) => corners.iter().map(|corner| Extent::of(corner[axis])).collect(),
        }
    }

    /// The least and the greatest value that it shows at `x`, if it is steps, a band, a range, or a dot within `reach`.
    fn values_at(&self, x: f64, reach: f64) -> Option<[f64; 2]> {
        match self {
            Self::Line(corners) => {
                let latest = corners.partition_point(|[at, _]| *at <= x).checked_sub(1)?;
                (x <= corners[corners.len() - 1][0]).then(|| [corners[latest][1]; 2])
            }
            Self::Band(places) | Self::Range(places) => {
                let latest = places.partition_point(|[at, ..]| *at <= x).checked_sub(1)?;
                (x <= places[places.len() - 1][0]).then(|| [places[latest][1], places[latest][2]])
            }
            Self::Dots(points, _) => {
                let near = points.iter().filter(|[at, _]| (at - x).abs() <= reach);
                let values: Extent = near.map(|[_, value]| Extent::of(*value)).collect();
                (!values.is_empty()).then_some([values.low, values.high])
            }
            Self::Dashes(_) | Self::Box(..) => None,
        }
    }
}

/// The lower edge of a range, and the upper.
pub(crate) fn edges_of(places: &[[f64; 3]]) -> [Vec<[f64; 2]>; 2] {
    [1, 2].map(|end| places.iter().map(|place| [place[0], place[end]]).collect())
}

/// The forms that one entry of a legend shows or hides.
#[derive(Clone, Default)]
pub(crate) struct Layer {
    /// With none, it is not in the legend.
    pub(crate) name: String,
    pub(crate) colour: Color32,
    pub(crate) forms: Vec<(Form, Color32)>,
}

impl Layer {
    pub(crate) fn named(name: impl Into<String>, colour: Color32, forms: Vec<(Form, Color32)>) -> Self {
        Self { name: name.into(), colour, forms }
    }

    pub(crate) fn unnamed(forms: Vec<(Form, Color32)>) -> Self {
        Self { forms, ..Self::default() }
    }
}

/// The values that they reach along the first side or the second.
pub(crate) fn extent_of(layers: &[Layer], axis: usize) -> Extent {
    layers.iter().flat_map(|layer| &layer.forms).map(|(form, _)| form.extent(axis)).collect()
}

#[derive(Clone)]
pub(crate) struct Chart {
    /// Across, then up.
    pub(crate) scales: [Scale; 2],
    /// An empty one takes no room.
    pub(crate) titles: [String; 2],
    /// Later ones lie on top.
    pub(crate) layers: Vec<Layer>,
    /// What to say when the pointer is near a place.
    pub(crate) readings: Vec<([f64; 2], String)>,
    /// Up to here it is shaded as the warm-up.
    pub(crate) warm_up: f64,
    /// The values that the shades of its boxes stand for.
    pub(crate) key: Option<Extent>,
}

impl Chart {
    pub(crate) fn new(scales: [Scale; 2], titles: [String; 2], layers: Vec<Layer>) -> Self {
        Self { scales, titles, layers, readings: Vec::new(), warm_up: 0.0, key: None }
    }

    pub(crate) fn forms(&self) -> impl Iterator<Item = &(Form, Color32)> {
        self.layers.iter().flat_map(|layer| &layer.forms)
    }

    pub(crate) fn legend(&self) -> impl Iterator<Item = &Layer> {
        self.layers.iter().filter(|layer| !layer.name.is_empty())
    }

    pub(crate) fn has_range(&self) -> bool {
        self.forms().any(|(form, _)| matches!(form, Form::Range(_)))
    }

    /// What a layer of a chart over time shows at that tick. Dots count if they are within `reach` of it.
    pub(crate) fn reading_of(&self, layer: &Layer, ticks: f64, reach: f64) -> Option<String> {
        let unit = if let Scale::Numbers { unit, .. } = self.scales[1] { unit } else { None };
        let read = |of_band: bool| {
            let mut forms = layer.forms.iter().filter(|(form, _)| matches!(form, Form::Band(_)) == of_band);
            let [low, high] =
                forms.find_map(|(form, _)| form.values_at(ticks, reach))?.map(|end| value_text(end, unit));
            Some(if low == high { low } else { format!("{low} to {high}") })
        };
        let value = read(false)?;
        Some(match read(true) {
            Some(interval) if interval != value => format!("{value} ({interval})"),
            _ => value,
        })
    }
}

/// The colour of a box that stands for a value `share` of the way up the key.
pub(crate) fn shade(colours: &Palette, share: f32) -> Color32 {
    shade_between(colours.simulations.ground, colours.simulations.accent, share)
}
