//! What can go wrong with a robot.

/// Why a robot cannot be built, or a computation has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RobotError {
    /// There is not even a root.
    #[error("the robot has no links")]
    NoLinks,
    /// A link does not fit into the tree.
    #[error("link {}: {cause}", quoted(name))]
    InvalidLink {
        /// Its place in the list of links.
        index: usize,
        /// Its name.
        name: String,
        /// What is wrong, in words.
        cause: String,
    },
    /// A joint does not fit into the tree.
    #[error("joint {}: {cause}", quoted(name))]
    InvalidJoint {
        /// Its place in the list of joints.
        index: usize,
        /// Its name.
        name: String,
        /// What is wrong, in words.
        cause: String,
    },
    /// No link has this name.
    #[error("there is no link {}{}", quoted(name), suggestion(nearest))]
    UnknownLink {
        /// The name asked for.
        name: String,
        /// The most similar name that there is.
        nearest: Option<String>,
    },
    /// No joint has this name.
    #[error("there is no joint {}{}", quoted(name), suggestion(nearest))]
    UnknownJoint {
        /// The name asked for.
        name: String,
        /// The most similar name that there is.
        nearest: Option<String>,
    },
    /// The robot has fewer links than this index needs.
    #[error("there is no link with the index {0}")]
    LinkOutOfRange(usize),
    /// A slice is not as long as the robot needs.
    #[error("`{slice}` has {found} entries, but needs {expected}")]
    LengthMismatch {
        /// The name of the argument.
        slice: &'static str,
        /// The length that it needs.
        expected: usize,
        /// The length that it has.
        found: usize,
    },
    /// An input is NaN or infinite, or a result is too large for the scalar type.
    #[error("a number is NaN, infinite or too large")]
    NotFinite,
    /// Forward dynamics has no answer, because this joint can accelerate without any torque.
    #[error("joint {} moves no inertia, so its acceleration is undetermined", quoted(joint))]
    NoInertia {
        /// Its name.
        joint: String,
    },
    /// One state of a batch has no result.
    #[error("state {index}: {cause}")]
    InState {
        /// The first such state.
        index: usize,
        /// Why.
        cause: Box<RobotError>,
    },
}

/// A name for a message, with no control codes for the terminal.
pub(super) fn quoted(name: &str) -> String {
    format!("`{}`", name.escape_debug())
}

fn suggestion(nearest: &Option<String>) -> String {
    nearest.as_ref().map_or_else(String::new, |name| format!("; did you mean {}?", quoted(name)))
}

fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    // The comparison is quadratic in the lengths.
    let folded = |name: &str| name.chars().take(128).collect::<String>().to_lowercase();
    let name = folded(name);
    // People leave out the robot's prefix more often than they misspell that many letters.
    let distance = |known: &&str| {
        let known = folded(known);
        let edits = strsim::osa_distance(&name, &known);
        if known.contains(&name) { (edits.min(1), 0, edits) } else { (edits, 1, edits) }
    };
    known.min_by_key(distance).map(str::to_owned)
}

pub(super) fn unknown_link<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> RobotError {
    RobotError::UnknownLink { name: name.to_owned(), nearest: nearest(name, known) }
}

pub(super) fn unknown_joint<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> RobotError {
    RobotError::UnknownJoint { name: name.to_owned(), nearest: nearest(name, known) }
}

#[inline(always)]
pub(super) fn check_length(
    slice: &'static str,
    found: usize,
    expected: usize,
) -> Result<(), RobotError> {
    if found == expected {
        Ok(())
    } else {
        Err(RobotError::LengthMismatch { slice, expected, found })
    }
}
