//! The global search: draws a few query objects, finds everywhere they fit in the reference, and
//! tries the motors that put them there.

mod align;
mod base;
mod central;
mod images;
mod repeats;

use bladesmith_cga::Motor;
use bladesmith_cga::plain::Kind;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use self::align::Aligner;
use self::central::central;
use self::images::Images;
use crate::equations::Equations;
use crate::feature::{CLASSES, Feature, Motion};
use crate::scene::{LARGE, Pose, Scene};
use crate::{fit, limits, report};

/// The most poses that are kept, and so the most that a symmetric part can list.
const MOST_POSES: usize = limits::ALTERNATIVES + 1;

/// A pose with this share of the best score may yet turn out best.
const CONTENDER: f64 = 0.8;

/// How many of a base's motors are polished, apart from those that tie with its best.
const POLISHED: usize = 6;

/// The bases to try once the whole query fits exactly. A rival then lacks at most 5% of it, and
/// noise spoils nothing, so each base misses it with a chance under 15%.
const FEWEST_BASES: usize = 4;
const MOST_BASES: usize = 200;

/// The chance that a pose as good as the best is missed.
const RISK: f64 = 1e-3;

/// How many images a base may have before a more telling one is drawn in its place, at first.
const FEW_IMAGES: usize = 64;

/// The most work in one pass over the models, counted in comparisons of two objects. It bounds the
/// time that unrelated models take.
const MOST_WORK: usize = 100_000_000;

/// The work of finding the motors to one image.
const ALIGNING_WORK: usize = 30;

/// Scouting drops a motion unless one object in this many lands within the gate.
const MOST_MISSES: usize = 6;

/// How many query objects stand for a large model until the end.
const WITNESSES: usize = 256;

struct Search<'a> {
    scene: &'a Scene,
    random: ChaCha8Rng,
    /// The query objects that poses are scored on.
    witnesses: Vec<usize>,
    /// The best first. Never empty.
    poses: Vec<Pose>,
    /// In a crowded model, the query objects that screen each motion once rating has proved slow.
    scouts: Vec<usize>,
    work: usize,
}

/// The refined poses that score near the best, with the best first. There is at least one.
pub(crate) fn poses(scene: &Scene, start: Motion, seed: u64) -> Vec<Pose> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (queries, smaller) = (scene.all_queries(), scene.query.len().min(scene.reference.len()));
    let is_large = smaller > LARGE;
    // Points, spheres and planes need bases of three, whose images grow with the cube of their number.
    let needs_three = |f: &&Feature| matches!(f.kind, Kind::Point | Kind::Sphere | Kind::Plane);
    let is_costly =
        smaller > 128 && 5 * scene.query.iter().filter(needs_three).count() > 4 * queries.len();
    let central_queries =
        if is_large || is_costly { central(&scene.query, 32) } else { Vec::new() };
    let mut witnesses = queries.clone();
    if is_large {
        // A rough motor is right near its base first, and polishing spreads from there.
        witnesses =
            queries.sample(&mut random, WITNESSES).chain(&central_queries).copied().collect();
        witnesses.sort_unstable();
        witnesses.dedup();
    }

    let poses = vec![fit::polish(scene, start, &witnesses)];
    let mut search = Search { scene, random, witnesses, poses, scouts: Vec::new(), work: 0 };
    search.scouts.clone_from(&central_queries);
    let is_crowded = !central_queries.is_empty();
    let is_found = is_crowded && {
        let central_references = central(&scene.reference, 64);
        search.run(&central_queries, &central_references, MOST_BASES);
        if is_large {
            search.spread(&central_queries, &central_references);
        }
        search.is_convinced()
    };
    // The two centres disagree if a model is cropped.
    if !is_found {
        if is_crowded {
            search.scouts.clone_from(&search.witnesses);
        }
        search.run(&queries, &distinct_references(scene), MOST_BASES);
    }

    let Search { witnesses, poses, .. } = search;
    let mut poses = best_of(poses, CONTENDER, |pose| fit::refine(scene, pose, &witnesses));
    if is_large {
        poses = best_of(poses, 0.9, |pose| fit::refine(scene, scene.pose(pose.motion), &queries));
        // Objects that leave a motion free fit in endless ways, which are no repeats.
        let best = &poses[0].matches;
        if poses.len() > 1
            && report::is_convincing(scene, best, &queries)
            && scene.rank(&scene.holding(best)) == 6
        {
            repeats::follow(scene, &mut poses, &witnesses);
        }
    }
    poses
}

