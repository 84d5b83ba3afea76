//! The largest inputs that are read. Each is checked before memory is taken for it.

/// Bytes in any one file, or in all those that a scene names: 4 GiB less one, so that 32 bits can
/// index the vertices.
pub const FILE_BYTES: u64 = u32::MAX as u64;

/// Bytes in a JSON file, whose tree takes several times the memory of its text: 1 GiB.
pub const JSON_BYTES: u64 = 1 << 30;

/// Arrays and objects inside one another in a JSON file.
pub const JSON_DEPTH: usize = 64;

/// Corners of one face. Splitting a polygon into triangles can take quadratic time.
pub const FACE_CORNERS: usize = 65_535;

/// Columns of a table or an SWC file, or elements and properties in a PLY header.
pub const COLUMNS: usize = 16_384;

/// Rows above the first point of a table. A run of comments never counts as more than 100.
pub const TITLE_ROWS: usize = 200;

/// Different warnings kept by one [`Warnings`](crate::Warnings); the rest are only counted.
pub const WARNINGS: usize = 50;

/// Bytes in a URDF file: 64 MiB.
pub const URDF_BYTES: u64 = 64 << 20;

/// Joints that are not fixed in a URDF file. The mass matrix grows as their square.
pub const MOVING_JOINTS: usize = 2048;

/// Goals in one file for inverse kinematics.
pub const GOALS: usize = 1024;
