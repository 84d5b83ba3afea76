//! A scene made ready for rays.

mod deferred;

use std::sync::Arc;

use bladesmith_core::lanes::{self, Job, Lanes};
use rayon::prelude::*;

use crate::bounds::Bounds;
use crate::bvh::{Bvh, Item, Visitor};
use crate::kernels::unit;
use crate::part::{Look, Part, Solid};
use crate::ray::Contact;
use crate::simple::{Ball, Flat, Round, meet_triangle};
use crate::surface::{Piece, Segment, ThesisSegment, cut};
use crate::tube::Cap;
use crate::{Error, Hit, Intersector, Ray, TriangleMesh};
use deferred::Deferred;

/// Segments are cut this many at a time, which bounds the memory in use beside the result.
const BATCH: usize = 4096;

/// Answers rays for a [`Scene`](crate::Scene), from any number of threads. For picking and sensors.
///
/// The edges of a large tube or neuron are prepared when a ray first comes near them.
#[derive(Clone, Debug)]
pub struct Tracer {
    bvh: Bvh,
    /// Items are numbered through the pieces and then the others.
    pieces: Vec<Piece>,
    others: Vec<(Primitive, u32)>,
    /// The items that have no box.
    endless: Vec<u32>,
    segments: Vec<Segment>,
    segment_parts: Vec<u32>,
    pub(crate) looks: Vec<Look>,
    /// The meshes, each with its part, in the order of those.
    meshes: Vec<(u32, Arc<TriangleMesh>)>,
}

#[derive(Clone, Debug)]
enum Primitive {
    Ball(Ball),
    Cap(Box<Cap>),
    Deferred(Box<Deferred>),
    Disc(Box<Round>),
    Plane(Flat),
    Triangle { mesh: u32, index: u32 },
    Thesis(Box<ThesisSegment>),
}

impl Tracer {
    pub(crate) fn new(parts: Vec<Part>, intersector: Intersector) -> Result<Self, Error> {
        let looks = parts.iter().map(|part| part.look).collect();
        let (mut others, mut meshes) = (Vec::new(), Vec::new());
        let (mut segments, mut segment_parts) = (Vec::new(), Vec::new());
        for (part, Part { solid, .. }) in (0..).zip(parts) {
            let mut add = |primitive| others.push((primitive, part));
            match solid {
                Solid::Ball(ball) => add(Primitive::Ball(ball)),
                Solid::Cap(cap) => add(Primitive::Cap(cap)),
                Solid::Guides(wall) => (0..wall.guides.len())
                    .for_each(|k| add(Primitive::Deferred(Deferred::new(&wall.guides, k).into()))),
                Solid::Disc(disc) => add(Primitive::Disc(disc.into())),
                Solid::Plane(flat) => add(Primitive::Plane(flat)),
                Solid::Mesh(mesh) => {
                    let (count, place) = (mesh.triangles.len() as u32, meshes.len() as u32);
                    (0..count).for_each(|index| add(Primitive::Triangle { mesh: place, index }));
                    meshes.push((part, mesh));
                }
                Solid::Surface(surface) if intersector != Intersector::Exact => {
                    for segment in &surface.segments {
                        if let Some(segment) = ThesisSegment::new(segment, intersector)? {
                            add(Primitive::Thesis(segment.into()));
                        }
                    }
                }
                Solid::Surface(surface) => segments.extend_from_slice(&surface.segments),
                Solid::Wall(wall) => segments.extend(wall.segments),
            }
            segment_parts.resize(segments.len(), part);
        }

        let (mut pieces, mut items, mut endless) = (Vec::new(), Vec::<Item>::new(), Vec::new());
        let mut list = |item: usize, bounds: Option<Bounds>| match bounds {
            Some(bounds) => items.push((bounds.padded(), item as u32)),
            None => endless.push(item as u32),
        };
        // Finer pieces are quicker to hit, as long as memory allows them.
        let speed_depth = (600_000 / segments.len().max(1)).clamp(4, 32).ilog2();
        for (first, batch) in (0..).step_by(BATCH).zip(segments.chunks(BATCH)) {
            let cut = |(k, segment)| cut(segment, first + k as u32, speed_depth);
            let batch: Vec<_> = batch.par_iter().enumerate().map(cut).collect();
            for (piece, bounds) in batch.into_iter().flatten() {
                list(pieces.len(), bounds);
                pieces.push(piece);
            }
        }
        for (index, (primitive, _)) in others.iter().enumerate() {
            list(pieces.len() + index, primitive.bounds(&meshes));
        }
        let bvh = Bvh::new(items);
        Ok(Self { bvh, pieces, others, endless, segments, segment_parts, looks, meshes })
    }

