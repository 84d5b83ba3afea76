//! A solver's calls take no memory.

use bladesmith_cga::Motor;
use bladesmith_dynamics::Twist;

use crate::oracle::Model;
use crate::*;

#[test]
fn a_solver_allocates_nothing_once_it_is_made() {
    for with_mimics in [false, true] {
        let robot = Model::random(&mut Random::new(3), 12, with_mimics).robot;
        let (count, mut solver) = (robot.variable_count(), robot.solver());
        let (q, mut out, mut matrix) =
            (vec![0.3; count], vec![0.0; count], vec![0.0; count * count]);
        let (mut columns, mut poses) = (vec![Twist::zero(); count], vec![Motor::identity(); 13]);
        let usage = allocation_counter::measure(|| {
            solver.poses(&q, &mut poses).unwrap();
            solver.frame(12, &q, &q).unwrap();
            solver.jacobian(12, &q, &mut columns).unwrap();
            solver.inverse_dynamics(&q, &q, &q, &mut out).unwrap();
            solver.mass_matrix(&q, &mut matrix).unwrap();
            solver.forward_dynamics(&q, &q, &q, &mut out).unwrap();
        });
        assert_eq!(usage.count_total, 0);
    }
}
