//! The geometry of the two algebras, against plain vector arithmetic.

mod faults;
mod frames;
mod lanes;
mod rigid;
mod rotors;
mod rounds;
mod vectors;
