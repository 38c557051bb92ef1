//! Dates and clock times, and the evidence for whether the day or the month comes first.

use crate::trace::read::error::quoted;
use crate::trace::read::{DateOrder, Reading};
use chrono::{Datelike, NaiveDate, NaiveDateTime, NaiveTime, Timelike, Weekday};

const DAY: i64 = 86_400;
const LONGEST_STAMP: usize = 80;
const ORDERS: [DateOrder; 2] = [DateOrder::DayFirst, DateOrder::MonthFirst];

#[rustfmt::skip]
const CLEAR_DATES: [&str; 12] = [
    "%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y年%m月%d日", "%Y%m%dT",
    "%d %B %Y", "%d-%B-%Y", "%d/%B/%Y", "%d. %B %Y", "%B %d, %Y", "%B %d %Y", "%d-%B-%y",
];
/// Each with the day first, then with the month first. Nobody puts the month first with points.
const UNCLEAR_DATES: [[&str; 2]; 6] = [
    ["%d/%m/%Y", "%m/%d/%Y"],
    ["%d-%m-%Y", "%m-%d-%Y"],
    ["%d.%m.%Y", "%d.%m.%Y"],
    ["%d/%m/%y", "%m/%d/%y"],
    ["%d-%m-%y", "%m-%d-%y"],
    ["%d.%m.%y", "%d.%m.%y"],
];
/// Spellings in which the date cannot be split from the time: all digits, or with the year last.
const WHOLE_STAMPS: [&str; 4] =
    ["%Y%m%d%H%M%S", "%Y%m%d%H%M", "%B %d %H:%M:%S%.f %Y", "%B %d %H:%M:%S%.f %Z %Y"];

/// The day's number with the day first and with the month first, where such a date exists.
type Days = [Option<i32>; 2];

#[derive(Clone, Copy)]
pub struct Stamp {
    pub days: Option<Days>,
    /// Seconds since midnight, in UTC if an offset is given.
    pub clock: Option<f64>,
}

/// A date, a clock time, or one after the other.
pub fn any(cell: &str) -> Option<Stamp> {
    parse(cell, &mut None)
}

/// `last_date` spares most rows the search through the formats.
fn parse(cell: &str, last_date: &mut Option<(String, Days)>) -> Option<Stamp> {
    if cell.len() > LONGEST_STAMP || !cell.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let known = last_date.as_ref().filter(|(text, _)| cell.starts_with(text));
    let known = known.and_then(|(text, days)| Some((*days, after(cell, text.len())?)));
    let (days, rest) = match known {
        Some(known) => known,
        None if cell.get(1..3).is_some_and(|start| start.contains(':')) => {
            return Some(Stamp { days: None, clock: Some(clock(cell)?) });
        }
        None => {
            let text = without_weekday(cell);
            let Some((days, rest)) = date(text) else { return whole_stamp(text) };
            *last_date = Some((cell[..cell.len() - rest.len()].into(), days));
            (days, rest)
        }
    };
    let rest = rest.trim_start_matches([' ', 'T', 't', ',', '_', ':', '@', '-']);
    Some(Stamp { days: Some(days), clock: if rest.is_empty() { None } else { Some(clock(rest)?) } })
}

/// What follows the first `length` bytes, unless they end in the middle of a number.
fn after(text: &str, length: usize) -> Option<&str> {
    let (start, rest) = text.split_at_checked(length)?;
    let is_digit = |c: char| c.is_ascii_digit();
    (!(start.ends_with(is_digit) && rest.starts_with(is_digit))).then_some(rest)
}

fn without_weekday(cell: &str) -> &str {
    match cell.split_once([' ', ',']) {
        Some((word, rest)) if word.parse::<Weekday>().is_ok() => rest.trim_start(),
        _ => cell,
    }
}

fn day_number(date: NaiveDate) -> Option<i32> {
    (1900..2200).contains(&date.year()).then(|| date.num_days_from_ce())
}

fn date(text: &str) -> Option<(Days, &str)> {
    let by = |format: &str| {
        let (date, rest) = NaiveDate::parse_and_remainder(text, format).ok()?;
        Some((day_number(date)?, after(text, text.len() - rest.len())?))
    };
    let clear = CLEAR_DATES.into_iter().find_map(by).map(|(day, rest)| ([Some(day); 2], rest));
    clear.or_else(|| {
        UNCLEAR_DATES.into_iter().find_map(|formats| {
            let [first, second] = formats.map(by);
            Some(([first, second].map(|date| date.map(|date| date.0)), first.or(second)?.1))
        })
    })
}

fn whole_stamp(text: &str) -> Option<Stamp> {
    let formats = match text.len() {
        14 => &WHOLE_STAMPS[..1],
        12 => &WHOLE_STAMPS[1..2],
        _ => &WHOLE_STAMPS[2..],
    };
    let time =
        formats.iter().find_map(|format| NaiveDateTime::parse_from_str(text, format).ok())?;
    Some(Stamp {
        days: Some([Some(day_number(time.date())?); 2]),
        clock: Some(seconds(time.time())),
    })
}

