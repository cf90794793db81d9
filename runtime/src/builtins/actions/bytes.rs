//! Actions that read and write bytes through a handle.

use super::handles::{self, reading};
use super::input::Input;
use super::{Outcome, World, refusal};

pub(super) fn read_byte(world: &mut World, handle: i64) -> Outcome<i64> {
    reading(world, handle, Input::byte).map(i64::from)
}

/// Reads to the end, and closes the handle.
pub(super) fn read_bytes(world: &mut World, handle: i64) -> Outcome<Vec<i64>> {
    let bytes = reading(world, handle, Input::remaining_bytes)?;
    handles::close(world, handle)?;
    Ok(bytes.into_iter().map(i64::from).collect())
}

pub(super) fn write_byte(world: &mut World, (handle, number): (i64, i64)) -> Outcome<()> {
    let byte = u8::try_from(number)
        .map_err(|_| refusal("write", &number.to_string(), "a byte is a number from 0 to 255"))?;
    world.handles.write(handle, &[byte])
}
