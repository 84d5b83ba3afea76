//! What k-means and simplification share.

use std::collections::BTreeMap;

use bladesmith_cga::plain::Object;

use super::Cost;
use super::features::{Class, Features, features_of, squared_distance};
use super::sum::project_terms;
use crate::error::{at_least, require};
use crate::{Error, limits};

/// Objects sorted into clusters, each with the object that stands for it.
#[derive(Clone, Debug, PartialEq)]
pub struct Clusters {
    centroids: Vec<Object>,
    labels: Vec<usize>,
    has_converged: bool,
    too_few_distinct: Option<usize>,
}

impl Clusters {
    /// `labels` index `centroids`, and are renumbered in the order in which they first appear.
    pub(super) fn new(centroids: &[Object], mut labels: Vec<usize>, has_converged: bool) -> Self {
        let (mut numbers, mut ordered) = (vec![usize::MAX; centroids.len()], Vec::new());
        for label in &mut labels {
            if numbers[*label] == usize::MAX {
                numbers[*label] = ordered.len();
                ordered.push(centroids[*label]);
            }
            *label = numbers[*label];
        }
        Self { centroids: ordered, labels, has_converged, too_few_distinct: None }
    }

    pub(super) fn with_too_few_distinct(self, too_few_distinct: Option<usize>) -> Self {
        Self { too_few_distinct, ..self }
    }

    /// One object for each cluster, in the order of their first members. No cluster is empty.
    pub fn centroids(&self) -> &[Object] {
        &self.centroids
    }

    /// For each input, the place of its cluster's centroid.
    pub fn labels(&self) -> &[usize] {
        &self.labels
    }

    /// False if k-means was still changing labels when it reached its cap on iterations.
    pub fn has_converged(&self) -> bool {
        self.has_converged
    }

    /// The number of objects that the cost can tell apart, if k-means was asked for more clusters
    /// than that. Some centroids are then equal, and copies of one object have different labels.
    pub fn too_few_distinct(&self) -> Option<usize> {
        self.too_few_distinct
    }
}

/// What a long run is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Choosing the first centroids of k-means, one a step.
    Seeding,
    /// Iterating k-means.
    Iterating,
    /// Merging objects, one pair a step.
    Merging,
}

/// How far a long run has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing.
    pub stage: Stage,
    /// The steps of this stage that are done.
    pub done: usize,
    /// The most steps that this stage can take.
    pub total: usize,
}

/// The places of the objects of each class, in order.
pub(super) fn by_class(objects: &[Object]) -> Result<BTreeMap<Class, Vec<u32>>, Error> {
    at_least(1, objects.len())?;
    require(objects.len() <= limits::OBJECTS, "the number of objects", "below 2^31")?;
    let mut classes = BTreeMap::<Class, Vec<u32>>::new();
    for (index, object) in (0..).zip(objects) {
        classes.entry(Class::of(object)).or_default().push(index);
    }
    Ok(classes)
}

/// How far the direct average of rounds may stray from the mean of their geometry: by about a
/// factor of 2 in radius, or 40 degrees.
const MOST_STRAY: f64 = 0.125;

/// The object that stands for `members`, whose features have this mean, and its own features.
///
/// That is their direct average. Rounds that are scattered widely for their size have one that is
/// imaginary or unlike any of them, and then get the mean of their centres, directions and log
/// radii. If the directions cancel there is none.
pub(super) fn representative(
    members: &[Object],
    mean: &Features,
    cost: &Cost,
) -> Option<(Object, Features)> {
    let class = Class::of(members.first()?);
    let described = |object: Object| Some((object, features_of(&object, cost.scene()).ok()?));
    let direct = project_terms(members.iter().map(|member| (member, 1.0)));
    let direct = direct.ok().filter(|average| Class::of(average) == class).and_then(described);
    if !class.is_round() {
        return direct;
    }
    let plain = class.settled(mean)?;
    direct
        .filter(|direct| squared_distance(&direct.1, &plain) <= MOST_STRAY)
        .or_else(|| described(class.object(&plain, cost.scene()).ok()?))
}