fn seconds(time: NaiveTime) -> f64 {
    f64::from(time.num_seconds_from_midnight()) + f64::from(time.nanosecond()) / 1e9
}

fn clock(text: &str) -> Option<f64> {
    if text.contains(',') {
        return clock(&text.replace(',', "."));
    }
    let formats = ["%H:%M:%S%.f", "%H:%M", "%H%M%S%.fZ"];
    let (time, rest) =
        formats.into_iter().find_map(|format| NaiveTime::parse_and_remainder(text, format).ok())?;
    let (mut seconds, mut zone) = (seconds(time), rest.trim_start());
    if let Some((half, rest)) = zone.split_at_checked(2)
        && let Some(is_late) = is_afternoon(half)
    {
        (seconds, zone) = (seconds % 43_200.0 + if is_late { 43_200.0 } else { 0.0 }, rest);
    }
    Some(seconds - zone_offset(zone.trim_start())?)
}

pub fn is_afternoon(word: &str) -> Option<bool> {
    ["am", "pm"].iter().position(|half| half.eq_ignore_ascii_case(word)).map(|half| half == 1)
}

/// An offset such as +01:00 or UTC-5 in seconds. A zone's name alone counts as 0.
fn zone_offset(zone: &str) -> Option<f64> {
    let Some((name, offset)) = zone.split_once(['+', '-']) else {
        return (!zone.contains(char::is_numeric)).then_some(0.0);
    };
    let offset = offset.split(' ').next()?;
    let compact = || offset.split_at_checked(2).filter(|_| offset.len() == 4);
    let (hours, minutes) = offset.split_once(':').or_else(compact).unwrap_or((offset, "0"));
    let (hours, minutes) = (hours.parse::<u8>().ok()?, minutes.parse::<u8>().ok()?);
    let sign = if zone[name.len()..].starts_with('-') { -1.0 } else { 1.0 };
    (name.chars().all(char::is_alphabetic) && hours < 24 && minutes < 60)
        .then(|| sign * (3600.0 * f64::from(hours) + 60.0 * f64::from(minutes)))
}

/// Reads one column as seconds, and settles the order at the first date that allows only one.
#[derive(Default)]
pub struct Stamps {
    /// An index into [`ORDERS`].
    order: usize,
    is_settled: bool,
    is_stale: bool,
    /// Whether any date depended on the order.
    order_matters: bool,
    doubt: Option<(usize, String)>,
    /// The first and last day under each order, while both are possible.
    spans: [Option<(i32, i32)>; 2],
    last_date: Option<(String, Days)>,
    first_day: Option<i32>,
    last_time: Option<f64>,
}

impl Stamps {
    pub fn new(chosen: Option<DateOrder>) -> Self {
        let order = usize::from(chosen == Some(DateOrder::MonthFirst));
        Self { order, is_settled: chosen.is_some(), ..Self::default() }
    }

    /// Seconds since the start of the first row's day.
    pub fn read(&mut self, cell: &str, line: usize) -> Option<f64> {
        let Stamp { days, clock } = parse(cell, &mut self.last_date)?;
        let Some(days) = days else {
            // Without a date, the nearest such time is meant, so that midnight is crossed.
            let (clock, day) = (clock?, DAY as f64);
            let days = self.last_time.map_or(0.0, |last| ((last - clock) / day).round());
            return Some(*self.last_time.insert(clock + days * day));
        };
        self.order_matters |= days[0] != days[1];
        if !self.is_settled {
            self.weigh(days, cell, line);
        }
        let day = days[self.order]?;
        let elapsed = i64::from(day - *self.first_day.get_or_insert(day)) * DAY;
        Some(elapsed as f64 + clock.unwrap_or(0.0))
    }

    fn weigh(&mut self, days: Days, cell: &str, line: usize) {
        if let [Some(first), Some(second)] = days {
            for (span, day) in self.spans.iter_mut().zip([first, second]) {
                *span = Some(span.map_or((day, day), |(low, high)| (low.min(day), high.max(day))));
            }
            if first != second {
                self.doubt.get_or_insert_with(|| (line, cell.into()));
            }
        } else {
            let order = usize::from(days[0].is_none());
            self.is_stale = self.doubt.take().is_some() && order != self.order;
            (self.order, self.is_settled) = (order, true);
        }
    }

    /// Settles any doubt and notes it. Returns whether the column must be read again.
    pub fn conclude(&mut self, reading: &mut Reading) -> bool {
        if let Some((line, cell)) = self.doubt.take() {
            let [day_first, month_first] =
                self.spans.map(|span| span.map(|(low, high)| high - low));
            self.is_stale = month_first < day_first;
            self.order = usize::from(self.is_stale);
            let (cell, first) = (quoted(&cell), ["day", "month"][self.order]);
            let why = match day_first == month_first {
                true => "",
                false => ", which keeps the rows closer together",
            };
            reading.note(format!("Dates like {cell} (line {line}) were read {first} first{why}."));
        }
        reading.understood.date_order = self.order_matters.then_some(ORDERS[self.order]);
        (self.is_settled, self.first_day, self.last_time) = (true, None, None);
        self.is_stale
    }
}
