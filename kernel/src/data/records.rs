//! Splits text into rows of cells.

#[derive(Clone)]
pub(crate) struct Row {
    /// Where it starts in the file, from 1.
    pub(crate) line: usize,
    pub(crate) cells: Vec<String>,
}

impl Row {
    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    pub(super) fn only(mut self, columns: &[usize]) -> Self {
        Self { line: self.line, cells: columns.iter().map(|column| std::mem::take(&mut self.cells[*column])).collect() }
    }
}

pub(super) struct Records {
    tidy: Vec<u8>,
    pub(super) separator: u8,
}

impl Records {
    pub(super) fn new(text: &str, separator: u8) -> Self {
        // The parser would take a quote that follows a space for part of the text.
        let mut tidy = Vec::with_capacity(text.len() + 1);
        let mut was_quoted = false;
        scan_quotes(text, separator, |byte, quoted| {
            while quoted && !was_quoted && tidy.last() == Some(&b' ') {
                tidy.pop();
            }
            // The parser skips empty lines without counting them into the next row's position.
            if byte == b'\n' && !quoted {
                tidy.push(b' ');
            }
            tidy.push(byte);
            was_quoted = quoted;
        });
        Self { tidy, separator }
    }

    /// The rows that are not blank, with trimmed cells.
    pub(super) fn rows(&self) -> impl Iterator<Item = Row> {
        self.all_rows().filter(|row| row.filled() > 0)
    }

    pub(super) fn all_rows(&self) -> impl Iterator<Item = Row> {
        let reader = csv::ReaderBuilder::new()
            .delimiter(self.separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(&self.tidy[..]);
        reader.into_byte_records().map_while(Result::ok).map(|record| Row {
            line: record.position().map_or(0, |position| position.line() as usize),
            cells: record.iter().map(|cell| String::from_utf8_lossy(cell).trim().to_owned()).collect(),
        })
    }
}

/// Visits each byte with whether it is inside a quoted cell; spaces may precede the opening quote.
fn scan_quotes(text: &str, separator: u8, mut visit: impl FnMut(u8, bool)) -> Option<usize> {
    let (mut line, mut opened, mut may_open) = (1, None, true);
    for byte in text.bytes() {
        if byte == b'"' && (opened.is_some() || may_open) {
            // A doubled quote closes and opens again.
            (opened, may_open) = (opened.xor(Some(line)), true);
        } else if opened.is_none() {
            may_open = byte == separator || byte == b'\n' || may_open && byte == b' ';
        }
        visit(byte, opened.is_some());
        line += usize::from(byte == b'\n');
    }
    opened
}

/// The line of a quote that never closes.
pub(super) fn unclosed_quote(text: &str, separator: u8) -> Option<usize> {
    scan_quotes(text, separator, |_, _| ())
}
