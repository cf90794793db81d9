//! Digests of contents, as keys and checksums.
//!
//! They guard against accidents only. Other users are kept out by the cache's permissions.
//! Checkpoints hold the digests of sources, so the function must not change.

use std::fmt;

use twox_hash::XxHash3_128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digest(u128);

impl Digest {
    /// Where one part ends and the next begins counts, too.
    pub fn of(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let digests: Vec<u8> = parts
            .into_iter()
            .flat_map(|part| XxHash3_128::oneshot(part.as_ref()).to_le_bytes())
            .collect();
        Self(XxHash3_128::oneshot(&digests))
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

impl From<Digest> for u128 {
    fn from(digest: Digest) -> Self {
        digest.0
    }
}

impl From<u128> for Digest {
    fn from(bits: u128) -> Self {
        Self(bits)
    }
}
