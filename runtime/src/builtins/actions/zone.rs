//! The offset of local time from UTC.
//!
//! A zone is a file in the format TZif, which lists past changes and ends with a rule for later
//! ones, or such a rule alone, like `CET-1CEST,M3.5.0,M10.5.0/3`.

use std::path::Path;

const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;

/// The seconds by which the zone that `TZ` names is ahead at a time. An unknown zone is UTC.
pub(super) fn offset(variable: Option<&str>, time: i64) -> i64 {
    // Within a billion years, no arithmetic below overflows.
    let time = time.clamp(-(1 << 55), 1 << 55);
    let name = variable.map_or("/etc/localtime", |name| name.strip_prefix(':').unwrap_or(name));
    let file = std::fs::read(Path::new("/usr/share/zoneinfo").join(name));
    file.map_or_else(|_| by_rule(name, time), |bytes| by_file(&bytes, time)).unwrap_or(0)
}

fn by_file(mut bytes: &[u8], time: i64) -> Option<i64> {
    let is_wide = *bytes.strip_prefix(b"TZif")?.first()? != 0;
    let mut block = Block::read(&mut bytes, 4)?;
    if is_wide {
        block = Block::read(&mut bytes, 8)?;
    }
    let past = block.changes.iter().take_while(|&&(change, _)| change <= time).count();
    if past == block.changes.len()
        && let Some(offset) = str::from_utf8(bytes).ok().and_then(|rule| by_rule(rule.trim(), time))
    {
        return Some(offset);
    }
    block.offsets.get(block.changes[..past].last().map_or(0, |&(_, kind)| kind.into())).copied()
}

struct Block {
    /// Each time of a change, with the index of the offset that holds from then on.
    changes: Vec<(i64, u8)>,
    offsets: Vec<i64>,
}

impl Block {
    /// Reads a header and its data, in which a time has `width` bytes.
    fn read(bytes: &mut &[u8], width: usize) -> Option<Self> {
        let header = bytes.split_off(..44)?;
        let count = |index: usize| {
            u16::try_from(signed(&header[20 + 4 * index..][..4])).ok().map(usize::from)
        };
        let times = bytes.split_off(..count(3)? * width)?.chunks(width).map(signed);
        let kinds = bytes.split_off(..count(3)?)?.iter().copied();
        let offsets =
            bytes.split_off(..count(4)? * 6)?.chunks(6).map(|kind| signed(&kind[..4])).collect();
        // Abbreviations, leap seconds and two kinds of indicators.
        bytes.split_off(..count(5)? + count(2)? * (width + 4) + count(1)? + count(0)?)?;
        Some(Self { changes: times.zip(kinds).collect(), offsets })
    }
}

fn signed(big_endian: &[u8]) -> i64 {
    let sign = if big_endian[0] < 0x80 { 0 } else { -1 };
    big_endian.iter().fold(sign, |number, &byte| number << 8 | i64::from(byte))
}

fn by_rule(rule: &str, time: i64) -> Option<i64> {
    let mut parts = rule.split(',');
    let (standard, rest) = split_clock(after_name(parts.next()?)?);
    // A rule counts westwards.
    let winter = -clock(standard)?;
    let Some(daylight) = after_name(rest) else { return Some(winter) };
    let summer = if daylight.is_empty() { winter + HOUR } else { -clock(daylight)? };
    let rules = [
        (parts.next().unwrap_or("M3.2.0"), winter, summer),
        (parts.next().unwrap_or("M11.1.0"), summer, winter),
    ];

    let about = 1970 + time.div_euclid(DAY * 146_097 / 400);
    let mut changes = Vec::new();
    for year in about - 2..=about + 1 {
        for (rule, before, after) in rules {
            changes.push((moment(rule, year)? - before, after));
        }
    }
    let latest =
        changes.into_iter().filter(|&(change, _)| change <= time).max_by_key(|&(change, _)| change);
    latest.map(|(_, offset)| offset)
}

/// What follows a zone's name, like `CET` or `<+03>`.
fn after_name(text: &str) -> Option<&str> {
    match text.strip_prefix('<') {
        Some(quoted) => Some(quoted.split_once('>')?.1),
        None => Some(text.trim_start_matches(char::is_alphabetic))
            .filter(|rest| rest.len() < text.len()),
    }
}

fn split_clock(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| c == '<' || c.is_alphabetic()).unwrap_or(text.len()))
}

