//! The geometry of the two algebras, against plain vector arithmetic.

mod faults;
mod frames;
mod lanes;
mod motions;
mod readers;
mod rigid;
mod rotors;
mod rounds;
mod vectors;
