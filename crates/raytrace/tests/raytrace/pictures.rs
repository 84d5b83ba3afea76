use std::f64::consts::FRAC_PI_2;

use bladesmith_cga::Motor;
use bladesmith_cga::plain::Object;
use bladesmith_raytrace::{
    Camera, Color, Error, Figure, Light, Material, Scene, Settings, TriangleMesh, Tube,
};

use crate::support::*;

fn matt(color: Color) -> Material {
    Material::new(color).with_specular(0.0).unwrap()
}

/// A floor seen from straight above, under a light that falls at 60 degrees from the vertical.
fn floor(material: Material) -> Scene {
    let mut scene = Scene::new();
    scene.add(Object::plane(Z, 0.0).unwrap(), material);
    scene.set_camera(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3], Z, 0.5).unwrap());
    scene.add_light(Light::directional([3f64.sqrt(), 0.0, -1.0]).unwrap());
    scene.set_ambient(0.0).unwrap();
    scene
}

fn middle(scene: &Scene) -> [u8; 3] {
    scene.render(&Settings::new(1, 1).with_samples(1)).unwrap().pixels()[0]
}

#[test]
fn shading_is_blinn_phong_in_linear_light() {
    // Half the light is 188 in sRGB, a quarter 137, and three quarters 225.
    assert_eq!(middle(&floor(matt(Color::WHITE))), [188; 3]);
    let glossy =
        Material::new(Color::BLACK).with_specular(1.0).unwrap().with_shininess(2.0).unwrap();
    assert_eq!(middle(&floor(glossy)), [225; 3]);

    let mut scene = floor(matt(Color::WHITE));
    let blocker = Object::sphere([-(3f64.sqrt()), 0.0, 1.0], 0.3).unwrap();
    scene.add(blocker, Material::default().with_opacity(0.5).unwrap());
    assert_eq!(middle(&scene), [188; 3]);
    scene.add(blocker, Material::default());
    assert_eq!(middle(&scene), [0; 3]);
    let lamp = Light::point([0.0, 0.0, 2.0]).unwrap().with_range(2.0).unwrap();
    scene.add_light(lamp.with_intensity(0.5).unwrap().with_color(Color::hex(0xff0000)));
    assert_eq!(middle(&scene), [137, 0, 0]);
}

#[test]
fn mirrors_and_layers_pass_on_their_share() {
    let mut scene = floor(matt(Color::BLACK).with_reflectivity(0.5).unwrap());
    scene.set_background(Color::WHITE, Color::WHITE);
    assert_eq!(middle(&scene), [188; 3]);
    let veil = Figure::filled(circle(Z, Z, 0.1)).unwrap();
    scene.add(veil, matt(Color::BLACK).with_opacity(1.0 - 0.5f64.sqrt()).unwrap());
    assert_eq!(middle(&scene), [137; 3]);
}

#[test]
fn the_stated_number_of_layers_is_seen_through() {
    let mut scene = floor(matt(Color::WHITE));
    for layer in 1..=bladesmith_raytrace::limits::LAYERS {
        let veil = Figure::filled(circle([0.0, 0.0, 0.1 * f64::from(layer)], Z, 0.1)).unwrap();
        scene.add(veil, Material::default().with_opacity(0.0).unwrap());
    }
    assert_eq!(middle(&scene), [188; 3]);
}

#[test]
fn edges_are_averaged_in_linear_light() {
    let half = TriangleMesh::new(
        vec![[0.0, -99.0, 1.0], [0.0, 99.0, 1.0], [-99.0, 0.0, 1.0]],
        vec![[0, 1, 2]],
    );
    let mut scene = scene_of(half.unwrap().with_colors(vec![Color::BLACK; 3]).unwrap());
    scene.set_camera(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3], Z, 0.5).unwrap());
    scene.add_light(Light::directional(Z).unwrap());
    scene.set_background(Color::WHITE, Color::WHITE);
    assert_eq!(scene.render(&Settings::new(3, 1)).unwrap().pixels(), [[0; 3], [188; 3], [255; 3]]);
}

#[test]
fn the_camera_is_posed_by_its_motor() {
    let pose =
        Motor::from_translation([1.0, 2.0, 3.0]) * Motor::from_axis_angle(Z, FRAC_PI_2).unwrap();
    let corner = Camera::new(pose, FRAC_PI_2).unwrap().ray([0.0, 0.0], [200, 100]).unwrap();
    assert!(length(minus(corner.origin(), [1.0, 2.0, 3.0])) < 1e-14);
    assert!(length(minus(corner.direction(), unit([-1.0, -2.0, 1.0]))) < 1e-14);
    assert!(Camera::look_at(Z, Z, Z, 1.0).is_err() && Camera::new(pose, 4.0).is_err());
}

#[test]
fn any_subject_is_framed_whole_and_large() {
    let far = [1e6, -2e6, 3e6];
    let figures: [Figure; 6] = [
        Object::point(far).unwrap().into(),
        Object::sphere(far, 1e-3).unwrap().into(),
        circle(Z, [0.75, 0.5, 0.0], 5.0).into(),
        Object::point_pair([0.0; 3], [-0.5, 0.75, -0.45]).unwrap().into(),
        Tube::new(&[far, along(far, 9.0, Z)], &[1.0, 2.0]).unwrap().into(),
        TriangleMesh::new(vec![[0.0; 3], Z, [1.0, 0.0, 0.0]], vec![]).unwrap().into(),
    ];
    for (index, figure) in figures.into_iter().enumerate() {
        let mut scene = scene_of(figure);
        scene.set_background(Color::BLACK, Color::BLACK);
        let image = scene.render(&Settings::new(90, 60)).unwrap();
        let lit = image
            .pixels()
            .iter()
            .enumerate()
            .filter(|pixel| *pixel.1 != [0; 3])
            .map(|pixel| pixel.0);
        let span = |of: fn(usize) -> usize| {
            (lit.clone().map(of).min().unwrap(), lit.clone().map(of).max().unwrap())
        };
        let ((left, right), (top, bottom)) = (span(|k| k % 90), span(|k| k / 90));
        assert!(left > 0 && top > 0 && right < 89 && bottom < 59, "figure {index} is cut off");
        assert!(index == 0 || right - left > 65 || bottom - top > 45, "figure {index} is small");
    }
    assert_eq!(Scene::new().render(&Settings::new(1, 1)), Err(Error::Empty));
}

#[test]
fn the_picture_is_the_same_on_any_thread_count() {
    let mut scene = floor(Material::default().with_reflectivity(0.3).unwrap());
    let points: Vec<_> = (2..30).map(|k| helix(0.4 * f64::from(k)).0).collect();
    scene.add(Tube::new(&points, &[0.2; 28]).unwrap(), Color::label(13));
    scene.add_light(Light::point([3.0, 3.0, 5.0]).unwrap().with_softness(0.2).unwrap());
    let settings = Settings::new(50, 37).with_samples(3).with_occlusion(0.3);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| scene.render(&settings).unwrap())
    });
    assert_eq!(one, three);
    assert!(one.pixels().iter().any(|pixel| *pixel != one.pixels()[0]));
}

#[test]
fn colours_survive_the_trip_through_linear_light() {
    assert!((0..=255).all(|byte| Color::hex(byte * 0x010101).to_bytes() == [byte as u8; 3]));
    assert_eq!("F80".parse(), Ok(Color::hex(0xff8800)));
    assert!(["#12345", "+12345", "é12", ""].iter().all(|text| text.parse::<Color>().is_err()));
}
