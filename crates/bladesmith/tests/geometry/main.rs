//! The geometry of the two algebras, against plain vector arithmetic.

mod faults;
mod formulas;
mod frames;
mod helpers;
mod lanes;
mod motions;
mod notation;
mod readers;
mod rigid;
mod rotors;
mod rounds;
mod skin;
mod tuned;
mod vectors;
