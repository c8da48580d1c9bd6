//! The files that a mesh is written to.

use crate::files::{self, Draft};
use anyhow::{Result, bail};
use mesh_demo::Triangulation;
use mesh_demo::formats::{Input, obj, svg, triangle, vtk};
use std::path::PathBuf;

#[derive(Clone, Copy)]
enum Kind {
    Svg,
    Obj,
    Vtk,
    Ele,
    Node,
}

pub struct Outputs {
    /// As the user named them.
    pub names: Vec<PathBuf>,
    targets: Vec<(Kind, PathBuf)>,
}

impl Outputs {
    /// Finds every fault that can be found before the work starts.
    pub fn plan(requested: &[PathBuf], dimension: usize, inputs: &[PathBuf]) -> Result<Self> {
        let mut outputs = Self { names: Vec::new(), targets: Vec::new() };
        for path in requested {
            let files = match (files::extension(path).as_str(), dimension) {
                ("svg", 2) => vec![(Kind::Svg, path.clone())],
                ("obj", 2) => vec![(Kind::Obj, path.clone())],
                ("vtk", _) => vec![(Kind::Vtk, path.clone())],
                ("ele", _) => {
                    vec![(Kind::Ele, path.clone()), (Kind::Node, files::sibling(path, "node"))]
                }
                (_, 2) => bail!(
                    "cannot write {}: the extension must be .svg, .obj, .vtk or .ele",
                    path.display()
                ),
                _ => bail!(
                    "cannot write {}: for tetrahedra the extension must be .vtk or .ele",
                    path.display()
                ),
            };
            for (kind, name) in files {
                outputs.targets.push((kind, files::destination(&name, inputs)?));
                outputs.names.push(name);
            }
        }
        Ok(outputs)
    }

    /// No file is replaced until all are written. `picture` is the title and mesh of a 2D job.
    pub fn write<const K: usize>(
        &self,
        input: &Input,
        cells: &[[u32; K]],
        picture: Option<(&str, &Triangulation)>,
    ) -> Result<()> {
        let draft = |(kind, target): &(Kind, PathBuf)| {
            Draft::write(target, |file| match (kind, picture) {
                (Kind::Svg, Some((title, mesh))) => svg::write(file, title, input, mesh),
                (Kind::Obj, Some((_, mesh))) => obj::write(file, &input.points, mesh.triangles()),
                (Kind::Svg | Kind::Obj, None) => unreachable!("these are planned in 2D only"),
                (Kind::Vtk, _) => vtk::write(file, &input.points, cells),
                (Kind::Ele, _) => triangle::write_ele(file, cells, input.first_number),
                (Kind::Node, _) => triangle::write_node(file, input, K - 1),
            })
        };
        self.targets
            .iter()
            .map(draft)
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .try_for_each(Draft::publish)
    }
}
