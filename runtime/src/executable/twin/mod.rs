//! The twin of an executable: the same program with places, as data at the end of its file.
//!
//! Nothing here runs, and nothing is read, until a goal has gone wrong or a flag asks for places.
//! An [image](curry_abi::image) is trusted as generated code is.

mod evaluate;
mod load;
mod operations;

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::sync::OnceLock;

use curry_abi::image::MAGIC;
use curry_abi::varint;

pub use operations::admit_extras;

use crate::eval::Program;

/// The first image counts calls. A small program has a second one, which does not and is optimised.
pub(super) fn program(counts: bool) -> Option<&'static Program> {
    static APPENDIX: OnceLock<Option<Vec<u8>>> = OnceLock::new();
    static LOADED: [OnceLock<Option<&'static Program>>; 2] = [const { OnceLock::new() }; 2];
    *LOADED[usize::from(counts)].get_or_init(|| {
        let mut rest = APPENDIX.get_or_init(appendix).as_deref()?;
        let mut images = std::iter::from_fn(|| varint::read_bytes(&mut rest));
        load::program(if counts { images.next()? } else { images.last()? })
    })
}

fn appendix() -> Option<Vec<u8>> {
    // The file at its path may have been replaced since it was started.
    let own = File::open("/proc/self/exe").or_else(|_| File::open(std::env::current_exe()?));
    let (mut file, mut length, mut magic) = (own.ok()?, [0; 8], [0; MAGIC.len()]);
    let end = file.seek(SeekFrom::End(-((length.len() + magic.len()) as i64))).ok()?;
    file.read_exact(&mut length).and_then(|()| file.read_exact(&mut magic)).ok()?;
    let length = Some(u64::from_le_bytes(length)).filter(|_| magic == MAGIC)?;
    file.seek(SeekFrom::Start(end.checked_sub(length)?)).ok()?;
    let mut bytes = Vec::new();
    file.take(length).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}
