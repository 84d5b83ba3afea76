//! The inertias of uniform solids. Each has its centre of mass at the origin and its axis along z.

use bladesmith_core::Scalar;

use super::Inertia;

impl<T: Scalar> Inertia<T> {
    /// A particle at `position`.
    pub fn particle(mass: T, position: [T; 3]) -> Self {
        Self::from_principal_moments(mass, [T::zero(); 3]).translated(position)
    }

    /// A solid box with these full edge lengths.
    pub fn cuboid(mass: T, edges: [T; 3]) -> Self {
        Self::from_spread(mass, edges.map(|edge| edge * edge / T::from_f64(12.0)))
    }

    /// A solid ball.
    pub fn sphere(mass: T, radius: T) -> Self {
        Self::ellipsoid(mass, [radius; 3])
    }

    /// A solid ellipsoid with these semi-axes.
    pub fn ellipsoid(mass: T, radii: [T; 3]) -> Self {
        Self::from_spread(mass, radii.map(|radius| radius * radius / T::from_f64(5.0)))
    }

    /// A solid cylinder along z.
    pub fn cylinder(mass: T, radius: T, length: T) -> Self {
        let across = radius * radius / T::from_f64(4.0);
        Self::from_spread(mass, [across, across, length * length / T::from_f64(12.0)])
    }

    /// A solid cone along z. Its centre of mass, the origin, is a quarter of the height from the base.
    pub fn cone(mass: T, radius: T, height: T) -> Self {
        let across = radius * radius * T::from_f64(3.0 / 20.0);
        Self::from_spread(mass, [across, across, height * height * T::from_f64(3.0 / 80.0)])
    }

    /// From the mean squares of the coordinates.
    fn from_spread(mass: T, [x, y, z]: [T; 3]) -> Self {
        Self::from_principal_moments(mass, [mass * (y + z), mass * (x + z), mass * (x + y)])
    }
}
