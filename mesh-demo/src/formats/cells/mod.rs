//! Formats that hold triangles or tetrahedra of a mesh.

pub mod triangle;
pub mod vtk;
