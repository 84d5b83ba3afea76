//! The wrenches and energy of springs.

use bladesmith_cga::Rotation;

use super::Motion;
use crate::model::Stretch;
use crate::{Spring, Wrench, Xyz};

#[derive(Clone, Copy, Debug)]
enum Attachment {
    /// A point in each part's frame.
    Ends { ends: [[f64; 3]; 2], rest: f64 },
    /// From the first part's frame to the second's, when relaxed.
    Turn(Rotation<f64>),
}

/// A [`Spring`] in the engine's frames.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Elastic {
    sides: [usize; 2],
    attachment: Attachment,
    stiffness: f64,
    damping: f64,
}

impl Elastic {
    /// `local` takes a point of the user's world, at the start, into a part's frame.
    pub(super) fn new(
        spring: &Spring,
        motion: &Motion,
        local: impl Fn(usize, [f64; 3]) -> [f64; 3],
    ) -> Result<Self, &'static str> {
        let (sides, Spring { stiffness, damping, .. }) = (spring.bodies.map(|id| id.0), *spring);
        let is_size = |number: f64| number >= 0.0 && number.is_finite();
        if !(is_size(stiffness) && is_size(damping)) {
            return Err("the stiffness and the damping must be finite and not negative");
        }
        let attachment = match spring.stretch {
            Stretch::Angle => Attachment::Turn(motion.relative(sides).rotation().reverse()),
            Stretch::Length { ends, rest } => {
                let span = Xyz::from(ends[1]) - Xyz::from(ends[0]);
                let rest = rest.unwrap_or(span.norm());
                if !(is_size(rest) && span.is_finite()) {
                    return Err("the ends must be finite, and the rest length not negative");
                }
                Attachment::Ends { ends: [0, 1].map(|side| local(sides[side], ends[side])), rest }
            }
        };
        Ok(Self { sides, attachment, stiffness, damping })
    }

    /// In the first part's frame: the span from its end to the other, or the other part's rotation.
    fn extension(&self, motion: &Motion) -> Xyz {
        let relative = motion.relative(self.sides);
        match self.attachment {
            Attachment::Ends { ends: [near, far], .. } => {
                Xyz::from(relative.transform_point(far)) - Xyz::from(near)
            }
            Attachment::Turn(relaxed) => {
                Xyz::from((relative.rotation() * relaxed).log().to_array()) * -2.0
            }
        }
    }

    pub fn energy(&self, motion: &Motion) -> f64 {
        let rest = if let Attachment::Ends { rest, .. } = self.attachment { rest } else { 0.0 };
        self.stiffness * (self.extension(motion).norm() - rest).powi(2) / 2.0
    }

    /// The wrench on each part, in its own frame.
    pub(super) fn wrenches(&self, motion: &Motion) -> [(usize, Wrench); 2] {
        let ([a, b], relative) = (self.sides, motion.relative(self.sides));
        let parting = relative.transform(motion.twists[b]) - motion.twists[a];
        let extension = self.extension(motion);
        let wrench = match self.attachment {
            Attachment::Turn(_) => {
                let spin = Xyz::from(parting.angular());
                Wrench::couple((extension * self.stiffness + spin * self.damping).to_array())
            }
            Attachment::Ends { ends: [near, _], rest } => {
                // Ends that coincide give no direction to push in.
                let (direction, _) = extension.normalize_masked();
                let line = Wrench::force_at(direction.to_array(), near);
                line * (self.stiffness * (extension.norm() - rest)
                    + self.damping * parting.power(line))
            }
        };
        [(a, wrench), (b, -relative.reverse().transform(wrench))]
    }
}
