//! Registration and extraction, checked against plain vector geometry.

mod cases;
mod global;
mod meshes;
mod scenes;
mod solids;
mod thesis;
