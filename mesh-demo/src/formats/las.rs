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
    // The extended records hold no points, and the parser allocates whatever length they claim.
    if raw.evlr.is_some() {
        bytes[235..247].fill(0);
    }
    let header = las::Header::new(Cursor::new(&bytes)).map_err(unreadable)?;
    let (start, record): (u64, u64) =
        (raw.offset_to_point_data.into(), raw.point_data_record_length.into());
    if header.point_format().is_compressed {
        super::laz::check(&header, &bytes, start as usize).map_err(ReadError::new)?;
    } else if start + count * record > bytes.len() as u64 {
        return Err(ReadError::new(format!(
            "the file is cut short: its header claims {count} points"
        )));
    }
    let mut reader = las::Reader::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut input = Input { has_z: true, ..Input::default() };
    while (input.points.len() as u64) < count {
        let batch = reader.read_points(BATCH_BYTES / record).map_err(unreadable)?;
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
