//! k-means against its fixed-point rule, and simplification against comparing all pairs.

use bladesmith_cga::plain::{Kind, Object};
use bladesmith_interp::Orientation::{Oriented, Unoriented};
use bladesmith_interp::plain::{Clusters, Cost, KMeans, Measure, Simplifier, Stage, average};
use bladesmith_interp::{Cause, Orientation};

use crate::plain::{KINDS, miss, object, random_object};
use crate::support::{ORIGIN, Random, X, Xyz, Z, assert_near};

/// `copies` disturbed copies of each of the originals, in turn.
fn noisy(
    originals: &[Object],
    copies: usize,
    noise: f64,
    orientation: Orientation,
    random: &mut Random,
) -> Vec<Object> {
    let copy = |original: &Object| {
        let mut shake =
            |xyz: [f64; 3]| (Xyz::from(xyz) + Xyz::from(random.array(noise))).to_array();
        let (center, direction) =
            (shake(original.anchor()), shake(original.direction().unwrap_or(Z)));
        let copy = object(original.kind(), center, direction, original.radius().unwrap_or(1.0));
        if orientation == Unoriented && random.between(0.0, 1.0) < 0.5 {
            copy.reversed()
        } else {
            copy
        }
    };
    originals.iter().cycle().take(originals.len() * copies).map(copy).collect()
}

fn costs(objects: &[Object]) -> impl Iterator<Item = (Cost, Orientation)> + use<> {
    let fitted = Cost::fitted(objects).unwrap();
    [Measure::Distance, Measure::Thesis].into_iter().flat_map(move |measure| {
        [Oriented, Unoriented].map(|way| (fitted.with_measure(measure).with_orientation(way), way))
    })
}

/// The rule as it is stated, in cubic time.
fn greedy(
    objects: &[Object],
    cost: &Cost,
    threshold: f64,
    orientation: Orientation,
) -> (Vec<Object>, Vec<usize>) {
    let (mut left, mut labels) = (objects.to_vec(), (0..objects.len()).collect::<Vec<_>>());
    let between = |a: &Object, b: &Object| {
        if a.kind() == b.kind() { cost.between(a, b).unwrap() } else { f64::INFINITY }
    };
    let mut table: Vec<Vec<f64>> =
        (0..left.len()).map(|j| (0..j).map(|i| between(&left[i], &left[j])).collect()).collect();
    loop {
        let pairs = (0..left.len()).flat_map(|i| (i + 1..left.len()).map(move |j| (i, j)));
        let cheapest = pairs.min_by(|a, b| table[a.1][a.0].total_cmp(&table[b.1][b.0]));
        let Some((i, j)) = cheapest.filter(|&(i, j)| table[j][i] < threshold) else {
            return (left, labels);
        };
        left[i] = average(&[left[i], left.remove(j)], None, orientation).unwrap();
        labels.iter_mut().for_each(|label| {
            *label = if *label == j { i } else { *label - usize::from(*label > j) }
        });
        table.remove(j);
        table[j..].iter_mut().for_each(|row| _ = row.remove(j));
        for other in (0..left.len()).filter(|&other| other != i) {
            let (low, high) = (i.min(other), i.max(other));
            table[high][low] = between(&left[low], &left[high]);
        }
    }
}

#[track_caller]
fn assert_greedy(
    objects: &[Object],
    cost: Cost,
    threshold: f64,
    orientation: Orientation,
) -> usize {
    let found = Simplifier::new(threshold).with_cost(cost).run(objects).unwrap();
    let (left, labels) = greedy(objects, &cost, threshold, orientation);
    assert_eq!((found.labels(), found.centroids()), (&labels[..], &left[..]), "{cost:?}");
    left.len()
}

