//! Messages as CSV, in a form that can be read back as input messages.

use std::io::{self, Write};

use quadevs_kernel::{Direction, InputMessage, Message, Unit, Value};

use crate::results::recording::SharedRecording;

pub(crate) struct MessageWriter<W: Write>(csv::Writer<W>);

impl<W: Write> MessageWriter<W> {
    /// Times are whole numbers of `resolution`, so they are exact, and a spreadsheet can plot them.
    pub(crate) fn new(mut out: W, resolution: Unit) -> io::Result<Self> {
        writeln!(out, "time ({resolution}),direction,port,value")?;
        Ok(Self(csv::Writer::from_writer(out)))
    }

    pub(crate) fn message(&mut self, message: &Message) -> io::Result<()> {
        self.row(message.time.ticks().unwrap_or_default(), message.direction, &message.port, &message.value)
    }

    fn row(&mut self, ticks: i64, direction: Direction, port: &str, value: &Value) -> io::Result<()> {
        let [port, value] = InputMessage::csv_cells(port, value);
        let cells = [&ticks.to_string(), direction.as_str(), &port, &value];
        self.0.write_record(cells).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }

    pub(crate) fn finish(self) -> io::Result<W> {
        self.0.into_inner().map_err(csv::IntoInnerError::into_error)
    }
}

/// Writes what has been recorded so far. Returns how many messages, and whether any frame's colours were rounded.
pub(crate) fn write_recording(out: &mut dyn Write, shared: &SharedRecording) -> io::Result<(u64, bool)> {
    let (resolution, input_count, output_count) = {
        let recording = shared.read();
        (recording.resolution, recording.inputs.len(), recording.output_count())
    };
    let mut writer = MessageWriter::new(out, resolution)?;
    let (mut inputs, mut outputs, mut is_rounded) = (0, 0, false);
    while inputs < input_count || outputs < output_count {
        // It is locked for one message at a time, as the run may be going on.
        let recording = shared.read();
        if let Some(input) = recording.inputs[..input_count].get(inputs).filter(|input| input.outputs_before <= outputs)
        {
            writer.message(&input.message)?;
            inputs += 1;
        } else {
            let (track, index) = recording.output(outputs);
            is_rounded |= track.frame(index).is_some_and(|frame| frame.is_rounded());
            let (ticks, port, value) = (track.ticks[index], track.port.clone(), track.value(index));
            drop(recording);
            writer.row(ticks, Direction::Output, &port, &value)?;
            outputs += 1;
        }
    }
    writer.finish()?;
    Ok(((inputs + outputs) as u64, is_rounded))
}
