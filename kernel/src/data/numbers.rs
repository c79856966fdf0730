//! Which cells are numbers, and whether a comma or a point marks their decimals.

use super::Fault;

/// What the cells so far show of the two marks.
#[derive(Default)]
pub(super) struct Marks {
    comma: Evidence,
    point: Evidence,
}

#[derive(Default)]
struct Evidence {
    /// The first number with this mark, and its line.
    first: Option<(usize, String)>,
    /// "1,234" could hold either kind of mark; "1,25" and "0,125" show a decimal one.
    is_certain: bool,
}

impl Marks {
    pub(super) fn note(&mut self, line: usize, cell: &str) -> Result<(), Fault> {
        if !cell.contains([',', '.', '\u{a0}', '\u{202f}', '\'']) {
            return Ok(());
        }
        let has_thousands = is_grouped(cell, ',', '.') && cell.matches([',', '.']).count() > 1
            || ['.', ' '].into_iter().any(|thousands| is_grouped(cell, thousands, ',')) && cell.contains(',')
            || is_grouped(cell, ' ', '.')
            || ['\u{a0}', '\u{202f}', '\'']
                .into_iter()
                .any(|mark| is_grouped(cell, mark, ',') || is_grouped(cell, mark, '.'));
        if has_thousands {
            return Err(Fault(line, format!("has \"{cell}\", which could be one number or several"), ADVICE));
        }
        for (mark, evidence) in [(',', &mut self.comma), ('.', &mut self.point)] {
            if !evidence.is_certain && cell.contains(mark) && number(cell, mark == ',').is_some() {
                evidence.first.get_or_insert_with(|| (line, cell.to_owned()));
                evidence.is_certain = !is_grouped(cell, mark, ' ');
            }
        }
        Ok(())
    }

    /// Whether commas mark the decimals.
    pub(super) fn decimal_comma(self, separator: u8, columns: usize) -> Result<bool, Fault> {
        let (line, cell) = match (self.comma.first, self.point.first) {
            (Some(_), Some(point)) if separator != b',' => point,
            (Some(comma), Some(_)) => comma,
            (Some(comma), None) if separator != b';' && !self.comma.is_certain => comma,
            (None, Some(point)) if separator == b';' && columns > 1 && !self.point.is_certain => point,
            (comma, _) => return Ok(comma.is_some()),
        };
        Err(Fault(
            line,
            format!("has \"{cell}\", in which a comma or a point could mark either decimals or thousands"),
            ADVICE,
        ))
    }
}

const ADVICE: &str = "Save the numbers without thousands separators, and with one decimal mark throughout.";

/// Whether the cell could be a number with `thousands` between groups of three digits.
pub(super) fn is_grouped(cell: &str, thousands: char, decimal: char) -> bool {
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, ""));
    let Some((first, rest)) = whole.trim_start_matches(['-', '+']).split_once(thousands) else { return false };
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && digits(first)
        && digits(fraction)
        && rest.split(thousands).all(|group| group.len() == 3 && digits(group))
}

pub(super) fn number(cell: &str, decimal_comma: bool) -> Option<f64> {
    let text = cell.replace('−', "-");
    let text = if decimal_comma { text.replace(',', ".") } else { text };
    let unsigned = text.trim_start_matches(['-', '+']).as_bytes();
    // Leading zeros, or more digits than a number holds, make it an identifier.
    let is_identifier =
        matches!(unsigned, [b'0', b'0'..=b'9', ..]) || unsigned.len() > 15 && unsigned.iter().all(u8::is_ascii_digit);
    text.parse().ok().filter(|number: &f64| number.is_finite() && !is_identifier)
}
