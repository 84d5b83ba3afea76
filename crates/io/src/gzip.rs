//! Unpacks gzip, within limits.

use std::io::{self, Read, Write};
use std::path::Path;

use flate2::bufread::GzDecoder;

use crate::input::SizeLimit;
use crate::{Cause, Error, Place, Result, limits};

/// The two bytes that mark gzip, and its only method of compression.
const MAGIC: [u8; 3] = [0x1F, 0x8B, 8];

pub(crate) fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC)
}

pub(crate) fn unpack(file: &Path, packed: &[u8], limit: SizeLimit) -> Result<Vec<u8>> {
    let plausible = limits::GZIP_FREE_BYTES.max(limits::GZIP_RATIO * packed.len() as u64);
    // The size that the file states may be false, so a first pass measures it and keeps nothing.
    let size = copy(file, packed, plausible.min(limit.bytes) + 1, &mut io::sink())?;
    if size > limit.bytes {
        let message = format!("unpacked, {}", limit.message);
        return Err(Error::new(Cause::TooLarge, file, Place::File, message));
    } else if size > plausible {
        let message = format!(
            "the file unpacks to more than the limit of {} times its size; if that is right, \
             unpack it with gunzip first",
            limits::GZIP_RATIO
        );
        return Err(Error::new(Cause::TooLarge, file, Place::File, message));
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize).map_err(|e| Error::from_io(file, "read", &e.into()))?;
    copy(file, packed, size, &mut bytes)?;
    Ok(bytes)
}

/// Unpacks at most `most` bytes, and counts them. Joined files have several members.
fn copy(file: &Path, packed: &[u8], most: u64, sink: &mut impl Write) -> Result<u64> {
    let (mut rest, mut size) = (packed, 0);
    let fail = |rest: &[u8], cause: &str| {
        Error::new(Cause::Invalid, file, Place::Byte(packed.len() - rest.len()), cause)
    };
    while size < most && is_packed(rest) {
        let copied = io::copy(&mut GzDecoder::new(&mut rest).take(most - size), sink);
        size += copied.map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => fail(rest, "the gzip data ends here: it is cut short"),
            _ => fail(rest, &format!("the gzip data is damaged: {error}")),
        })?;
    }
    if size < most && !crate::text::is_padding(rest) {
        return Err(fail(rest, "other data follows the end of the gzip data"));
    }
    Ok(size)
}
