//! The files that a mesh is written to.

use crate::{drafts::Drafts, files};
use anyhow::{Result, bail, ensure};
use mesh_demo::Triangulation;
use mesh_demo::formats::{Input, obj, svg, triangle, vtk};
use std::borrow::Cow;
use std::path::{Path, PathBuf};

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
    pub fn plan(requested: &[PathBuf], dimension: usize, input: &Path) -> Result<Self> {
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
                outputs.targets.push((kind, files::destination(&name, input)?));
                outputs.names.push(name);
            }
        }
        Ok(outputs)
    }

    /// Refuses to overwrite a further file that turned out to be an input.
    pub fn spare(&self, input: &Path) -> Result<()> {
        self.names.iter().try_for_each(|name| files::destination(name, input).map(drop))
    }

    /// The user named only the .ele, so its .node is ours to replace only as half of a pair.
    pub fn spare_unrelated(&self) -> Result<()> {
        for (pair, [ele, node]) in self.targets.array_windows().zip(self.names.array_windows()) {
            ensure!(
                !matches!(pair, [(Kind::Ele, _), _]) || ele.exists() || !node.exists(),
                "cannot write {}: its points would overwrite {}, which is not part of such a mesh; choose another name",
                ele.display(),
                node.display()
            );
        }
        Ok(())
    }

    /// No file is replaced until all are written. `picture` is the title and mesh of a 2D job.
    pub fn write<const K: usize>(
        &self,
        mut input: Input,
        cells: &[[u32; K]],
        picture: Option<(&str, &Triangulation)>,
    ) -> Result<()> {
        let mut drafts = Drafts::new()?;
        for (kind, target) in &self.targets {
            if let (Kind::Svg, Some((title, mesh))) = (kind, picture) {
                drafts.write(target, |file| svg::write(file, title, &input, mesh))?;
            }
        }
        // The other formats list every point of the file.
        let mut cells = Cow::Borrowed(cells);
        if !input.withheld.is_empty() {
            let places = input.restore_withheld();
            cells
                .to_mut()
                .as_flattened_mut()
                .iter_mut()
                .for_each(|point| *point = places[*point as usize]);
        }
        for (kind, target) in &self.targets {
            match kind {
                Kind::Svg => continue,
                Kind::Obj => drafts.write(target, |file| obj::write(file, &input.points, &cells)),
                Kind::Vtk => drafts.write(target, |file| vtk::write(file, &input.points, &cells)),
                Kind::Ele => drafts
                    .write(target, |file| triangle::write_ele(file, &cells, input.first_number)),
                Kind::Node => {
                    drafts.write(target, |file| triangle::write_node(file, &input, K - 1))
                }
            }?;
        }
        drafts.publish()
    }
}
