//! Checks the layout of compressed points. The decoder trusts it: it allocates whatever a size
//! field claims, and indexes by the chunk table.

use laz::laszip::ChunkTable;
use laz::{LazItem, LazItemType, LazVlr};

/// The decoder keeps about 12 KiB of statistics for each.
const MAX_EXTRA_BYTES: u16 = 4096;

const UNCHUNKED: u16 = 1;
const CHUNKED: u16 = 2;
const LAYERED: u16 = 3;

/// `start` is where the points begin in the file.
pub fn check(header: &las::Header, file: &[u8], start: usize) -> Result<(), String> {
    let format = header.point_format();
    if format.extra_bytes > MAX_EXTRA_BYTES {
        let extra = format.extra_bytes;
        return Err(format!(
            "{extra} extra bytes a point are more than the limit of {MAX_EXTRA_BYTES}"
        ));
    }
    let mismatch = "the LASzip record is missing, or does not match the point format";
    let (layout, compressor) = layout(header).ok_or(mismatch)?;
    match (compressor, format.is_extended) {
        (UNCHUNKED, false) if !layout.uses_variable_size_chunks() => return Ok(()),
        (CHUNKED, false) | (LAYERED, true) => {}
        _ => return Err(mismatch.into()),
    }
    let count = header.number_of_points();
    let cut_short = || format!("the file is cut short: its header claims {count} points");
    let table = chunk_table(&layout, file, start).ok_or_else(cut_short)?;
    let (mut rest, mut left) = (&file[start + 8..], count);
    for (chunk, entry) in table.as_ref().iter().enumerate() {
        if left == 0 {
            break;
        }
        let damaged = || format!("compressed chunk {chunk} is damaged");
        if entry.point_count == 0 {
            return Err(damaged());
        }
        if compressor == LAYERED {
            rest = after_layered_chunk(&layout, rest).ok_or_else(damaged)?;
        }
        left = left.saturating_sub(entry.point_count);
    }
    if left == 0 { Ok(()) } else { Err(cut_short()) }
}

/// The LASzip record and its kind of compressor, if it lists the fields of the point format.
fn layout(header: &las::Header) -> Option<(LazVlr, u16)> {
    let mut as_written = header.clone();
    as_written.add_laz_vlr().ok()?;
    let expected = LazVlr::try_from(as_written.vlrs().last()?).ok()?;
    let record = header.vlrs().iter().find(|record| las::laz::is_laszip_vlr(record))?;
    let layout = LazVlr::try_from(record).ok()?;
    let field = |item: &LazItem| (item.item_type(), item.size());
    let matches = layout.items().iter().map(field).eq(expected.items().iter().map(field));
    matches.then_some((layout, u16::from_le_bytes(*record.data.first_chunk()?)))
}

fn chunk_table(layout: &LazVlr, file: &[u8], start: usize) -> Option<ChunkTable> {
    // A streaming writer leaves −1 for the table's offset, and puts it at the very end.
    let offsets = [file.get(start..)?.first_chunk()?, file.last_chunk()?];
    let offset = offsets
        .map(|&bytes| i64::from_le_bytes(bytes))
        .into_iter()
        .find(|&at| at > start as i64)?;
    let &[.., a, b, c, d] = file.get(usize::try_from(offset).ok()?..)?.first_chunk::<8>()?;
    // Each chunk starts with one point that is not compressed.
    if u64::from(u32::from_le_bytes([a, b, c, d])) > file.len() as u64 / layout.items_size() {
        return None;
    }
    let mut cursor = std::io::Cursor::new(file);
    cursor.set_position(start as u64);
    ChunkTable::read_from(cursor, layout).ok()
}

/// A layered chunk is its first point, its number of points, the size of each layer, and the layers.
fn after_layered_chunk<'a>(layout: &LazVlr, chunk: &'a [u8]) -> Option<&'a [u8]> {
    let layers = |item: &LazItem| match item.item_type() {
        LazItemType::Point14 => 9,
        LazItemType::RGBNIR14 => 2,
        LazItemType::Byte14(count) => count.into(),
        _ => 1,
    };
    let layers: usize = layout.items().iter().map(layers).sum();
    let (sizes, rest) =
        chunk.get(layout.items_size() as usize + 4..)?.split_at_checked(4 * layers)?;
    sizes
        .as_chunks()
        .0
        .iter()
        .try_fold(rest, |rest, &size| rest.get(u32::from_le_bytes(size) as usize..))
}
