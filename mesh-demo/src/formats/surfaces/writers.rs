//! Writes triangles as OFF, and as binary PLY and STL.

use crate::formats::text::writer::Writer;
use std::io::{self, BufWriter, Write};

pub fn off(out: impl Write, points: &[[f64; 3]], triangles: &[[u32; 3]]) -> io::Result<()> {
    let mut writer = Writer::new(out);
    writer.line(format_args!("OFF\n{} {} 0", points.len(), triangles.len()))?;
    points.iter().try_for_each(|point| writer.floats(point).end())?;
    triangles.iter().try_for_each(|triangle| writer.integer(3).indices(triangle, 0).end())?;
    writer.finish()
}

pub fn ply(out: impl Write, points: &[[f64; 3]], triangles: &[[u32; 3]]) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, "ply\nformat binary_little_endian 1.0\nelement vertex {}", points.len())?;
    writeln!(
        out,
        "property double x\nproperty double y\nproperty double z\nelement face {}",
        triangles.len()
    )?;
    writeln!(out, "property list uchar int vertex_indices\nend_header")?;
    points.as_flattened().iter().try_for_each(|x| out.write_all(&x.to_le_bytes()))?;
    for triangle in triangles {
        out.write_all(&[3])?;
        out.write_all(triangle.map(u32::to_le_bytes).as_flattened())?;
    }
    out.flush()
}

/// For coordinates that `f32` holds.
pub fn stl(out: impl Write, points: &[[f64; 3]], triangles: &[[u32; 3]]) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write!(out, "{:80}", "binary STL from mesh-demo")?;
    out.write_all(&(triangles.len() as u32).to_le_bytes())?;
    for &triangle in triangles {
        let [a, b, c] = triangle.map(|corner| points[corner as usize]);
        let minor =
            |[x, y]: [usize; 2]| (b[x] - a[x]) * (c[y] - a[y]) - (b[y] - a[y]) * (c[x] - a[x]);
        let normal = [[1, 2], [2, 0], [0, 1]].map(minor);
        let length = normal.iter().map(|x| x * x).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        for x in [normal.map(|x| x / length), a, b, c].as_flattened() {
            out.write_all(&(*x as f32).to_le_bytes())?;
        }
        out.write_all(&[0, 0])?;
    }
    out.flush()
}
