//! The nearest hits of many rays, found a packet at a time.

use bladesmith_core::lanes::{self, Job, Lanes};

use super::{Found, Tracer};
use crate::bvh::{PacketVisitor, Subtree};
use crate::packet::{PACKET, Packet, RaySet};
use crate::ray::Contact;
use crate::surface::Receiver;
use crate::{Hit, Ray};

impl Tracer {
    /// `hits` is as long as `rays`.
    pub(crate) fn trace_packets(&self, rays: &[Ray], hits: &mut [Option<Hit>]) {
        lanes::dispatch(Batch { tracer: self, rays, hits });
    }
}

struct Batch<'a> {
    tracer: &'a Tracer,
    rays: &'a [Ray],
    hits: &'a mut [Option<Hit>],
}

impl Job<f64> for Batch<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes<f64>>(self) {
        let Self { tracer, rays, hits } = self;
        let mut packet = Packet::empty();
        let mut nearest = Nearest { tracer, item: 0, found: [None; PACKET] };
        for (rays, hits) in rays.chunks(PACKET).zip(hits.chunks_mut(PACKET)) {
            packet.fill::<L>(rays);
            for (octant, rays) in packet.octants.into_iter().enumerate() {
                for &item in tracer.endless.iter().filter(|_| !rays.is_empty()) {
                    nearest.visit_each(item, &mut packet, rays);
                }
                tracer.bvh.traverse_packet::<L>(&mut packet, (octant, rays), &mut nearest);
            }
            for ((ray, hit), found) in rays.iter().zip(hits).zip(&mut nearest.found) {
                *hit = found.take().map(|found| tracer.hit(ray, found));
            }
        }
    }
}

struct Nearest<'a> {
    tracer: &'a Tracer,
    /// The item that is being met.
    item: u32,
    found: [Option<Found>; PACKET],
}

impl Nearest<'_> {
    #[inline(never)]
    fn visit_each(&mut self, item: u32, packet: &mut Packet<'_>, rays: RaySet) {
        self.item = item;
        for place in rays {
            if let Some(contact) = self.tracer.meet(item, &packet.ray(place), false) {
                self.receive(packet, place, contact);
            }
        }
    }
}

impl Receiver for Nearest<'_> {
    #[inline(always)]
    fn receive(&mut self, packet: &mut Packet<'_>, place: usize, contact: Contact) {
        let far = Found { contact, item: self.item }.keep_if_nearer(&mut self.found[place]);
        packet.shorten(place, far);
    }
}

impl PacketVisitor for Nearest<'_> {
    #[inline(always)]
    fn visit<L: Lanes<f64>>(&mut self, item: u32, packet: &mut Packet<'_>, rays: RaySet) {
        let tracer = self.tracer;
        let Some(piece) = tracer.pieces.get(item as usize) else {
            return self.visit_each(item, packet, rays);
        };
        self.item = item;
        piece.meet_packet::<L>(&tracer.segments, packet, rays, self);
    }

    #[inline(never)]
    fn visit_singly(&mut self, subtree: Subtree, packet: &mut Packet<'_>, rays: RaySet) {
        for place in rays {
            let (ray, found) = (packet.ray(place), &mut self.found[place]);
            self.tracer.search(subtree, &ray, found);
            if let Some(found) = found {
                packet.shorten(place, found.reach());
            }
        }
    }
}
