//! The formats and the flags for them, through every command that takes a mesh.

use crate::*;

const WEDGE: &str = "OFF\n6 5 0\n0 0 0\n4 0 0\n0 3 0\n0 0 2\n4 0 2\n0 3 2\n\
    3 0 2 1\n3 3 4 5\n4 0 1 4 3\n4 1 2 5 4\n4 2 0 3 5\n";

/// Gzip of one block that is stored as it is.
fn packed(bytes: &[u8]) -> Vec<u8> {
    let step = |sum: u32, _| (sum >> 1) ^ (0xEDB8_8320 * (sum & 1));
    let sum = !bytes.iter().fold(!0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte), step));
    let length = u16::try_from(bytes.len()).unwrap();
    let block = [length.to_le_bytes(), (!length).to_le_bytes()].concat();
    let end = [sum.to_le_bytes(), u32::from(length).to_le_bytes()].concat();
    [&[0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 1], &block[..], bytes, &end[..]].concat()
}

#[test]
fn every_command_takes_off_gltf_and_gzip() {
    let folder = Folder::with("a.off", WEDGE);
    let put = |name: &str, content: &[u8]| std::fs::write(folder.path(name), content).unwrap();
    for name in ["a.glb", "a.gltf", "a.stl"] {
        folder.ok(&format!("transform a.off -o {name}"));
    }
    put("a.stl.gz", &packed(&std::fs::read(folder.path("a.stl")).unwrap()));
    put("rays.json.gz", &packed(br#"{"rays": [{"origin": [1, 1, 9], "direction": [0, 0, -1]}]}"#));
    folder.ok("transform a.off --translate 5,0,0 -o moved.obj");
    for name in ["a.off", "a.glb", "a.gltf", "a.stl.gz"] {
        put("scene.json", format!(r#"{{"meshes": ["{name}"]}}"#).as_bytes());
        for command in ["transform", "mesh"] {
            assert_eq!(volume(&folder.json(&format!("{command} {name}"))), 12.0, "{name}");
        }
        let objects = folder.json(&format!("extract {name}"));
        assert_eq!(objects["objects"].as_array().unwrap().len(), 9 + 5, "{name}");
        let shift = &folder.json(&format!("register moved.obj {name}"))["matrix"][0][3];
        assert!((shift.as_f64().unwrap() - 5.0).abs() < 1e-9, "{name}");
        for scene in [name, "scene.json"] {
            let hit = &folder.json(&format!("cast {scene} rays.json.gz"))["hits"][0];
            assert_near(vector(&hit["point"]), [1.0, 1.0, 2.0], 1e-12);
        }
        folder.ok(&format!("render {name} --size 8x8 --samples 1 -o a.png"));
    }
}

#[test]
fn a_flag_names_the_columns() {
    let folder = Folder::with("a.txt", "7 0 0 0\n9 4 0 0\n8 0 3 0\n1 1 1 2\n");
    let cloud = folder.json("transform a.txt --columns id,x,y,z");
    assert_eq!(vectors(&cloud["vertices"])[3], [1.0, 1.0, 2.0]);
    assert_eq!(folder.json("register a.txt a.txt --columns _,x,y,z")["status"], "ok");
    let balls = folder.json("mesh a.txt --columns _,x,y,z --line-radius 0.01");
    assert!(vectors(&balls["vertices"]).iter().all(|vertex| vertex[0] < 4.1));
    folder.fails("transform a.txt --columns id,x,y", 2, "no column is named `z`");
}

#[test]
fn a_flag_stands_the_result_up_for_gltf() {
    let post = r#"{"tubes": [{"points": [[0, 2, 0], [0, 2, 5]], "radius": 0.2, "caps": false}]}"#;
    let folder = Folder::with("post.json", post);
    folder.ok("mesh post.json --y-up -o post.glb");
    let (lying, upright) = (folder.json("mesh post.json"), folder.json("transform post.glb"));
    std::fs::write(folder.path("lying.json"), lying.to_string()).unwrap();
    for upright in [upright, folder.json("transform lying.json --y-up")] {
        for key in ["vertices", "normals"] {
            let (before, after) = (vectors(&lying[key]), vectors(&upright[key]));
            assert_eq!(before.len(), after.len());
            for ([x, y, z], turned) in before.into_iter().zip(after) {
                assert_near(turned, [x, z, -y], 1e-6);
            }
        }
    }
}
