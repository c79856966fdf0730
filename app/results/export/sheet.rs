//! The numbers behind a figure, as CSV.

use std::io::{self, Write};

use quadevs_kernel::{InputMessage, Unit, Value};

use crate::figure::plot::over_time::TimePlot;
use crate::results::wording::seconds_in;

pub(crate) struct Sheet {
    pub(crate) titles: Vec<String>,
    pub(crate) rows: Box<dyn Iterator<Item = Vec<Value>> + Send>,
}

/// Text stays text in a spreadsheet, and what is not there is an empty cell.
fn cell(value: &Value) -> String {
    match value {
        Value::Number(number) if !number.is_finite() => String::new(),
        Value::Number(number) => number.to_string(),
        Value::Duration(duration) => duration.in_units(Unit::SECONDS).to_string(),
        Value::Nil => String::new(),
        other => {
            let [text, _] = InputMessage::csv_cells(&other.to_plain_text(), &Value::Nil);
            text
        }
    }
}

impl Sheet {
    pub(crate) fn of_numbers(titles: Vec<String>, rows: impl Iterator<Item = Vec<f64>> + Send + 'static) -> Self {
        Self { titles, rows: Box::new(rows.map(|row| row.into_iter().map(Value::Number).collect())) }
    }

    /// A column for each curve, which has one of `names`, with the unit of its ticks if it is of durations. It has every value in view, or the means if it shows those.
    pub(crate) fn over_time(plot: &TimePlot<'_>, names: &[(String, Option<Unit>)]) -> Self {
        let titles = names.iter().map(|(name, unit)| format!("{name}{}", unit.map_or("", |_| " (seconds)")));
        let titles = [format!("time ({})", plot.axis.resolution)].into_iter().chain(titles).collect();
        let scaled = || plot.curves.iter().zip(names.iter().map(|(_, unit)| unit.map_or(1.0, seconds_in)));
        if let Some(edges) = plot.period.and_then(|period| period.edges(&plot.axis)) {
            let row = |ends: &[f64]| {
                Vec::from_iter(
                    [ends[0]].into_iter().chain(scaled().map(|(curve, scale)| scale * curve.mean(ends[0], ends[1]))),
                )
            };
            let rows = Vec::from_iter(edges.windows(2).filter(|ends| ends[0] < plot.axis.end).map(row));
            return Self::of_numbers(titles, rows.into_iter());
        }
        let in_view = plot.axis.start..=plot.axis.end;
        let mut columns = Vec::from_iter(scaled().map(|(curve, scale)| {
            let values = curve.ticks.iter().zip(curve.series.values()).map(|(ticks, value)| (*ticks, scale * value));
            Vec::from_iter(values.filter(|(ticks, _)| in_view.contains(&(*ticks as f64)))).into_iter().peekable()
        }));
        let next_row = move || {
            let time = columns.iter_mut().filter_map(|column| Some(column.peek()?.0)).min()?;
            let values = columns
                .iter_mut()
                .map(|column| column.next_if(|(ticks, _)| *ticks == time).map_or(f64::NAN, |(_, value)| value));
            Some([time as f64].into_iter().chain(values).collect())
        };
        Self::of_numbers(titles, std::iter::from_fn(next_row))
    }

    /// Returns how many rows it had.
    pub(crate) fn write(self, out: &mut dyn Write) -> io::Result<u64> {
        let (mut writer, mut count) = (csv::Writer::from_writer(out), 0);
        writer.write_record(self.titles.iter().map(|title| cell(&Value::Text(title.as_str().into()))))?;
        for row in self.rows {
            writer.write_record(row.iter().map(cell))?;
            count += 1;
        }
        writer.flush().map(|()| count)
    }
}
