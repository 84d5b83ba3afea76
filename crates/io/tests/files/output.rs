use std::{fs, io};

use bladesmith_io::Cause;

use crate::*;

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.txt");
    fs::write(&path, "old").unwrap();
    let result = Output::file(&path).write(|out| {
        out.write_all(&[b'x'; 200_000])?;
        Err(io::ErrorKind::StorageFull.into())
    });
    assert_eq!(result.unwrap_err().cause(), Cause::Io(io::ErrorKind::StorageFull));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn missing_files_and_folders_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("no").join("a.txt");
    assert_has(&Input::open(&path).unwrap_err().to_string(), "a.txt: cannot read: no such file");
    let error = Output::file(&path).write(|_| Ok(())).unwrap_err();
    assert_has(&error.to_string(), "a.txt: cannot write: its folder does not exist");
}

#[test]
fn an_output_is_checked_without_a_trace() {
    let folder = tempfile::tempdir().unwrap();
    let check = |name: &str| Output::file(folder.path().join(name)).check();
    check("a.txt").unwrap();
    assert_has(check("no/a.txt").unwrap_err().message(), "its folder does not exist");
    assert_has(check("new/").unwrap_err().message(), "it is a folder");
    assert_has(check("").unwrap_err().message(), "it is a folder");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn a_file_over_the_limit_is_refused_unread() {
    use bladesmith_io::limits::{FILE_BYTES, JSON_BYTES, URDF_BYTES};
    use bladesmith_io::{Place, SceneFile};

    let folder = tempfile::tempdir().unwrap();
    let sparse = |name: &str, size: u64| {
        let path = folder.path().join(name);
        fs::File::create(&path).unwrap().set_len(size).unwrap();
        path
    };
    for (name, limit) in [("a.ply", FILE_BYTES), ("a.JSON", JSON_BYTES), ("a.urdf", URDF_BYTES)] {
        assert_eq!(Input::open(sparse(name, limit + 1)).unwrap_err().cause(), Cause::TooLarge);
    }
    // Each of these is within the limit, but not both.
    fs::write(folder.path().join("a.xyz"), "1 2 3").unwrap();
    sparse("b.ply", FILE_BYTES);
    let scene =
        Input::from_bytes(folder.path().join("s.json"), r#"{"meshes": ["a.xyz", "b.ply"]}"#);
    let error = SceneFile::read(&scene, &mut Warnings::new()).unwrap_err();
    assert_eq!((error.cause(), error.place()), (Cause::TooLarge, &Place::Path("meshes[1]".into())));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_respected() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [file, link, fresh] = ["file", "link", "fresh"].map(|name| folder.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    let write = |path: &std::path::Path| Output::file(path).write(|out| out.write_all(b"new"));
    fs::write(&file, "old").unwrap();
    write(&fresh).unwrap();
    assert_eq!(mode(&fresh), mode(&file));

    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    write(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!((fs::read(&file).unwrap(), mode(&file)), (b"new".to_vec(), 0o640));

    fs::set_permissions(&file, fs::Permissions::from_mode(0o440)).unwrap();
    assert_has(write(&file).unwrap_err().message(), "permission denied");
}
