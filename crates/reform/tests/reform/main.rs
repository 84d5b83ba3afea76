//! Registration and extraction, checked against plain vector geometry.

mod cases;
mod global;
mod hard;
mod meshes;
mod scenes;
mod solids;
mod thesis;