    /// The first hit along the ray.
    pub fn nearest(&self, ray: &Ray) -> Option<Hit> {
        let mut query = Query { tracer: self, ray, any: false, counts: |_| true, found: None };
        lanes::dispatch(&mut query);
        let (Contact { distance, normal, place }, part) = query.found?;
        let normal = unit(normal).unwrap_or(ray.direction);
        let normal = if normal | ray.direction > 0.0 { -normal } else { normal };
        let figure = self.looks[part as usize].figure;
        Some(Hit { distance, point: ray.at(distance), normal, place, part, figure })
    }

    /// Whether the ray hits anything. It is quicker than [`Tracer::nearest`].
    pub fn any(&self, ray: &Ray) -> bool {
        self.any_part(ray, |_| true)
    }

    /// [`Tracer::nearest`] for each ray, on rayon's threads.
    pub fn nearest_each(&self, rays: &[Ray]) -> Vec<Option<Hit>> {
        rays.par_iter().with_min_len(64).map(|ray| self.nearest(ray)).collect()
    }

    pub(crate) fn any_part(&self, ray: &Ray, counts: impl Fn(u32) -> bool) -> bool {
        let mut query = Query { tracer: self, ray, any: true, counts, found: None };
        lanes::dispatch(&mut query);
        query.found.is_some()
    }

    pub(crate) fn mesh(&self, part: u32) -> Option<&TriangleMesh> {
        let place = self.meshes.binary_search_by_key(&part, |mesh| mesh.0).ok()?;
        Some(&self.meshes[place].1)
    }
}

impl Primitive {
    fn bounds(&self, meshes: &[(u32, Arc<TriangleMesh>)]) -> Option<Bounds> {
        Some(match self {
            Self::Ball(ball) => Bounds::of_ball(ball.center, ball.radius),
            Self::Cap(cap) => Bounds::of_ball(cap.ball.center, cap.ball.radius),
            Self::Deferred(edge) => edge.bounds(),
            Self::Disc(disc) => Bounds::of_circle(disc.center, disc.normal, disc.radius, 0.0),
            Self::Plane(_) => return None,
            Self::Triangle { mesh, index } => {
                let [a, b, c] =
                    meshes[*mesh as usize].1.corners(*index).map(|c| Bounds::of_ball(c, 0.0));
                a.union(b).union(c)
            }
            Self::Thesis(segment) => segment.bounds(),
        })
    }

    #[inline(never)]
    fn meet(&self, meshes: &[(u32, Arc<TriangleMesh>)], ray: &Ray) -> Option<Contact> {
        match self {
            Self::Ball(ball) => ball.meet(ray),
            Self::Cap(cap) => cap.meet(ray),
            Self::Deferred(edge) => edge.meet(ray),
            Self::Disc(disc) => disc.meet(ray),
            Self::Plane(flat) => flat.meet(ray),
            Self::Triangle { mesh, index } => {
                meet_triangle(meshes[*mesh as usize].1.corners(*index), *index, ray)
            }
            Self::Thesis(segment) => segment.meet(ray),
        }
    }
}

struct Query<'a, F> {
    tracer: &'a Tracer,
    ray: &'a Ray,
    any: bool,
    /// Whether a part is in the way.
    counts: F,
    found: Option<(Contact, u32)>,
}

impl<F: Fn(u32) -> bool> Query<'_, F> {
    #[inline(never)]
    fn visit_endless(&mut self, ray: &mut Ray) -> bool {
        let tracer = self.tracer;
        tracer.endless.iter().any(|&item| self.visit(item, ray))
    }
}

impl<F: Fn(u32) -> bool> Visitor for Query<'_, F> {
    #[inline(always)]
    fn visit(&mut self, item: u32, ray: &mut Ray) -> bool {
        let tracer = self.tracer;
        let found = match tracer.pieces.get(item as usize) {
            Some(piece) => piece
                .meet(&tracer.segments, ray, self.any)
                .map(|contact| (contact, tracer.segment_parts[piece.segment as usize])),
            None => {
                let (primitive, part) = &tracer.others[item as usize - tracer.pieces.len()];
                primitive.meet(&tracer.meshes, ray).map(|contact| (contact, *part))
            }
        };
        let Some((contact, part)) = found.filter(|found| (self.counts)(found.1)) else {
            return false;
        };
        (ray.far, self.found) = (contact.distance, Some((contact, part)));
        self.any
    }
}

// By reference, because copying a value that was just written field by field stalls the CPU.
impl<F: Fn(u32) -> bool> Job<f64> for &mut Query<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes<f64>>(self) {
        let (tracer, mut ray) = (self.tracer, *self.ray);
        if tracer.endless.is_empty() || !self.visit_endless(&mut ray) {
            tracer.bvh.traverse::<L>(&mut ray, self);
        }
    }
}
