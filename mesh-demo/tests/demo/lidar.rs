use agreement::lidar::{self, file, read};

const POINTS: [[f64; 3]; 3] = [[0.0, 0.0, 1.0], [5.0, 0.0, 2.0], [0.0, 7.0, 3.0]];

pub fn start_of_points(file: &[u8]) -> usize {
    las::raw::Header::read_from(file).unwrap().offset_to_point_data as usize
}

#[test]
fn every_point_format_is_read_and_damage_is_survived() {
    (0..oracle::cases(3000)).for_each(|seed| lidar::random(&mut oracle::rng(seed)));
}

#[test]
fn sizes_that_the_decoder_would_trust_are_checked() {
    let whole = file(6, 0, true, &POINTS);
    let start = start_of_points(&whole);
    let table = u64::from_le_bytes(whole[start..][..8].try_into().unwrap()) as usize;
    // The LASzip record ends with the number of fields, and the type, size and version of each.
    let cases: [(usize, &[u8], &str); 7] = [
        (start - 8, &[0], "does not match"),
        (start - 4, &[29], "does not match"),
        (start - 40, &[2], "does not match"),
        (start - 28, &[2, 0, 0, 0], "cut short"),
        (start + 8 + 30 + 4, &[0xff; 4], "chunk 0 is damaged"),
        (table + 4, &[0xff; 4], "cut short"),
        (table + 4, &[0], "cut short"),
    ];
    for (place, bytes, message) in cases {
        let mut damaged = whole.clone();
        damaged[place..][..bytes.len()].copy_from_slice(bytes);
        let error = read(&damaged).expect_err(message);
        assert!(error.message.contains(message), "{place}: {error}");
    }
    assert!(read(&file(0, 4097, true, &POINTS)).unwrap_err().message.contains("limit of 4096"));
}

#[test]
fn several_chunks_and_a_streamed_table() {
    let points: Vec<[f64; 3]> = (0..50_010).map(|i| [i % 250, i / 250, 0].map(f64::from)).collect();
    for format in [1, 8] {
        let mut file = file(format, 2, true, &points);
        assert_eq!(read(&file).unwrap().points, points);
        let start = start_of_points(&file);
        file.extend_from_within(start..start + 8);
        file[start..][..8].fill(0xff);
        assert_eq!(read(&file).unwrap().points, points);
    }
}

/// A run of 0xff can make the decoder recurse without end, or invent points.
#[test]
fn overwritten_points_are_refused() {
    let points: Vec<[f64; 3]> = (0..9000).map(|i| [i, i * i % 31, i % 7].map(f64::from)).collect();
    let whole = file(1, 0, true, &points);
    let first_coded = start_of_points(&whole) + 8 + 28;
    let overwritten = |place: usize, len: usize| {
        let mut file = whole.clone();
        file[first_coded + place..][..len].fill(0xff);
        file
    };
    let folder = crate::Folder::with(&[]);
    for (place, len) in (0..40).flat_map(|i| [(7 * i, 8), (7 * i, 2000)]) {
        std::fs::write(folder.path("a.laz"), overwritten(place, len)).unwrap();
        let message = folder.expect("triangulate a.laz", 2, "a.laz: the compressed points");
        assert_eq!(message.lines().count(), 1, "{place}: {message}");
    }
    std::fs::write(folder.path("a.laz"), whole).unwrap();
    folder.expect("triangulate a.laz", 0, "9000");
}
