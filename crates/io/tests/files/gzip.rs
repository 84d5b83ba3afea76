use std::io::Write;

use bladesmith_io::{Cause, ObjectsFile, SceneFile, UrdfFile, limits};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::*;

fn packed(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_packed_mesh_reads_as_the_plain_one() {
    let others = ["m.off", "m.glb", "m.gltf"].map(|name| (name, Encoding::Auto));
    for (name, encoding) in EVERY_FORMAT.into_iter().chain(others) {
        let plain = try_write(&pyramid(), name, encoding).unwrap().0;
        let (first, second) = plain.split_at(plain.len() / 2);
        let joined = [packed(first), packed(second), vec![0; 9]].concat();
        let (with_ending, expected) =
            (format!("{name}.GZ"), written(&read(name, &plain), "b.json"));
        for (name, bytes) in [
            (with_ending.as_str(), packed(&plain)),
            (&with_ending, joined),
            (&with_ending, plain.clone()),
            (name, packed(&plain)),
            ("m.gz", packed(&plain)),
        ] {
            assert_eq!(written(&read(name, bytes), "b.json"), expected, "{name}");
        }
    }
    assert!(read("m.xyzrgb.gz", packed("0 0 0 1 0 0")).colors().is_some());
}

#[test]
fn every_other_reader_unpacks_too() {
    let (input, warnings) =
        (|name, text| Input::from_bytes(name, packed(text)), &mut Warnings::new());
    let objects = ObjectsFile::read(&input("a.json.gz", objects::EVERY_SHAPE), warnings).unwrap();
    let plain = Input::from_bytes("a.json", objects::EVERY_SHAPE);
    assert_eq!(objects, ObjectsFile::read(&plain, warnings).unwrap());
    let robot = UrdfFile::read(&input("a.urdf.gz", robot::PENDULUM), warnings).unwrap();
    assert_eq!(robot.robot().variable_count(), 1);
    let neuron = SceneFile::read(&input("a.swc.gz", swc::CELL), warnings).unwrap();
    let plain = SceneFile::read(&Input::from_bytes("a.swc", swc::CELL), warnings).unwrap();
    assert_eq!(format!("{neuron:?}"), format!("{plain:?}"));
}

#[test]
fn a_binary_stl_may_start_as_gzip_does() {
    let mut bytes = try_write(&pyramid(), "a.stl", Encoding::Binary).unwrap().0;
    bytes[..3].copy_from_slice(&packed("")[..3]);
    assert_eq!(read("a.stl", bytes).positions().len(), 5);
}

#[test]
fn damage_is_refused_with_its_place() {
    let clean = packed(written(&pyramid(), "a.obj"));
    refuses("a.obj.gz", &clean[..50], "a.obj.gz, byte 50: the gzip data ends here");
    refuses("a.obj.gz", &clean[..clean.len() - 1], "it is cut short");
    refuses("a.obj.gz", [&clean[..], b"v 1 2 3"].concat(), "other data follows");
    refuses("a.obj.gz", packed(""), "the file is empty");
    refuses("a.obj.gz", packed("v 1 2 3\nv 1 2"), "a.obj.gz, line 2: a vertex needs");
    let mut wrong_sum = clean.clone();
    wrong_sum[clean.len() - 8] ^= 1;
    refuses("a.obj.gz", wrong_sum, "the gzip data is damaged");
    mutation::check_damage("a.obj.gz", |random| mutation::mutate(&clean, random));
}

#[test]
fn a_bomb_is_refused() {
    const MEMBER: u64 = 1 << 18;
    let member = packed(vec![b' '; MEMBER as usize]);
    let bomb = member.repeat((limits::GZIP_FREE_BYTES / MEMBER + 1) as usize);
    let error = try_read("a.xyz.gz", bomb).unwrap_err();
    assert_eq!(error.cause(), Cause::TooLarge);
    assert_has(error.message(), "more than the limit of 200 times its size");
}
