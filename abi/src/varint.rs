//! Numbers as bytes: seven bits in each, the lowest first, with the eighth set in all but the last.

#[inline]
pub fn write(mut number: u64, bytes: &mut impl Extend<u8>) {
    while number >= 0x80 {
        bytes.extend([number as u8 | 0x80]);
        number >>= 7;
    }
    bytes.extend([number as u8]);
}

/// Some bytes, after their number.
pub fn write_bytes(own: &[u8], bytes: &mut impl Extend<u8>) {
    write(own.len() as u64, bytes);
    bytes.extend(own.iter().copied());
}

pub fn read(bytes: &mut &[u8]) -> Option<u64> {
    let length = bytes.iter().position(|&byte| byte < 0x80)? + 1;
    let own = bytes.split_off(..length)?;
    Some(own.iter().rfold(0, |higher, &byte| higher << 7 | u64::from(byte & 0x7f)))
}

pub fn read_bytes<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = usize::try_from(read(bytes)?).ok()?;
    bytes.split_off(..length)
}
