//! The mean, the spread and the percentiles of any number of weighted values.

use rustc_hash::FxHashMap;

/// Values that agree in their sign, their exponent and this many bits after it share a bucket.
/// So whole numbers up to 1,024 each have their own, and no bucket is wider than 0.2%.
const BUCKET_BITS: u32 = 9;

/// A sum that keeps what each addition rounds away.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    rounded: f64,
    lost: f64,
}

impl Sum {
    #[inline]
    pub(super) fn add(&mut self, term: f64) {
        let next = self.rounded + term;
        let taken = next - self.rounded;
        self.lost += (self.rounded - (next - taken)) + (term - taken);
        self.rounded = next;
    }

    pub(super) fn total(self) -> f64 {
        self.rounded + self.lost
    }
}

#[derive(Clone, Copy)]
struct Bucket {
    weight: u64,
    /// Of its values, the nearest to zero. So a percentile is always a value that really occurred.
    value: f64,
}

/// The sketches in crates take no weights, and are not exact for whole numbers.
#[derive(Clone, Default)]
pub(super) struct Spread {
    pub(super) weight: u64,
    sum: Sum,
    /// The first value. Deviations are taken from it, so that a large mean costs them no digits.
    origin: f64,
    mean_from_origin: f64,
    squares: f64,
    min: f64,
    max: f64,
    /// The weights of 0, 1, 2 and so on. Most levels are such numbers, which need no search.
    small: Vec<u64>,
    buckets: FxHashMap<u32, Bucket>,
    /// On their way into a table too large for the processor's cache. Together they wait for memory only once.
    pending: Vec<Bucket>,
}

const SMALL_NUMBERS: usize = 64;
const PENDING: usize = 64;

/// A weight is far below 2^63, and a signed number converts in one instruction.
#[inline(always)]
fn float(weight: u64) -> f64 {
    weight.cast_signed() as f64
}

impl Spread {
    /// With the room that a hash table leaves empty.
    pub(super) const BYTES_PER_BUCKET: usize = 2 * size_of::<(u32, Bucket)>();

    /// Takes a finite value with a weight above zero. Returns how many new buckets that took.
    #[inline]
    pub(super) fn add(&mut self, value: f64, weight: u64) -> usize {
        // Adding zero makes -0 and 0 one value.
        let (value, share) = (value + 0.0, float(weight));
        if self.weight == 0 {
            (self.origin, self.min, self.max) = (value, value, value);
        }
        self.weight += weight;
        self.sum.add(value * share);
        // These need no care for NaN, and so are one instruction each.
        self.min = if value < self.min { value } else { self.min };
        self.max = if value > self.max { value } else { self.max };

        let deviation = (value - self.origin) - self.mean_from_origin;
        let part = share / float(self.weight);
        self.mean_from_origin += deviation * part;
        self.squares += deviation * deviation * part * float(self.weight - weight);

        let whole = value as u32;
        if f64::from(whole) == value && (whole as usize) < SMALL_NUMBERS {
            self.small.resize(self.small.len().max(whole as usize + 1), 0);
            self.small[whole as usize] += weight;
            return 0;
        }
        self.pending.push(Bucket { weight, value });
        if self.pending.len() < PENDING && self.buckets.len() > 4 * PENDING { 0 } else { self.sort_in_pending() }
    }

    fn sort_in_pending(&mut self) -> usize {
        let before = self.buckets.len();
        for Bucket { weight, value } in self.pending.drain(..) {
            let key = (value.to_bits() >> (f64::MANTISSA_DIGITS - 1 - BUCKET_BITS)) as u32;
            let bucket = self.buckets.entry(key).or_insert(Bucket { weight: 0, value });
            bucket.weight += weight;
            bucket.value = if value.abs() < bucket.value.abs() { value } else { bucket.value };
        }
        self.buckets.len() - before
    }

    /// The mean, sd, min, max, p50, p90, p95 and p99. A sample's sd divides by one less than its weight.
    pub(super) fn summaries(&self, is_sample: bool) -> [Option<f64>; 8] {
        if self.weight == 0 {
            return [None; 8];
        }
        let means = [self.sum.total() / self.weight as f64, self.origin + self.mean_from_origin];
        let mean = means.into_iter().find(|mean| mean.is_finite()).map(|mean| mean.clamp(self.min, self.max));
        let sd = Some((self.squares / (self.weight - u64::from(is_sample)) as f64).sqrt()).filter(|sd| sd.is_finite());

        let mut buckets: Vec<Bucket> = self.buckets.values().chain(&self.pending).copied().collect();
        let small =
            (0..).zip(&self.small).map(|(value, weight): (u32, _)| Bucket { weight: *weight, value: value.into() });
        buckets.extend(small.filter(|bucket| bucket.weight > 0));
        buckets.sort_by(|left, right| left.value.total_cmp(&right.value));
        let percentile = |percent: u128| {
            let mut below = 0;
            let is_reached = |bucket: &&Bucket| {
                below += u128::from(bucket.weight);
                below * 100 >= percent * u128::from(self.weight)
            };
            buckets.iter().find(is_reached).map(|bucket| bucket.value)
        };
        [mean, sd, Some(self.min), Some(self.max), percentile(50), percentile(90), percentile(95), percentile(99)]
    }
}
