use serde_json::json;

use crate::*;

fn moved(object: &Value, steps: Steps) -> Value {
    let folder = Folder::with("a.json", json!({ "objects": [object] }).to_string());
    folder.json(&format!("transform a.json {}", steps.flags()))["objects"][0].take()
}

#[test]
fn a_circle_goes_through_the_images_of_its_points_in_the_same_order() {
    let (center, radius) = ([1.0, -2.0, 0.5], 1.5);
    let circle = json!({"type": "circle", "center": center, "normal": [0, 0, 3], "radius": radius});
    for steps in Steps::combinations() {
        let image = moved(&circle, steps);
        let [a, b, c] = [0.0_f64, 2.0, 4.0]
            .map(|t| steps.apply(along(center, radius, [t.cos(), t.sin(), 0.0])));
        assert_near(vector(&image["normal"]), unit(cross(minus(b, a), minus(c, a))), 1e-12);
        for point in [a, b, c] {
            let reach = distance(point, vector(&image["center"]));
            assert!((reach - image["radius"].as_f64().unwrap()).abs() < 1e-13);
        }
    }
}

#[test]
fn inversion_swaps_flats_and_the_rounds_through_its_centre() {
    let steps = Steps { invert: Some([0.0, 0.0, 0.0, 2.0]), ..Steps::default() };
    let pairs = [
        (
            json!({"type": "plane", "normal": [0.0, 0.0, 1.0], "distance": 2.0}),
            json!({"type": "sphere", "center": [0.0, 0.0, 1.0], "radius": 1.0}),
        ),
        (
            json!({"type": "line", "point": [2.0, 0.0, 0.0], "direction": [0.0, 1.0, 0.0]}),
            json!({"type": "circle", "center": [1.0, 0.0, 0.0], "normal": [0.0, 0.0, 1.0], "radius": 1.0}),
        ),
    ];
    for (flat, round) in pairs {
        assert_eq!(moved(&flat, steps), round);
        assert_eq!(moved(&round, steps), flat);
    }
}

#[test]
fn an_object_with_no_image_is_named() {
    let objects = json!({"objects": [
        {"type": "sphere", "center": [1, 2, 3], "radius": 1},
        {"type": "point_pair", "a": [0, 0, 0], "b": [1, 2, 3]},
    ]});
    let folder = Folder::with("a.json", objects.to_string());
    let message = "a.json: objects[1], a point pair, is sent to infinity";
    folder.fails("transform a.json --invert 1,2,3,1 -o b.json", 1, message);
    folder.fails("transform a.json -o b.stl", 1, "objects[0] is a sphere");
}
