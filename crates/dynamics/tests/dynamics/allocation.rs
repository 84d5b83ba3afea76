//! Stepping allocates nothing.

use bladesmith_cga::{Plane, Point};
use bladesmith_dynamics::{Constraint, Drive, Path, Settings, Simulation, Spring, Twist, Wrench};

use crate::mechanisms::*;

#[test]
fn stepping_allocates_nothing() {
    let mut model = chain(&[[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [2.0, 1.0, 0.5]]);
    let [first, last] = ["0", "2"].map(|name| model.body_id(name).unwrap());
    let lift = model
        .add_driver("lift", |t| Drive::along(Twist::translation([0.0, 0.0, 1.0]), [t, 1.0, 0.0]));
    let floor = Plane::new([0.0, 0.0, 1.0], 0.5).unwrap();
    let contact = model.add_constraint(Constraint::on(last, [2.0, 1.0, 0.5], floor).to(lift));
    let [own, fixed] = [[-0.5, 0.0, 0.0], [0.0; 3]].map(|at| Path::fixed(Point::new(at)));
    model.add_constraint(Constraint::follow(first, own, fixed));
    model.add_spring(Spring::torsion(last).with_stiffness(1.0));
    model.add_wrench(first, move |state| Wrench::couple(state.twist(first).angular()) * -0.1);
    for settings in [Settings::default(), Settings::fixed_step(0.01)] {
        let mut simulation = Simulation::new(&model, &settings).unwrap();
        let counted = allocation_counter::measure(|| {
            simulation.advance_to(0.05).unwrap();
            assert!(simulation.reaction(contact).force()[2].abs() > 0.0);
        });
        assert_eq!((counted.count_total, simulation.steps() > 1), (0, true));
    }
}
