//! Lidar points in LAS and LAZ.

mod laz;

use crate::formats::{Input, ReadError, Result, check_count};
use std::io::Cursor;

/// Every point format starts with x, y and z as whole numbers, and has its class flags in byte 15.
const PREFIX: usize = 16;

/// [`decompress`], or a way to run it elsewhere.
pub type Decompress = fn(&[u8]) -> std::result::Result<Vec<u8>, String>;

/// The start of each record of a LAZ file that [`read`] has accepted so far. It may panic, or overflow
/// the stack, if the compressed points are damaged.
pub fn decompress(file: &[u8]) -> std::result::Result<Vec<u8>, String> {
    let raw = las::raw::Header::read_from(file).map_err(unreadable)?;
    let header = las::Header::new(Cursor::new(file)).map_err(unreadable)?;
    let count = raw.large_file.map_or(0, |large| large.number_of_point_records);
    laz::decode(
        &header,
        file,
        raw.offset_to_point_data as usize,
        count.max(raw.number_of_point_records.into()),
    )
}

fn unreadable(error: las::Error) -> String {
    format!("bad or truncated LAS file: {error}")
}

pub fn read(mut bytes: Vec<u8>, decompress: Decompress) -> Result<Input> {
    let unreadable = |error| ReadError::new(unreadable(error));
    let raw = las::raw::Header::read_from(&bytes[..]).map_err(unreadable)?;
    let legacy = u64::from(raw.number_of_point_records);
    let large = raw.large_file.map_or(legacy, |large| large.number_of_point_records);
    let count = large.max(legacy);
    // A legacy count of zero is how version 1.4 leaves it out.
    let disagreement = (legacy != 0 && legacy != large).then(|| {
        format!("the header's point counts disagree: the legacy one is {legacy}, and that of LAS 1.4 is {large}")
    });
    let refuse = |message: String| {
        ReadError::new(
            disagreement.as_ref().map_or(message.clone(), |cause| format!("{message}; {cause}")),
        )
    };
    check_count(count).map_err(refuse)?;
    // The extended records hold no points, and the parser allocates whatever length they claim.
    if raw.evlr.is_some() {
        bytes[235..247].fill(0);
    }
    let header = las::Header::new(Cursor::new(&bytes)).map_err(unreadable)?;
    let (start, axes) = (raw.offset_to_point_data as usize, header.transforms());
    let mut input = Input { has_z: true, ..Input::default() };
    let withheld_bit = match (raw.version.major, raw.version.minor) {
        (1, 0) => 0,
        _ if header.point_format().is_extended => 1 << 2,
        _ => 1 << 7,
    };
    let mut push = |record: &[u8]| {
        let whole = |axis: usize| i32::from_le_bytes(record.as_chunks().0[axis]);
        let point = [axes.x.direct(whole(0)), axes.y.direct(whole(1)), axes.z.direct(whole(2))];
        let place = input.points.len() + input.withheld.len();
        input.push(point).map_err(|message| format!("point {place}: {message}"))?;
        if record[15] & withheld_bit != 0 {
            input.withheld.extend(input.points.pop().map(|point| (place as u32, point)));
        }
        Ok(())
    };
    let outcome = if header.point_format().is_compressed {
        decompress(&bytes).and_then(|records| records.chunks_exact(PREFIX).try_for_each(push))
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
    outcome.map_err(refuse)?;
    input.notes.extend(disagreement.map(|cause| format!("{cause}; took the larger")));
    if !input.withheld.is_empty() {
        input
            .notes
            .push(format!("left {} withheld point(s) out of the mesh", input.withheld.len()));
    }
    Ok(input)
}
