//! Compressed lidar points. The decoder trusts its input: it allocates whatever a size field claims, so
//! the layout is checked first. It also indexes and recurses by what it decodes, so damaged points can
//! make it panic or overflow its stack. The command therefore runs it in a child process.

use super::PREFIX;
use laz::laszip::{ChunkTable, ChunkTableEntry};
use laz::{DecompressionSelection, LasZipDecompressor, LazItem, LazItemType, LazVlr};
use std::io::Cursor;

/// The decoder keeps about 12 KiB of statistics for each.
const MAX_EXTRA_BYTES: u16 = 4096;

const UNCHUNKED: u16 = 1;
const CHUNKED: u16 = 2;
const LAYERED: u16 = 3;

struct Chunk {
    points: u64,
    /// The oldest files do not say.
    end: Option<u64>,
}

/// The start of each record. The points begin at `start`.
pub fn decode(
    header: &las::Header,
    file: &[u8],
    start: usize,
    count: u64,
) -> Result<Vec<u8>, String> {
    let (layout, chunks) = chunks(header, file, start, count)?;
    let (mut record, mut records) = (vec![0; layout.items_size() as usize], Vec::new());
    let wanted = DecompressionSelection::xy_returns_channel().decompress_z().decompress_flags();
    let mut decoder = LasZipDecompressor::selective(from(file, start), layout, wanted)
        .map_err(|error| format!("the compressed points cannot be read: {error}"))?;
    for chunk in chunks {
        let done = records.len() / PREFIX;
        let damaged = || format!("the compressed points after the first {done} are damaged");
        for _ in 0..chunk.points {
            decoder.decompress_one(&mut record).map_err(|_| damaged())?;
            records.extend(&record[..PREFIX]);
        }
        // There is no checksum, but a decoder that went astray hardly ever stops at this byte.
        if chunk.end.is_some_and(|end| end != decoder.get().position()) {
            return Err(damaged());
        }
    }
    Ok(records)
}

fn from(file: &[u8], start: usize) -> Cursor<&[u8]> {
    let mut cursor = Cursor::new(file);
    cursor.set_position(start as u64);
    cursor
}

/// The chunks that hold the points, if they fit the file.
fn chunks(
    header: &las::Header,
    file: &[u8],
    start: usize,
    count: u64,
) -> Result<(LazVlr, Vec<Chunk>), String> {
    let &las::point::Format { extra_bytes, is_extended, .. } = header.point_format();
    if extra_bytes > MAX_EXTRA_BYTES {
        return Err(format!(
            "{extra_bytes} extra bytes a point are more than the limit of {MAX_EXTRA_BYTES}"
        ));
    }
    let mismatch = "the LASzip record is missing, or does not match the point format";
    let (layout, compressor) = layout(header).ok_or(mismatch)?;
    match (compressor, is_extended) {
        (UNCHUNKED, false) => return Ok((layout, vec![Chunk { points: count, end: None }])),
        (CHUNKED, false) | (LAYERED, true) => {}
        _ => return Err(mismatch.into()),
    }
    let cut_short = || format!("the file is cut short: its header claims {count} points");
    let table = chunk_table(&layout, file, start).ok_or_else(cut_short)?;
    let (mut entries, mut chunks) = (table.as_ref().iter(), Vec::new());
    let (mut rest, mut left) = (&file[start + 8..], count);
    while left > 0 {
        let &ChunkTableEntry { point_count, byte_count } = entries.next().ok_or_else(cut_short)?;
        let bytes = usize::try_from(byte_count).ok().and_then(|len| rest.split_off(..len));
        let fits = |bytes| compressor != LAYERED || after_layers(&layout, bytes) == Some(&[]);
        if point_count == 0 || !bytes.is_some_and(fits) {
            return Err(format!("compressed chunk {} is damaged", chunks.len()));
        }
        let points = point_count.min(left);
        chunks.push(Chunk { points, end: Some((file.len() - rest.len()) as u64) });
        left -= points;
    }
    Ok((layout, chunks))
}

/// The LASzip record and its kind of compressor, if it lists the fields of the point format.
fn layout(header: &las::Header) -> Option<(LazVlr, u16)> {
    let mut as_written = header.clone();
    as_written.add_laz_vlr().ok()?;
    let expected = LazVlr::try_from(as_written.vlrs().last()?).ok()?;
    let record = header.vlrs().iter().find(|record| las::laz::is_laszip_vlr(record))?;
    let (mut record, compressor) =
        (record.clone(), u16::from_le_bytes(*record.data.first_chunk()?));
    // Files without chunks have 0 or −1 as the chunk size, which the decoder takes for sizes that vary.
    if compressor == UNCHUNKED {
        record.data.get_mut(12..16)?.copy_from_slice(&1u32.to_le_bytes());
    }
    let layout = LazVlr::try_from(&record).ok()?;
    let field = |item: &LazItem| (item.item_type(), item.size());
    let matches = layout.items().iter().map(field).eq(expected.items().iter().map(field));
    matches.then_some((layout, compressor))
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
    ChunkTable::read_from(from(file, start), layout).ok()
}

/// A layered chunk is its first point, its number of points, the size of each layer, and the layers.
fn after_layers<'a>(layout: &LazVlr, chunk: &'a [u8]) -> Option<&'a [u8]> {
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
