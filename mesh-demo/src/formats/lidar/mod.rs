//! Lidar points in LAS and LAZ.

mod guard;
mod laz;

use crate::formats::{Input, ReadError, Result, check_count};
use std::io::Cursor;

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
    let (start, axes) = (raw.offset_to_point_data as usize, header.transforms());
    let mut input = Input { has_z: true, ..Input::default() };
    // Every point format starts with x, y and z as whole numbers.
    let mut push = |record: &[u8]| {
        let whole = |axis: usize| i32::from_le_bytes(record.as_chunks().0[axis]);
        let point = [axes.x.direct(whole(0)), axes.y.direct(whole(1)), axes.z.direct(whole(2))];
        input.push(point).map_err(|message| format!("point {}: {message}", input.points.len()))
    };
    let outcome = if header.point_format().is_compressed {
        laz::decode(&header, &bytes, start, count, push)
    } else {
        let records =
            bytes.get(start..).unwrap_or(&[]).chunks_exact(raw.point_data_record_length.into());
        match records.len() as u64 {
            found if found < count => {
                Err(format!("the file ends after {found} of its {count} points"))
            }
            _ => records.take(count as usize).try_for_each(&mut push),
        }
    };
    outcome.map_err(ReadError::new).map(|()| input)
}
