//! The offset of local time from UTC.

use tz::TimeZone;

/// Within a billion years, the year fits an `i32`.
const LATEST: i64 = 1 << 54;

/// The seconds by which the zone that `TZ` names is ahead at a time. An unknown zone is UTC.
pub(super) fn offset(variable: Option<&str>, time: i64) -> i64 {
    let name = variable.map_or("localtime", |name| name.strip_prefix(':').unwrap_or(name));
    // As in the C library, summer time without dates has those of the United States.
    let zone = TimeZone::from_posix_tz(name)
        .or_else(|_| TimeZone::from_posix_tz(&format!("{name},M3.2.0,M11.1.0")));
    let local =
        zone.as_ref().ok().map(|zone| zone.find_local_time_type(time.clamp(-LATEST, LATEST)));
    local.and_then(Result::ok).map_or(0, |local| local.ut_offset().into())
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUR: i64 = 3600;
    /// 31 March and 27 October 2024, at 01:00 UTC.
    const SPRING: i64 = 1_711_846_800;
    const AUTUMN: i64 = 1_729_990_800;

    #[test]
    fn a_rule_changes_the_offset_at_the_second() {
        let rule = Some("CET-1CEST,M3.5.0,M10.5.0/3");
        let offsets = [SPRING - 1, SPRING, AUTUMN - 1, AUTUMN].map(|time| offset(rule, time));
        assert_eq!(offsets, [HOUR, 2 * HOUR, 2 * HOUR, HOUR]);
    }

    #[test]
    fn a_zone_may_have_no_summer_time_or_no_dates_for_it() {
        assert_eq!(offset(Some("<+0545>-5:45"), i64::MIN), 5 * HOUR + 45 * 60);
        assert_eq!([0, SPRING].map(|time| offset(Some("AAA2BBB"), time)), [-2 * HOUR, -HOUR]);
    }

    #[test]
    fn an_unknown_zone_is_utc() {
        for name in ["", "No/Such_Place", "A1B,M3", "<", "A99999999999999999999"] {
            assert_eq!(offset(Some(name), i64::MAX), 0, "{name}");
        }
    }
}