#[test]
fn simplification_is_the_greedy_rule() {
    let mut random = Random::new(50);
    let originals: Vec<_> =
        KINDS.iter().cycle().take(12).map(|kind| random_object(*kind, &mut random)).collect();
    for (cost, orientation) in costs(&originals) {
        let objects = noisy(&originals, 6, 0.05, orientation, &mut random);
        assert!((12..60).contains(&assert_greedy(&objects, cost, 1e-3, orientation)));
    }
    // Unstructured flats, merged so far that points leave their boxes.
    for (kind, count) in [(Kind::Line, 90), (Kind::Plane, 60), (Kind::Point, 150)] {
        let objects: Vec<_> = (0..count).map(|_| random_object(kind, &mut random)).collect();
        for (cost, orientation) in costs(&objects).take(if kind == Kind::Point { 1 } else { 4 }) {
            assert!(assert_greedy(&objects, cost, 0.4, orientation) < count / 3);
        }
    }
}

#[test]
fn ties_and_copies_go_to_the_earliest() {
    let grid = (0..98).map(|k| [f64::from(k * 5 % 7), f64::from(k % 49 / 7), 0.0]);
    let lines: Vec<_> = grid.map(|point| Object::line(point, Z).unwrap()).collect();
    let cost = Cost::new(ORIGIN, 1.0).unwrap();
    assert_eq!(assert_greedy(&lines, cost, 0.0, Oriented), 98);
    assert_eq!(assert_greedy(&lines, cost, 0.25, Oriented), 49);
    assert!(assert_greedy(&lines, cost, 0.6, Oriented) < 25);

    let mut merges = 0;
    let copies = Simplifier::new(1.0)
        .run_with_progress(&[lines[3]; 20_000], |step| merges = step.done)
        .unwrap();
    assert_eq!((copies.centroids(), merges), (&[lines[3]][..], 19_999));
}

#[test]
fn a_scene_too_large_for_the_cache_merges_as_each_of_its_parts_does() {
    let (mut random, cost) = (Random::new(54), Cost::new(ORIGIN, 1.0).unwrap());
    let point = |k: u32| {
        let site = Xyz::from([k / 3 % 20, k / 60 % 20, k / 1200].map(f64::from));
        Object::point((site + Xyz::from(random.array(0.1))).to_array()).unwrap()
    };
    let points: Vec<_> = (0..16_500).map(point).collect();
    let found = Simplifier::new(3e-3).with_cost(cost).run(&points).unwrap();
    let parts = points.chunks(3).flat_map(|part| greedy(part, &cost, 3e-3, Oriented).0);
    assert!(found.centroids() == parts.collect::<Vec<_>>());
    assert!((7000..14_000).contains(&found.centroids().len()));
}

#[test]
fn scattered_rounds_and_opposite_flats_still_get_a_representative() {
    let beads = [0.0, 3.0].map(|x| Object::sphere([x, 0.0, 0.0], 0.5 + x / 2.0).unwrap());
    for clusters in [Simplifier::new(9.0).run(&beads), KMeans::new(1).run(&beads)] {
        assert!(
            miss(
                &clusters.unwrap().centroids()[0],
                &Object::sphere([1.5, 0.0, 0.0], 1.0).unwrap(),
                ORIGIN,
                1.0
            ) < 1e-14
        );
    }
    let line = Object::line(X, Z).unwrap();
    let opposite = [line, line.reversed()];
    assert_eq!(Simplifier::new(f64::INFINITY).run(&opposite).unwrap().centroids(), [line]);
    assert_near(KMeans::new(1).run(&opposite).unwrap().centroids()[0].anchor(), X, 1e-15);
}

#[track_caller]
fn assert_fixed_point(
    objects: &[Object],
    clusters: &Clusters,
    cost: &Cost,
    orientation: Orientation,
) {
    assert!(clusters.has_converged());
    for (cluster, centroid) in clusters.centroids().iter().enumerate() {
        let members: Vec<_> = objects
            .iter()
            .zip(clusters.labels())
            .filter(|m| *m.1 == cluster)
            .map(|m| *m.0)
            .collect();
        assert!(
            cost.between(&average(&members, None, orientation).unwrap(), centroid).unwrap() < 1e-13
        );
        for member in &members {
            let rivals = clusters.centroids().iter().filter(|rival| rival.kind() == member.kind());
            let least = rivals
                .map(|rival| cost.between(member, rival).unwrap())
                .fold(f64::INFINITY, f64::min);
            assert!(cost.between(member, centroid).unwrap() <= least + 1e-12);
        }
    }
}

