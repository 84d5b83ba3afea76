//! Reads and writes bladesmith's files.
//!
//! Every reader takes an [`Input`] and every writer an [`Output`]. Neither prints: a fault comes
//! back as an [`Error`] that names the file, the place and the cause, and anything else worth
//! knowing is added to the caller's [`Warnings`].
//!
//! ```
//! use bladesmith::io::{Encoding, Input, Mesh, Output, Warnings};
//!
//! let mut warnings = Warnings::new();
//! let input = Input::from_bytes("scan.csv", "X;Y;Z\r\n1,5;2;3\r\n");
//! let cloud = Mesh::read(&input, &mut warnings)?;
//! assert_eq!(cloud.positions(), [[1.5, 2.0, 3.0]]);
//!
//! # let folder = tempfile::tempdir().unwrap();
//! # let path = folder.path().join("scan.ply");
//! cloud.write(&Output::file(path), Encoding::Auto, &mut warnings)?;
//! assert!(warnings.is_empty());
//! # Ok::<(), bladesmith::io::Error>(())
//! ```

mod error;
mod geometry;
mod glb;
mod input;
pub mod json;
pub mod limits;
mod mesh;
mod number;
mod objects;
mod output;
mod picture;
mod rays;
mod registration;
mod robot;
mod rotor;
mod scenario;
mod scene;
mod swc;
mod text;
mod trajectory;
mod warning;

pub use error::{Error, ErrorKind, Place, Result};
pub use geometry::Geometry;
pub use input::Input;
pub use mesh::{Encoding, Mesh, MeshError, MeshFormat};
pub use objects::ObjectsFile;
pub use output::Output;
pub use picture::{write_png, write_png_row};
pub use rays::read_rays;
pub use robot::{GoalsFile, RobotState, UrdfFile, write_delta_workspace};
pub use rotor::RotorFile;
pub use scenario::Scenario;
pub use scene::SceneFile;
pub use swc::read_neuron;
pub use trajectory::TrajectoryFormat;
pub use warning::{Warning, Warnings};