/// The seconds of `[+-]hours[:minutes[:seconds]]`.
fn clock(text: &str) -> Option<i64> {
    let parts = text.trim_start_matches(['+', '-']).split(':').zip([HOUR, 60, 1]);
    let seconds: i64 = parts.map(|(part, unit)| Some(number(part)? * unit)).sum::<Option<_>>()?;
    Some(if text.starts_with('-') { -seconds } else { seconds })
}

fn number(text: &str) -> Option<i64> {
    text.parse::<u16>().ok().map(i64::from)
}

/// When a change takes place in a year, in seconds of the local clock.
fn moment(rule: &str, year: i64) -> Option<i64> {
    let (date, time) = rule.split_once('/').unwrap_or((rule, "2"));
    let day = if let Some(date) = date.strip_prefix('M') {
        let mut parts = date.split('.').map(number);
        let (month, week, weekday) = (parts.next()??, parts.next()??, parts.next()??);
        let first = first_of(year, month);
        // 1 January 1970 was a Thursday, and week 5 means the last.
        let day = first + (weekday - first - 4).rem_euclid(7) + 7 * (week - 1);
        if day < first_of(year, month + 1) { day } else { day - 7 }
    } else if let Some(date) = date.strip_prefix('J') {
        // Counted from 1, and without 29 February.
        match number(date)? {
            day @ ..60 => first_of(year, 1) + day - 1,
            day => first_of(year, 3) + day - 60,
        }
    } else {
        first_of(year, 1) + number(date)?
    };
    Some(day * DAY + clock(time)?)
}

/// The days from 1 January 1970 to the first of a month. Years count from March, so that a leap day
/// comes last.
fn first_of(year: i64, month: i64) -> i64 {
    let months = 12 * year + month - 3;
    let (years, months) = (months.div_euclid(12), months.rem_euclid(12));
    let leap_days = years.div_euclid(4) - years.div_euclid(100) + years.div_euclid(400);
    365 * years + leap_days + (153 * months + 2) / 5 - 719_468
}

#[cfg(test)]
mod tests {
    use super::*;

    const CENTRAL_EUROPE: &str = "CET-1CEST,M3.5.0,M10.5.0/3";
    /// 31 March and 27 October 2024, at 01:00 UTC.
    const SPRING: i64 = 1_711_846_800;
    const AUTUMN: i64 = 1_729_990_800;

    #[test]
    fn a_rule_changes_the_offset_at_the_second() {
        let offsets =
            [SPRING - 1, SPRING, AUTUMN - 1, AUTUMN].map(|time| by_rule(CENTRAL_EUROPE, time));
        assert_eq!(offsets, [HOUR, 2 * HOUR, 2 * HOUR, HOUR].map(Some));
    }

    #[test]
    fn a_southern_summer_spans_the_new_year() {
        let rule = "AEST-10AEDT,M10.1.0,M4.1.0/3";
        assert_eq!(
            [0, 180 * DAY].map(|time| by_rule(rule, time)),
            [Some(11 * HOUR), Some(10 * HOUR)]
        );
    }

    #[test]
    fn a_zone_may_have_no_summer_time() {
        assert_eq!(by_rule("<+0545>-5:45", SPRING), Some(5 * HOUR + 45 * 60));
        assert_eq!(by_rule("HST10", SPRING), Some(-10 * HOUR));
    }

    #[test]
    fn an_unknown_zone_is_utc() {
        for name in ["", "No/Such_Place", "A1B,M3", "<", "A99999999999999999999"] {
            assert_eq!(offset(Some(name), i64::MAX), 0, "{name}");
        }
    }

    #[test]
    fn a_file_lists_the_early_changes_and_has_a_rule_for_the_rest() {
        let header = |changes: u32, kinds: u32| {
            let counts = [0, 0, 0, changes, kinds, 0].map(u32::to_be_bytes);
            [b"TZif2".as_slice(), &[0; 15], counts.as_flattened()].concat()
        };
        let kind = |offset: i32| [offset.to_be_bytes().as_slice(), &[0, 0]].concat();
        let changes = [(-500_i64).to_be_bytes(), 1000_i64.to_be_bytes()].concat();
        let rule = format!("\n{CENTRAL_EUROPE}\n").into_bytes();
        let file =
            [header(0, 0), header(2, 2), changes, vec![1, 0], kind(-60), kind(1800), rule].concat();

        let offsets = [-501, -500, 999, SPRING].map(|time| by_file(&file, time));
        assert_eq!(offsets, [-60, 1800, 1800, 2 * HOUR].map(Some));
        assert!((0..88).all(|length| by_file(&file[..length], 0).is_none()));
    }
}