#[test]
fn k_means_finds_planted_clusters_of_mixed_kinds() {
    let mut random = Random::new(51);
    let originals: Vec<_> =
        KINDS.iter().cycle().take(12).map(|kind| random_object(*kind, &mut random)).collect();
    for (seed, (cost, orientation)) in (0..).zip(costs(&originals)) {
        let objects = noisy(&originals, 7, 0.01, orientation, &mut random);
        let clusters = KMeans::new(12).with_seed(seed).with_cost(cost).run(&objects).unwrap();
        assert_eq!(clusters.labels(), (0..84).map(|k| k % 12).collect::<Vec<_>>());
        assert_fixed_point(&objects, &clusters, &cost, orientation);
    }
}

#[test]
fn k_means_settles_on_unstructured_lines_or_says_that_it_has_not() {
    let mut random = Random::new(52);
    let lines: Vec<_> = (0..300).map(|_| random_object(Kind::Line, &mut random)).collect();
    let clusters = KMeans::new(8).run(&lines).unwrap();
    assert_fixed_point(&lines, &clusters, &Cost::fitted(&lines).unwrap(), Oriented);
    assert_ne!(KMeans::new(8).with_seed(1).run(&lines).unwrap(), clusters);

    let mut iterations = 0;
    let capped = KMeans::new(8).with_tries(1).with_max_iterations(2);
    let count = |step: bladesmith_interp::plain::Progress| {
        iterations += usize::from(step.stage == Stage::Iterating)
    };
    assert!(!capped.run_with_progress(&lines, count).unwrap().has_converged());
    assert_eq!(iterations, 2);
}

#[test]
fn no_cluster_is_left_empty() {
    let [line, plane] = [Kind::Line, Kind::Plane].map(|kind| object(kind, X, [1.0, 2.0, 3.0], 1.0));
    let objects = [line, plane, line, line, plane, line];
    for k in 2..=6 {
        let clusters = KMeans::new(k).run(&objects).unwrap();
        assert!(clusters.has_converged() && clusters.centroids().len() == k);
        assert!(
            objects
                .iter()
                .zip(clusters.labels())
                .all(|(object, &label)| clusters.centroids()[label] == *object)
        );
    }
    let cause = |k| KMeans::new(k).run(&objects).unwrap_err().cause();
    assert_eq!(
        [cause(1), cause(7)],
        [Cause::TooManyKinds { kinds: 2 }, Cause::TooFew { needed: 7, found: 6 }]
    );
    assert_eq!(cause(0).to_string(), "the number of clusters must be at least 1");
    assert!(
        Simplifier::new(f64::NAN).run(&objects).is_err() && Simplifier::new(1.0).run(&[]).is_err()
    );
}

#[test]
fn rounding_does_not_keep_k_means_going() {
    let direction = Xyz::from([0.3, 0.5, 0.7]);
    let slid = |k| (Xyz::from([0.1, 0.2, 0.0]) + direction * f64::from(k).sin()).to_array();
    let lines = (0..3000).map(|k| Object::line(slid(k), direction.to_array()).unwrap());
    let k_means = KMeans::new(5).with_tries(1).with_max_iterations(4);
    assert!(k_means.run(&lines.collect::<Vec<_>>()).unwrap().has_converged());
}

#[test]
fn the_thread_count_changes_nothing() {
    let mut random = Random::new(53);
    let lines: Vec<_> = (0..4500).map(|_| random_object(Kind::Line, &mut random)).collect();
    let on = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let k_means = KMeans::new(3).with_tries(1).with_max_iterations(3);
            (k_means.run(&lines).unwrap(), Simplifier::new(1e-3).run(&lines).unwrap())
        })
    };
    assert_eq!(on(1), on(3));
}
