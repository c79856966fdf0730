//! What one output port sent, or one measure was given.

use std::sync::Arc;

use quadevs_kernel::{Duration, Measure, MeasureKind, Message, Reading, Unit, Value};

use super::frame::quoted;
use super::packing::{pack, unpack};
use super::{Frame, Series, Shading};
use crate::results::wording;

/// More lines than this cannot be told apart in one plot.
pub(crate) const MOST_FIELDS: usize = 12;
/// A frame of no more cells than this is previewed by its values.
const SPELLED_OUT: usize = 16;

pub(crate) struct Track {
    /// Or the title of the probe or the measure.
    pub(crate) port: String,
    /// A measure's track has only its times and one field.
    pub(crate) measure: Option<MeasureKind>,
    pub(crate) is_wanted: bool,
    /// The time of each message.
    pub(crate) ticks: Vec<i64>,
    /// The rank of each message.
    pub(crate) ranks: Vec<u32>,
    pub(crate) fields: Vec<Field>,
    pub(crate) has_more_fields: bool,
    /// What a share is out of, from each time at which that changed.
    pub(crate) wholes: Vec<(i64, f64)>,
    /// Every message from the first that looked like a frame.
    pub(crate) pictures: Vec<Picture>,
    pub(crate) shading: Shading,
    /// Positions in `pictures`.
    pub(crate) wrong_pictures: Vec<u32>,
    pub(crate) cut: Option<Cut>,
    resolution: Unit,
    /// The index of each message that is neither a number nor a frame, and where it starts in `packed`.
    starts: Vec<(u32, usize)>,
    packed: Vec<u8>,
}

/// A frame, or why the message is not one.
pub(crate) type Picture = Result<Arc<Frame>, Box<str>>;

/// Where the budget ran out.
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    pub(crate) ticks: i64,
    pub(crate) left_out: u64,
}

/// What can be plotted: the messages themselves, or one field of them.
pub(crate) struct Field {
    /// `Nil` for the message itself.
    pub(crate) key: Value,
    /// Its values are ticks.
    pub(crate) is_duration: bool,
    /// The index of the first message that had it.
    pub(crate) first: usize,
    pub(crate) series: Series,
}

/// A value made ready to keep. A number has neither part, since its plot holds it.
#[derive(Default)]
pub(super) struct Entry {
    picture: Option<Picture>,
    packed: Vec<u8>,
}

impl Entry {
    pub(super) fn of(value: &Value) -> Self {
        let picture = Frame::read(value).map(|frame| frame.map(Arc::new).map_err(Box::from));
        let mut entry = Self { picture, ..Self::default() };
        if !entry.is_frame() && !matches!(value, Value::Number(_)) {
            pack(value, &mut entry.packed);
        }
        entry
    }

    pub(super) fn is_picture(&self) -> bool {
        self.picture.is_some()
    }

    pub(super) fn is_frame(&self) -> bool {
        matches!(self.picture, Some(Ok(_)))
    }
}

impl Track {
    pub(super) fn new(port: String, is_wanted: bool) -> Self {
        Self {
            port,
            measure: None,
            is_wanted,
            ticks: Vec::new(),
            ranks: Vec::new(),
            fields: Vec::new(),
            has_more_fields: false,
            wholes: Vec::new(),
            pictures: Vec::new(),
            shading: Shading::INITIAL,
            wrong_pictures: Vec::new(),
            cut: None,
            resolution: Unit::SECONDS,
            starts: Vec::new(),
            packed: Vec::new(),
        }
    }

    pub(super) fn of_measure(measure: &Measure) -> Self {
        Self { measure: Some(measure.kind), ..Self::new(measure.title(), true) }
    }

    /// Whether it is a level that has this value now.
    pub(super) fn holds_already(&self, Reading { value, whole, .. }: Reading<'_>) -> bool {
        let is_same_whole = self.wholes.last().is_some_and(|(_, last)| *last == whole);
        let last = self.fields.first().and_then(|field| field.series.values().last());
        !self.is_observed() && is_same_whole && last.is_some_and(|last| last.to_bits() == value.to_bits())
    }

    /// Its values are points in time, and do not hold until the next.
    pub(crate) fn is_observed(&self) -> bool {
        self.measure == Some(MeasureKind::Observed)
    }

    pub(super) fn push_reading(&mut self, reading: Reading<'_>) {
        if self.fields.is_empty() {
            self.fields.push(Field {
                key: Value::Nil,
                is_duration: reading.measure.is_duration,
                first: 0,
                series: Series::default(),
            });
        }
        let ticks = reading.time.ticks().unwrap_or_default();
        let has_new_whole = self.wholes.last().is_none_or(|(_, last)| *last != reading.whole);
        self.wholes.extend(has_new_whole.then_some((ticks, reading.whole)));
        self.ticks.push(ticks);
        self.fields[0].series.push(reading.value);
    }

    /// A measure's latest value by then.
    pub(crate) fn value_at(&self, ticks: f64) -> Option<f64> {
        let index = self.ticks.partition_point(|each| *each as f64 <= ticks).checked_sub(1)?;
        self.fields
            .first()?
            .series
            .values()
            .get(index)
            .copied()
            .filter(|_| self.cut.is_none_or(|cut| ticks < cut.ticks as f64))
    }

    pub(crate) fn whole_at(&self, ticks: f64) -> Option<f64> {
        self.wholes[..self.wholes.partition_point(|(since, _)| *since as f64 <= ticks)].last().map(|(_, whole)| *whole)
    }

    /// The index of the message that is the first of `pictures`.
    pub(crate) fn first_picture(&self) -> usize {
        self.ticks.len() - self.pictures.len()
    }

    pub(crate) fn has_frames(&self) -> bool {
        self.pictures.len() > self.wrong_pictures.len()
    }

