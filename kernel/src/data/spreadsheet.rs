//! Text that has to stay text in a spreadsheet.

/// In the languages that spreadsheets most often read dates in.
const MONTHS: &str = "january february march april may june july august september october november december \
    januar februar märz mrz mai juni juli oktober dezember janvier février mars avril juin juillet août septembre \
    octobre novembre décembre enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre \
    diciembre gennaio febbraio aprile maggio giugno luglio settembre ottobre dicembre januari februari maart mrt mei \
    augustus janeiro fevereiro março maio junho julho setembro outubro novembro dezembro";
/// What else may stand beside the digits of a number, a time or a sum of money.
const MARKS: &str = "a p am pm e t z r kr fr zł kč ft eur usd gbp chf";

/// Whether a spreadsheet could take this text for a formula, a number, a date or a truth, or would trim it.
pub(crate) fn may_be_misread(text: &str) -> bool {
    let is_part_of_figure = |word: &str| {
        let word = word.to_lowercase();
        MARKS.split(' ').any(|mark| mark == word)
            || word.chars().count() >= 3 && MONTHS.split_whitespace().any(|month| month.starts_with(&word))
    };
    let mut words = text.split(|character: char| !character.is_alphabetic()).filter(|word| !word.is_empty());
    text.trim() != text
        || text.starts_with(['=', '+', '-', '@', '#', '\''])
        || ["true", "false"].iter().any(|truth| text.eq_ignore_ascii_case(truth))
        || text.contains(char::is_numeric) && words.all(is_part_of_figure)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_of_every_kind_are_told_from_words() {
        for text in ["5%", "1,000", "$5", "(5)", " 5", "5 ", "1/2", "12:30 PM", "Mar 1", "Sep-2", "1e5", "=A", "#N/A"] {
            assert!(may_be_misread(text), "{text}");
        }
        for text in ["Market 1", "Room 12", "Größe µ", "March", "red", "5 rooms"] {
            assert!(!may_be_misread(text), "{text}");
        }
    }
}
