//! Every message between the nodes, and the sizes of the groups: what the live diagram shows.

use std::collections::HashMap;

use quadevs_kernel::{Traffic, Unit, Value};

use super::packing::{pack, unpack};

/// The names that lead to a node, and its output port; with no port, a group's size.
pub(crate) type Origin = (Vec<String>, Option<String>);

#[derive(Default)]
pub(crate) struct Stream {
    pub(crate) ticks: Vec<i64>,
    starts: Vec<usize>,
    packed: Vec<u8>,
}

impl Stream {
    pub(crate) fn count_until(&self, ticks: f64) -> usize {
        self.ticks.partition_point(|each| *each as f64 <= ticks)
    }

    /// The latest by then, and its time.
    pub(crate) fn latest(&self, ticks: f64, resolution: Unit) -> Option<(i64, Value)> {
        let index = self.count_until(ticks).checked_sub(1)?;
        Some((self.ticks[index], unpack(&self.packed[self.starts[index]..], resolution)))
    }
}

#[derive(Default)]
pub(crate) struct TrafficLog {
    pub(crate) streams: Vec<Stream>,
    by_origin: HashMap<Origin, usize>,
    pub(crate) count: usize,
    pub(super) bytes: usize,
    /// Where the budget ran out.
    pub(crate) cut: Option<i64>,
}

impl TrafficLog {
    pub(crate) fn find(&self, origin: &Origin) -> Option<usize> {
        self.by_origin.get(origin).copied()
    }

    /// Returns how many bytes it took.
    pub(super) fn add(&mut self, traffic: Traffic) -> usize {
        if let Some(origin) = traffic.origin {
            self.by_origin.insert(origin, self.streams.len());
            self.streams.push(Stream::default());
        }
        let stream = &mut self.streams[traffic.source];
        let start = stream.packed.len();
        stream.ticks.push(traffic.time.ticks().unwrap_or_default());
        stream.starts.push(start);
        pack(&traffic.value, &mut stream.packed);
        let bytes = size_of::<(i64, usize)>() + stream.packed.len() - start;
        (self.count, self.bytes) = (self.count + 1, self.bytes + bytes);
        bytes
    }
}