/// The best pose that two bases give, unrefined, and the work that it took.
pub(crate) fn glance(scene: &Scene, seed: u64) -> (Pose, usize) {
    let (random, witnesses) = (ChaCha8Rng::seed_from_u64(seed), scene.all_queries());
    let poses = vec![Pose::new(Motion::new(Motor::identity()), Vec::new())];
    let mut search = Search { scene, random, witnesses, poses, scouts: Vec::new(), work: 0 };
    search.run(&scene.all_queries(), &distinct_references(scene), 2);
    (search.poses.swap_remove(0), search.work)
}

fn is_same(scene: &Scene, a: &Motion, b: &Motion) -> bool {
    (a.translation - b.translation).norm_squared() < (scene.gates.distance / 4.0).powi(2)
        && scene.gates.between_motions(a, b) < 0.25
}

fn distinct_references(scene: &Scene) -> Vec<usize> {
    (0..scene.reference.len()).filter(|&index| scene.index.first_twin(index) == index).collect()
}

/// Improves the poses that have `share` of the first one's score, and sorts them again.
fn best_of(poses: Vec<Pose>, share: f64, improve: impl Fn(Pose) -> Pose) -> Vec<Pose> {
    let least = share * poses[0].score;
    let mut poses: Vec<_> =
        poses.into_iter().filter(|pose| pose.score >= least).map(improve).collect();
    poses.sort_by(|a, b| b.score.total_cmp(&a.score));
    poses
}

