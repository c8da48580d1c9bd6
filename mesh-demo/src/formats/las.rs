//! Lidar points in LAS and LAZ.

use super::{Input, ReadError, Result, check_count};
use std::io::Cursor;

/// Points are read this many bytes at a time, so that memory follows the data and not the header.
const BATCH_BYTES: u64 = 1 << 20;

pub fn read(mut bytes: Vec<u8>) -> Result<Input> {
    let unreadable =
        |error: las::Error| ReadError::new(format!("bad or truncated LAS file: {error}"));
    let raw = las::raw::Header::read_from(&bytes[..]).map_err(unreadable)?;
    let count = raw
        .large_file
        .map_or(0, |large| large.number_of_point_records)
        .max(raw.number_of_point_records.into());
    check_count(count).map_err(ReadError::new)?;
    check_claims(&raw, count, &bytes)?;
    // The extended records hold no points, and the parser allocates whatever length they claim.
    if raw.evlr.is_some() {
        bytes[235..247].fill(0);
    }
    let mut reader = las::Reader::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut input = Input { has_z: true, ..Input::default() };
    while (input.points.len() as u64) < count {
        let batch = reader
            .read_points(BATCH_BYTES / u64::from(raw.point_data_record_length.max(1)))
            .map_err(unreadable)?;
        if batch.is_empty() {
            return Err(ReadError::new(format!(
                "the file ends after {} of its {count} points",
                input.points.len()
            )));
        }
        for ((x, y), z) in batch.x().zip(batch.y()).zip(batch.z()) {
            input.push([x, y, z]).map_err(|message| {
                ReadError::new(format!("point {}: {message}", input.points.len()))
            })?;
        }
    }
    Ok(input)
}

/// The points, or the table of compressed chunks, must fit in the file.
fn check_claims(header: &las::raw::Header, count: u64, bytes: &[u8]) -> Result<()> {
    let data = bytes.get(header.offset_to_point_data as usize..).unwrap_or(&[]);
    let fits = if header.point_data_record_format & 0xc0 == 0 {
        count * u64::from(header.point_data_record_length) <= data.len() as u64
    } else {
        // A streaming writer leaves −1 for the table's offset, and puts it at the very end.
        let offset =
            data.first_chunk().filter(|&&offset| offset != [0xff; 8]).or(bytes.last_chunk());
        let table = offset.and_then(|&offset| {
            bytes.get(u64::from_le_bytes(offset) as usize..)?.first_chunk::<8>()
        });
        table.is_some_and(|&[.., a, b, c, d]| {
            u32::from_le_bytes([a, b, c, d]) as usize <= data.len()
        })
    };
    if fits {
        Ok(())
    } else {
        Err(ReadError::new(format!("the file is cut short: its header claims {count} points")))
    }
}
