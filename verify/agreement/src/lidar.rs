//! LAS and LAZ files to read, whole or damaged.

use las::point::Format;
use mesh_demo::formats::{Input, ReadError, lidar};
use rand::Rng;
use std::io::Cursor;

/// A file in one of the point formats from 0 to 10. The coordinates must be small whole numbers.
pub fn file(format: u8, extra_bytes: u16, is_compressed: bool, points: &[[f64; 3]]) -> Vec<u8> {
    file_withholding(format, extra_bytes, is_compressed, points, |_| false)
}

pub fn file_withholding(
    format: u8,
    extra_bytes: u16,
    is_compressed: bool,
    points: &[[f64; 3]],
    is_withheld: fn([f64; 3]) -> bool,
) -> Vec<u8> {
    let mut builder = las::Builder::from((1, if format < 4 { 2 } else { 4 }));
    let format = Format { extra_bytes, is_compressed, ..Format::new(format).unwrap() };
    let unit = las::Transform { scale: 1.0, offset: 0.0 };
    builder.point_format = format;
    builder.transforms = las::Vector { x: unit, y: unit, z: unit };
    let header = builder.into_header().unwrap();
    let mut writer = las::Writer::new(Cursor::new(Vec::new()), header).unwrap();
    for &[x, y, z] in points {
        let point = las::Point {
            x,
            y,
            z,
            is_withheld: is_withheld([x, y, z]),
            intensity: x as u16,
            gps_time: format.has_gps_time.then_some(y),
            color: format.has_color.then(|| las::Color::new(x as u16, y as u16, z as u16)),
            nir: format.has_nir.then_some(z as u16),
            waveform: format.has_waveform.then(Default::default),
            extra_bytes: vec![x as u8; extra_bytes.into()],
            ..Default::default()
        };
        writer.write_point(point).unwrap();
    }
    writer.into_inner().unwrap().into_inner()
}

pub fn read(file: &[u8]) -> Result<Input, ReadError> {
    lidar::read(file.into(), lidar::decompress)
}

/// A whole file gives its points. With a few bytes changed or cut off, it may be refused.
pub fn random(rng: &mut impl Rng) {
    let points: Vec<[f64; 3]> = (0..rng.random_range(0..20))
        .map(|_| [(); 3].map(|()| rng.random_range(-999..999).into()))
        .collect();
    let (format, extra_bytes) = (rng.random_range(0..=10), rng.random_range(0..3));
    let mut file = file(format, extra_bytes, rng.random_ratio(3, 4), &points);
    assert_eq!(read(&file).unwrap().points, points, "format {format}");
    for _ in 0..rng.random_range(1..6) {
        let place = rng.random_range(0..file.len());
        match rng.random_range(0..12) {
            0 => file.truncate(place + 1),
            1..=4 => {
                let fill = [0, 0xff][rng.random_range(0..2)];
                file.iter_mut()
                    .skip(place)
                    .take(rng.random_range(1..=8))
                    .for_each(|byte| *byte = fill);
            }
            _ => file[place] = rng.random(),
        }
    }
    // The decoder may crash on damaged points, which the command's tests show that it survives.
    if let Ok(input) = lidar::read(file, |_| Err("not decoded".into())) {
        assert!(input.points.as_flattened().iter().all(|x| x.is_finite()));
    }
}
