use crate::generated::{
    EuclideanVector, Line, Plane, Point, foot_on_line, foot_on_plane, line_direction, line_through,
    plane_equation, plane_with,
};

bladesmith_core::support::flat_geometry!();
