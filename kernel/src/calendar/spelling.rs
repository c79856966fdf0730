//! Takes dates and clock times apart, however they are spelt.

use crate::time::Date;
use crate::time::date::{DAY, HOUR, SECOND};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// Which comes first in 03/02/2026.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Order {
    DayFirst,
    MonthFirst,
}

/// What looks like a date or a clock time. It may name one that does not exist.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stamp {
    /// Monday is 1.
    pub(crate) weekday: Option<u8>,
    pub(crate) day: Option<Day>,
    /// Nanoseconds since midnight.
    pub(crate) clock: Option<i128>,
    is_clock_unsound: bool,
    /// Nanoseconds ahead of UTC.
    pub(crate) offset: Option<i128>,
}

#[derive(Clone, Copy)]
pub(crate) struct Day {
    year: u32,
    /// The day and the month, unless they are in the other order.
    numbers: [u8; 2],
    form: Form,
    pub(crate) has_short_year: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Certain,
    /// 02.03.2026, which has its day first unless that is denied.
    Dotted,
    Open,
}

impl Day {
    /// Whether it is another day in each order, or none in one of them.
    pub(crate) fn needs_order(self) -> bool {
        self.form == Form::Open && self.numbers[0] != self.numbers[1]
    }

    /// The only order in which it can be read.
    pub(crate) fn shown_order(self) -> Option<Order> {
        match (self.form, self.numbers) {
            (Form::Open, [13..=99, 0..=12]) => Some(Order::DayFirst),
            (Form::Open, [0..=12, 13..=99]) => Some(Order::MonthFirst),
            _ => None,
        }
    }

    pub(crate) fn is_dotted(self) -> bool {
        self.form == Form::Dotted
    }

    fn date(self, order: Order) -> Option<Date> {
        let [first, second] = self.numbers;
        let is_swapped = self.form != Form::Certain && order == Order::MonthFirst;
        let (day, month) = if is_swapped { (second, first) } else { (first, second) };
        // The century that POSIX gives to two digits.
        let century = [0, if self.year < 69 { 2000 } else { 1900 }][usize::from(self.has_short_year)];
        Date::of_day((century + self.year).into(), month, day)
    }
}

impl Stamp {
    /// `None` if the text does not look like a date, a clock time, or a weekday with a clock time.
    pub(crate) fn read(text: &str) -> Option<Self> {
        let mut text = Reader(text.trim());
        let weekday = text.attempt(|text| text.name(&WEEKDAYS));
        text.skip(&['.', ',', ' ']).filter(|_| weekday.is_none()).map_or(Some(()), |()| None)?;
        let day = text.attempt(Reader::day);
        let mut stamp = Self { weekday, day, ..Self::default() };
        if day.is_none() || !text.0.is_empty() {
            day.map_or(Some(()), |_| text.skip(&['T', 't', ',', ' ', '_']))?;
            text.clock(&mut stamp)?;
            stamp.offset = text.attempt(Reader::offset).filter(|_| day.is_some() || text.0.is_empty());
        }
        (text.0.is_empty() && (day.is_some() || stamp.offset.is_none())).then_some(stamp)
    }

    /// Its clock time, up to 24:00, or the end of a sentence that says what is wrong with it.
    pub(crate) fn time_of_day(&self) -> Result<i128, &'static str> {
        self.span().ok().filter(|clock| *clock <= DAY).ok_or("is not a time that a clock shows")
    }

    /// As [`Self::time_of_day`], with any number of hours.
    pub(crate) fn span(&self) -> Result<i128, &'static str> {
        if self.is_clock_unsound { Err("is not a time that a clock shows") } else { Ok(self.clock.unwrap_or(0)) }
    }

    /// As it is written, whatever its offset.
    pub(crate) fn date(&self, order: Order) -> Result<Date, &'static str> {
        let midnight = self.day.and_then(|day| day.date(order)).ok_or("is not a day of the calendar")?;
        if self.weekday.is_some_and(|weekday| weekday != midnight.parts().weekday) {
            return Err("names a weekday that the day does not have");
        }
        Ok(Date(midnight.0 + self.time_of_day()?))
    }
}

/// The text that is left to read.
#[derive(Clone, Copy)]
struct Reader<'a>(&'a str);