impl Search<'_> {
    fn is_convinced(&self) -> bool {
        report::is_convincing(self.scene, &self.poses[0].matches, &self.witnesses)
    }

    /// Tries bases from these query objects against these reference objects.
    fn run(&mut self, queries: &[usize], references: &[usize], most_bases: usize) {
        let scene = self.scene;
        let mut by_class: [Vec<Feature>; CLASSES] = Default::default();
        for &index in references {
            by_class[usize::from(scene.reference[index].class)].push(scene.reference[index]);
        }
        let radii = by_class.each_ref().map(|peers| {
            let mut radii: Vec<_> = peers.iter().map(|peer| peer.radius).collect();
            radii.sort_unstable_by(f64::total_cmp);
            radii
        });
        let has_peer = |feature: &Feature| {
            let (radii, gate) = (&radii[usize::from(feature.class)], scene.gates.distance);
            let least = radii.partition_point(|radius| feature.radius - radius >= gate);
            radii.get(least).is_some_and(|radius| radius - feature.radius < gate)
        };
        let mut pool: Vec<_> =
            queries.iter().map(|&index| scene.query[index]).filter(has_peer).collect();
        if pool.is_empty() {
            return;
        }
        let rank = scene
            .rank(&Equations::holding(&pool))
            .min(scene.rank(&Equations::holding(by_class.iter().flatten())));
        let (pool_share, fewest) =
            (pool.len() as f64 / queries.len() as f64, references.len().min(2));

        let (mut images, mut tried, mut skipped) = (Images::default(), 0, 0_u32);
        self.work = 0;
        loop {
            let share =
                self.poses[0].matches.len() as f64 / self.witnesses.len() as f64 / pool_share;
            let is_exact = self.poses[0].score > 0.99 * self.witnesses.len() as f64;
            let needed = if is_exact { FEWEST_BASES } else { bases_needed(share) };
            if tried >= needed.min(most_bases) || self.work > MOST_WORK {
                return;
            }
            let base =
                base::draw(&mut pool, rank, fewest..=references.len().min(3), &mut self.random);
            // Extra objects have few images, so bases may be picked for that only while there are
            // few extra objects, or no pose yet to measure the others by.
            let patience = if share > 0.9 || tried < 3 { 1 } else { 16 };
            let limit = (FEW_IMAGES * patience) << (skipped / 2);
            let is_complete = images.find(&base, &by_class, scene.gates, limit, &mut self.random);
            self.work += images.work();
            if is_complete || skipped >= 12 {
                self.try_base(&base, &images, &by_class);
                (tried, skipped) = (tried + 1, skipped.saturating_sub(2));
            } else {
                skipped += 1;
            }
        }
    }

    fn try_base(&mut self, base: &[Feature], images: &Images, by_class: &[Vec<Feature>; CLASSES]) {
        let (scene, aligner) = (self.scene, Aligner::new(base, self.scene.gates));
        self.witnesses.shuffle(&mut self.random);
        self.scouts.shuffle(&mut self.random);
        let mut rated: Vec<(f64, Motion)> = Vec::new();
        // Matches at the very gate rate a half each, so anything lower could not convince.
        let hopeless =
            report::LEAST_SHARE / 2.0 * self.witnesses.len().min(scene.reference.len()) as f64;
        let mut bar = hopeless.max(CONTENDER * self.poses[0].score);
        for image in images.iter() {
            let image: [&Feature; 3] = std::array::from_fn(|k| {
                let k = k.min(base.len() - 1);
                &by_class[usize::from(base[k].class)][image[k]]
            });
            self.work += ALIGNING_WORK;
            aligner.motions(&image[..base.len()], |motion| {
                let is_known = |pose: &Pose| is_same(scene, &pose.motion, &motion);
                if self.poses.iter().take_while(|pose| pose.score >= bar).any(is_known) {
                    return;
                }
                let is_slow = self.work > MOST_WORK / 10 && bar < 1.5 * hopeless;
                if is_slow && !self.passes_scouts(&motion) {
                    return;
                }
                let Some(rating) = self.rate(&motion, bar) else { return };
                rated.insert(rated.partition_point(|other| other.0 >= rating), (rating, motion));
                rated.truncate(MOST_POSES);
                let last_polished = rated.get(POLISHED - 1).map_or(0.0, |other| other.0);
                bar = bar.max(last_polished.min(0.95 * rated[0].0)).max(0.6 * rated[0].0);
            });
            if self.work > MOST_WORK {
                break;
            }
        }
        for (rating, motion) in rated {
            if rating >= bar.max(CONTENDER * self.poses[0].score) {
                self.keep(fit::polish(scene, motion, &self.witnesses));
            }
        }
    }

    /// In a crowd, any motion brings most objects within two gates of something, so [`Self::rate`] is
    /// slow to give up while the bar is low. Few come within one gate, and those are quicker to find.
    fn passes_scouts(&mut self, motion: &Motion) -> bool {
        let mut hits = 0;
        for seen in 0..self.scouts.len().min(8 * MOST_MISSES) {
            if seen >= (hits + 1) * MOST_MISSES {
                return false;
            }
            hits += usize::from(self.nearest(self.scouts[seen], motion, 1.0).is_some());
        }
        true
    }

    /// How many gates from the nearest reference object a query object lands, if within `limit`.
    #[inline(always)]
    fn nearest(&mut self, query: usize, motion: &Motion, limit: f64) -> Option<f64> {
        let Scene { index, query: features, reference, .. } = self.scene;
        self.work += (reference.len() / 6).clamp(20, 200);
        index.nearest(&features[query].moved(motion), limit).map(|found| found.1)
    }

    /// A lenient score for a rough motion, unless it is below `bar`. The witnesses are in random
    /// order, so most wrong motions are given up after a few.
    fn rate(&mut self, motion: &Motion, bar: f64) -> Option<f64> {
        let mean = bar / self.witnesses.len() as f64;
        let (variance, mut rating) = (mean * (1.0 - mean), 0.0);
        for (seen, place) in (1..).map(f64::from).zip(0..self.witnesses.len()) {
            let nearest = self.nearest(self.witnesses[place], motion, 2.0);
            rating += nearest.map_or(0.0, |distance| 1.0 - distance / 2.0);
            let shortfall = seen * mean - rating - 0.5;
            if shortfall > 0.0 && shortfall * shortfall > 1.2 * seen * variance {
                return None;
            }
        }
        (rating >= bar).then_some(rating)
    }

    fn keep(&mut self, pose: Pose) {
        if let Some(same) =
            self.poses.iter().position(|known| is_same(self.scene, &known.motion, &pose.motion))
        {
            if self.poses[same].score >= pose.score {
                return;
            }
            self.poses.remove(same);
        }
        self.poses.insert(self.poses.partition_point(|known| known.score >= pose.score), pose);
        self.poses.truncate(MOST_POSES);
    }
}

/// How many bases to try if this share of the query has a partner. A base needs up to three such
/// objects, and noise may spoil half of those that have them.
fn bases_needed(share: f64) -> usize {
    let needed = RISK.ln() / (-share.min(1.0).powi(3) / 2.0).ln_1p();
    needed.abs().ceil() as usize
}
