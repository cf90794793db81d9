//! A timetable from a generated crate, for data that is read when the program runs.
//!
//! In this package's folder: `curryc build Timetable.curry && cargo run -- conference.txt`

use std::collections::HashSet;
use std::error::Error;
use std::time::Duration;

use timetable::{Booking, Room, Talk, timetable};

fn main() -> Result<(), Box<dyn Error>> {
    let file = std::env::args().nth(1).ok_or("name the file with the rooms and the talks")?;
    let (mut rooms, mut talks, mut away) = (Vec::new(), Vec::new(), HashSet::new());
    for line in std::fs::read_to_string(file)?.lines().filter(|line| !line.trim().is_empty()) {
        match line.split(',').map(str::trim).collect::<Vec<_>>()[..] {
            ["room", name, seats] => rooms.push(Room { name: name.into(), seats: seats.parse()? }),
            ["talk", title, speaker, audience] => {
                talks.push(Talk {
                    title: title.into(),
                    speaker: speaker.into(),
                    audience: audience.parse()?,
                });
            }
            ["away", speaker, slot] => _ = away.insert((speaker.to_owned(), slot.parse()?)),
            _ => return Err(format!("`{line}` is no room, talk or absence").into()),
        }
    }
    for slots in 1..=(talks.len() + away.len()) as i64 {
        let away = away.clone();
        let available = move |speaker, slot| !away.contains(&(speaker, slot));
        let search = timetable(available, slots, rooms.clone(), talks.clone());
        if let Some(bookings) = search.timeout(Duration::from_secs(10)).next() {
            let mut bookings = bookings?;
            bookings.sort_by_key(|booking| (booking.slot, -booking.room.seats));
            for Booking { slot, room, talk } in bookings {
                println!("{slot}  {:<8}{} ({})", room.name, talk.title, talk.speaker);
            }
            return Ok(());
        }
    }
    Err("some talk fits no room".into())
}
