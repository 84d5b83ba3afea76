//! An edge of a tube whose segments are made when the first ray comes near it.

use std::sync::{Arc, OnceLock};

use bladesmith_core::lanes::{self, Job, Lanes};

use crate::Ray;
use crate::bounds::Bounds;
use crate::bvh::{Bvh, Subtree, Visitor};
use crate::ray::Contact;
use crate::surface::{Piece, Segment, cut};
use crate::tube::Guide;

/// As for the largest scenes that are cut at once, since every edge may come to be.
const SPEED_DEPTH: u32 = 2;

#[derive(Clone, Debug)]
pub(super) struct Deferred {
    guides: Arc<[Guide]>,
    index: usize,
    built: OnceLock<Box<Built>>,
}

#[derive(Clone, Debug)]
struct Built {
    segments: Vec<Segment>,
    pieces: Vec<Piece>,
    bvh: Bvh,
}

impl Deferred {
    pub fn new(guides: &Arc<[Guide]>, index: usize) -> Self {
        Self { guides: guides.clone(), index, built: OnceLock::new() }
    }

    pub fn bounds(&self) -> Bounds {
        self.guides[self.index].bounds()
    }

    #[inline(never)]
    pub fn meet(&self, ray: &Ray) -> Option<Contact> {
        let built = self.built.get_or_init(|| Box::new(self.build()));
        lanes::dispatch(Nearest { built, ray: *ray, found: None })
    }

    /// This must not use rayon: a thread that waited there could take up a ray that needs this edge.
    fn build(&self) -> Built {
        let (mut segments, mut pieces, mut items) = (Vec::new(), Vec::new(), Vec::new());
        self.guides[self.index].extend(&mut segments);
        for (index, segment) in (0..).zip(&segments) {
            for (piece, bounds) in cut(segment, index, SPEED_DEPTH) {
                let bounds = bounds.unwrap_or_else(|| self.bounds());
                items.push((bounds.padded(), pieces.len() as u32));
                pieces.push(piece);
            }
        }
        segments.shrink_to_fit();
        pieces.shrink_to_fit();
        Built { segments, pieces, bvh: Bvh::new(items) }
    }
}

struct Nearest<'a> {
    built: &'a Built,
    ray: Ray,
    found: Option<Contact>,
}

impl Visitor for Nearest<'_> {
    #[inline(always)]
    fn visit(&mut self, item: u32, ray: &mut Ray) -> bool {
        let Built { segments, pieces, .. } = self.built;
        if let Some(contact) = pieces[item as usize].meet(segments, ray, false) {
            (ray.far, self.found) = (contact.distance, Some(contact));
        }
        false
    }
}

impl Job<f64> for Nearest<'_> {
    type Output = Option<Contact>;

    #[inline(always)]
    fn run<L: Lanes<f64>>(mut self) -> Option<Contact> {
        let (built, mut ray) = (self.built, self.ray);
        built.bvh.traverse::<L>(Subtree::ALL, &mut ray, &mut self);
        self.found
    }
}