    pub(crate) fn frame(&self, index: usize) -> Option<&Arc<Frame>> {
        self.pictures.get(index.checked_sub(self.first_picture())?)?.as_ref().ok()
    }

    /// "At 5 seconds: Row 2 has ...", for the first message that should be a frame and is not.
    pub(crate) fn first_fault(&self) -> Option<String> {
        let position = *self.wrong_pictures.first()? as usize;
        let time = Duration::from_ticks(self.ticks[self.first_picture() + position], self.resolution);
        Some(format!("At {time}: {}", self.pictures[position].as_ref().err()?))
    }

    pub(crate) fn value(&self, index: usize) -> Value {
        self.frame(index).map_or_else(|| self.start_of_value(index, usize::MAX), |frame| frame.to_value())
    }

    /// The value in about `limit` bytes of text. It costs no more than that, however large the value.
    pub(crate) fn preview(&self, index: usize, limit: usize) -> String {
        // No value packs into more than this many bytes for each byte of its text.
        const SWELLING: usize = 10;
        match self.frame(index) {
            Some(frame) if frame.width * frame.height > SPELLED_OUT => frame.summary(),
            Some(frame) => wording::brief_value(&frame.to_value(), limit),
            None => wording::brief_value(&self.start_of_value(index, limit.saturating_mul(SWELLING)), limit),
        }
    }

    fn start_of_value(&self, index: usize, most_bytes: usize) -> Value {
        if let Ok(found) = self.starts.binary_search_by_key(&index, |(index, _)| *index as usize) {
            let bytes = &self.packed[self.starts[found].1..];
            return unpack(&bytes[..bytes.len().min(most_bytes)], self.resolution);
        }
        let numbers = self.fields.iter().find(|field| field.key == Value::Nil && !field.is_duration);
        numbers.map_or(Value::Nil, |field| Value::Number(field.series.values()[index - field.first]))
    }

    /// The bytes that keeping this would take.
    pub(super) fn cost(&self, entry: &Entry) -> usize {
        const EXPLANATION: usize = 120;
        let picture = match &entry.picture {
            Some(Ok(frame)) => size_of::<Picture>() + frame.bytes(),
            None if self.pictures.is_empty() => 0,
            _ => size_of::<Picture>() + EXPLANATION,
        };
        let packed = if entry.packed.is_empty() { 0 } else { size_of::<(u32, usize)>() + entry.packed.len() };
        size_of::<i64>() + size_of::<u32>() + self.fields.len() * Series::BYTES_PER_VALUE + picture + packed
    }

    /// Once a message does not fit, none after it is kept, so a track has no holes.
    pub(super) fn admits(&mut self, time: Duration, fits: bool) -> bool {
        if self.is_wanted && (!fits || self.cut.is_some()) {
            self.cut.get_or_insert(Cut { ticks: time.ticks().unwrap_or_default(), left_out: 0 }).left_out += 1;
        }
        self.is_wanted && self.cut.is_none()
    }

    pub(super) fn push(&mut self, rank: u32, message: &Message, entry: Entry) {
        let index = self.ticks.len();
        self.resolution = message.time.resolution();
        self.ticks.push(message.time.ticks().unwrap_or_default());
        self.ranks.push(rank);
        if !entry.packed.is_empty() {
            self.starts.push((index as u32, self.packed.len()));
            self.packed.extend(entry.packed);
        }
        self.plot(index, &message.value);
        let stray = || Err(format!("The value is {}, not a list of rows of cells.", quoted(&message.value)).into());
        if let Some(picture) = entry.picture.or_else(|| (!self.pictures.is_empty()).then(stray)) {
            match &picture {
                Ok(frame) => self.shading.include(frame),
                Err(_) => self.wrong_pictures.push(self.pictures.len() as u32),
            }
            self.pictures.push(picture);
        }
    }

    /// An input's track has only its times and fields.
    pub(super) fn push_input(&mut self, message: &Message) {
        self.ticks.push(message.time.ticks().unwrap_or_default());
        self.plot(self.ticks.len() - 1, &message.value);
    }

    fn plot(&mut self, index: usize, value: &Value) {
        match value {
            Value::Table(entries) => entries.iter().for_each(|(key, value)| self.plot_field(index, key, value)),
            Value::List(items) => (items.iter().zip(1_u32..).take(MOST_FIELDS + 1))
                .for_each(|(item, key)| self.plot_field(index, &Value::Number(key.into()), item)),
            _ => self.plot_field(index, &Value::Nil, value),
        }
        let missing = self.fields.iter_mut().filter(|field| field.first + field.series.values().len() == index);
        missing.for_each(|field| field.series.push(f64::NAN));
    }

    fn plot_field(&mut self, index: usize, key: &Value, value: &Value) {
        let (number, is_duration) = match value {
            Value::Number(number) => (*number, false),
            Value::Boolean(value) => (f64::from(u8::from(*value)), false),
            Value::Duration(duration) => (duration.ticks().map_or(f64::INFINITY, |ticks| ticks as f64), true),
            _ => return,
        };
        let known = self.fields.iter().position(|field| field.key == *key && field.is_duration == is_duration);
        let position = known.unwrap_or(self.fields.len());
        if known.is_none() {
            if position >= MOST_FIELDS && *key != Value::Nil {
                self.has_more_fields = true;
                return;
            }
            self.fields.push(Field { key: key.clone(), is_duration, first: index, series: Series::default() });
        }
        self.fields[position].series.push(number);
    }

    pub(super) fn keep_only_fields(&mut self) {
        (self.ranks, self.pictures, self.wrong_pictures, self.starts, self.packed) = Default::default();
        if self.fields.is_empty() {
            self.ticks = Vec::new();
        }
    }
}
