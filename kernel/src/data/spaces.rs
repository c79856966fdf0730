//! Columns that only spaces set apart, as R and many loggers write them.

use super::Fault;
use super::numbers::number;

const SAMPLE: usize = 50;

/// The words of a line. Quotes hold one together, and stay on it.
fn words(line: &str) -> Vec<&str> {
    let mut is_quoted = false;
    let is_gap = move |character: char| {
        is_quoted ^= character == '"';
        character == ' ' && !is_quoted
    };
    line.split(is_gap).filter(|word| !word.is_empty()).collect()
}

/// For a file that reads as one column from line `header` on: the text with tabs, if it plainly has several.
pub(super) fn as_tabs(text: &str, header: usize) -> Result<Option<String>, Fault> {
    let lines = text.lines().skip(header - 1).filter(|line| !line.trim().is_empty());
    let sample: Vec<Vec<&str>> = lines.take(SAMPLE).map(words).collect();
    let [names, rows @ ..] = &sample[..] else { return Ok(None) };
    let is_number = |word: &str| number(word, false).or(number(word, true)).is_some();
    let is_plain_table = |row: &Vec<&str>| row.len() > 1 && row.iter().all(|word| is_number(word));
    let is_quoted = names.len() > 1 && names.iter().all(|name| name.starts_with('"'));
    if rows.is_empty() || names.len() < 2 {
        return Ok(None);
    }
    if is_quoted || rows.iter().all(is_plain_table) {
        return Ok(Some(text.lines().map(|line| words(line).join("\t") + "\n").collect()));
    }
    if rows.iter().any(|row| row.len() != names.len()) {
        return Ok(None);
    }
    // "Room 1" and "5 min" have a word that never changes.
    let is_numbers = |column: &usize| rows.iter().all(|row| is_number(row[*column]));
    let varies = |column: usize| rows.iter().any(|row| row[column] != rows[0][column]);
    let (numbers, others): (Vec<usize>, Vec<usize>) = (0..names.len()).partition(is_numbers);
    if numbers.is_empty() || !others.into_iter().any(varies) {
        return Ok(None);
    }
    let message = format!("could name one column, or {} that are set apart by spaces", names.len());
    Err(Fault(header, message, "Put commas between the columns. If it is one column, put its name in quotes."))
}
