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
//!
//! | Content | Type | Read | Written |
//! |---|---|---|---|
//! | Meshes and point clouds | [`Mesh`] | yes | yes |
//! | Points, lines, circles and the like | [`ObjectsFile`] | yes | yes |
//! | Either of those | [`GeometryFile`] | yes | yes |
//! | Rotors and poses | [`RotorFile`] | yes | yes |
//! | What the ray tracer takes | [`SceneFile`], [`SwcFile`], [`RaysFile`] | yes | |
//! | Mechanisms | [`ScenarioFile`] | yes | |
//! | Robots | [`UrdfFile`], [`StateFile`], [`GoalsFile`] | yes | |
//! | Results | [`PngFile`], [`RegistrationFile`], [`TrajectoryFile`], [`DeltaWorkspaceFile`] | | yes |

mod error;
mod geometry;
mod glb;
mod input;
#[doc(hidden)]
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
mod rows;
mod scenario;
mod scene;
mod svg;
mod swc;
mod text;
mod trajectory;
mod warning;

pub use error::{Cause, Error, Place, Result};
pub use geometry::GeometryFile;
pub use input::Input;
pub use mesh::{Encoding, Mesh, MeshFormat};
pub use objects::ObjectsFile;
pub use output::Output;
pub use picture::PngFile;
pub use rays::RaysFile;
pub use registration::RegistrationFile;
pub use robot::{DeltaWorkspaceFile, GoalsFile, StateFile, UrdfFile};
pub use rotor::RotorFile;
pub use scenario::ScenarioFile;
pub use scene::SceneFile;
pub use swc::SwcFile;
pub use trajectory::{TrajectoryFile, TrajectoryFormat};
pub use warning::{Warning, Warnings};