impl Reader<'_> {
    /// Moves on only if `read` succeeds.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut trial = *self;
        read(&mut trial).inspect(|_| *self = trial)
    }

    /// Passes over one or more of these signs. A plain space stands for any space.
    fn skip(&mut self, signs: &[char]) -> Option<()> {
        let rest =
            self.0.trim_start_matches(|sign: char| signs.contains(if sign.is_whitespace() { &' ' } else { &sign }));
        (std::mem::replace(&mut self.0, rest).len() > rest.len()).then_some(())
    }

    fn sign(&mut self, signs: &[char]) -> Option<char> {
        let first = self.0.chars().next().filter(|first| signs.contains(first))?;
        self.0 = &self.0[first.len_utf8()..];
        Some(first)
    }

    /// One of these, in any letter case.
    fn word(&mut self, words: &[&str]) -> Option<usize> {
        let is_next = |word: &&str| self.0.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        words.iter().position(is_next).inspect(|found| self.0 = &self.0[words[*found].len()..])
    }

    /// The position, from 1, of the name that three or more letters begin.
    fn name(&mut self, names: &[&str]) -> Option<u8> {
        let (word, rest) = self.0.split_at(self.0.bytes().take_while(u8::is_ascii_alphabetic).count());
        let fits = |name: &&str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        let position = (word.len() >= 3).then(|| names.iter().position(fits))??;
        self.0 = rest;
        Some(position as u8 + 1)
    }

    /// A whole number with one of these counts of digits, and that count.
    fn number(&mut self, lengths: &[usize]) -> Option<(u32, usize)> {
        let (digits, rest) = self.0.split_at(self.0.bytes().take_while(u8::is_ascii_digit).count());
        let number = lengths.contains(&digits.len()).then(|| digits.parse().ok())??;
        self.0 = rest;
        Some((number, digits.len()))
    }

    fn small(&mut self) -> Option<u8> {
        Some(self.number(&[1, 2])?.0 as u8)
    }

    fn ordinal(&mut self) -> Option<u8> {
        self.small().inspect(|_| _ = self.word(&["st", "nd", "rd", "th"]))
    }

    fn day(&mut self) -> Option<Day> {
        const BESIDE_A_NAME: &[char] = &[' ', '-', '/', '.', ','];
        if let Some((year, _)) = self.number(&[4]) {
            let sign = self.sign(&['-', '/', '.'])?;
            let month = self.small().or_else(|| self.name(&MONTHS))?;
            self.sign(&[sign])?;
            return Some(Day { year, numbers: [self.small()?, month], form: Form::Certain, has_short_year: false });
        }
        let (numbers, form) = if let Some(month) = self.name(&MONTHS) {
            self.skip(BESIDE_A_NAME)?;
            let day = self.ordinal()?;
            self.skip(BESIDE_A_NAME).map(|()| ([day, month], Form::Certain))?
        } else {
            let first = self.ordinal()?;
            match self.attempt(|text| text.skip(BESIDE_A_NAME).and_then(|()| text.name(&MONTHS))) {
                Some(month) => self.skip(BESIDE_A_NAME).map(|()| ([first, month], Form::Certain))?,
                None => self.after_the_first_number(first)?,
            }
        };
        let (year, digits) = self.number(&[2, 4]).filter(|_| !self.0.starts_with(':'))?;
        Some(Day { year, numbers, form, has_short_year: digits == 2 })
    }

    fn after_the_first_number(&mut self, first: u8) -> Option<([u8; 2], Form)> {
        let sign = self.sign(&['-', '/', '.'])?;
        self.skip(&[' ']);
        let second = self.small()?;
        self.sign(&[sign])?;
        self.skip(&[' ']);
        Some(([first, second], if sign == '.' { Form::Dotted } else { Form::Open }))
    }

    fn clock(&mut self, stamp: &mut Stamp) -> Option<()> {
        let hour = self.number(&[1, 2, 3, 4])?.0;
        let sixtieths = |text: &mut Self| Some(text.sign(&[':']).and_then(|_| text.number(&[2]))?.0);
        let minute = self.attempt(sixtieths);
        let second = minute.and_then(|_| self.attempt(sixtieths));
        let fraction = second.and_then(|_| self.attempt(Self::fraction)).unwrap_or(0);
        let half = self.attempt(|text| {
            text.skip(&[' ']);
            text.word(&["am", "pm", "a.m.", "p.m."])
        });
        let (minute, second) = (minute.or(half.map(|_| 0))?, second.unwrap_or(0));
        stamp.is_clock_unsound = minute > 59 || second > 59 || half.is_some() && !(1..=12).contains(&hour);
        let hour = half.map_or(hour, |half| hour % 12 + 12 * (half as u32 % 2));
        stamp.clock = Some(i128::from(hour * 3600 + minute * 60 + second) * SECOND + fraction);
        Some(())
    }

    /// In nanoseconds.
    fn fraction(&mut self) -> Option<i128> {
        self.sign(&['.', ','])?;
        let (number, digits) = self.number(&[1, 2, 3, 4, 5, 6, 7, 8, 9])?;
        Some(i128::from(number) * 10_i128.pow(9 - digits as u32))
    }

    fn offset(&mut self) -> Option<i128> {
        self.skip(&[' ']);
        if self.word(&["z", "utc", "gmt"]).is_some() && self.0.is_empty() {
            return Some(0);
        }
        let sign = if self.sign(&['+', '-', '−'])? == '+' { 1 } else { -1 };
        let (hours, minutes) = match self.number(&[1, 2, 4])? {
            (both, 4) => (both / 100, both % 100),
            (hours, _) => (hours, self.sign(&[':']).map_or(Some((0, 0)), |_| self.number(&[2]))?.0),
        };
        (hours <= 14 && minutes < 60).then(|| sign * (i128::from(hours) * HOUR + i128::from(minutes) * 60 * SECOND))
    }
}
