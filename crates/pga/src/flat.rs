use crate::generated::{
    Direction, EuclideanVector, Line, Plane, Point, foot_on_line, foot_on_plane, line_direction,
    line_through, plane_equation, plane_with,
};

bladesmith_core::support::flat_geometry!();
bladesmith_core::support::measures!(
    meet is Outer::outer "What the two have in common, also written `self ^ other`.",
    join is Regressive::regressive "The flat through both, also written `self & other`.",
    for Point, Direction, Line, Plane
);
