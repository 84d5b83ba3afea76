//! Pinocchio, built from the headers of its Python wheel by each C++ compiler at hand.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::peer::{Peer, compiled, finds_header};
use crate::python;
use crate::row::Missing;

/// The wheel's URDF parser is built for SSE2, so Eigen must keep that alignment. Pinocchio's CMake
/// package asks for the definitions that concern Boost.
const FLAGS: &str = "-std=c++17 -O3 -march=native -ffp-contract=fast -fno-math-errno -DNDEBUG -w \
    -DEIGEN_MAX_ALIGN_BYTES=16 -DEIGEN_MALLOC_ALREADY_ALIGNED=1 -DBOOST_MPL_CFG_NO_PREPROCESSED_HEADERS \
    -DBOOST_FUSION_INVOKE_MAX_ARITY=12 -DBOOST_MPL_LIMIT_LIST_SIZE=30 \
    -DBOOST_MPL_LIMIT_VECTOR_SIZE=30 -I/usr/include/eigen3 -Wl,--disable-new-dtags \
    -lpinocchio_parsers -lpinocchio_default -lurdfdom_model";

/// g++ and the newest clang, as far as they are installed. Debian puts clang's version in its name.
fn compilers() -> Vec<String> {
    let works =
        |compiler: &String| finds_header(compiler, "eigen3/signature_of_eigen3_matrix_library");
    let clangs = (14..40).rev().map(|version| format!("clang++-{version}"));
    let clang = clangs.chain(["clang++".to_owned()]).find(works);
    clang.into_iter().chain(Some("g++".to_owned()).filter(works)).collect()
}

/// Each compiler with its build of `c/pinocchio.cpp`, running. A first build takes minutes.
pub fn start(
    urdf: &Path,
    algorithm: &str,
    links: &[&str],
    task: &str,
) -> Result<Vec<(String, Peer)>> {
    let compilers = compilers();
    ensure!(!compilers.is_empty(), Missing("needs g++ or clang, and libeigen3-dev".to_owned()));
    let site = Command::new(python::with(&["pin==4.1.0", "cmeel-urdfdom-headers"])?)
        .args(["-c", "import sysconfig; print(sysconfig.get_path('purelib'))"])
        .output()?;
    let prefix = Path::new(str::from_utf8(&site.stdout)?.trim()).join("cmeel.prefix");
    let prefix = prefix.canonicalize()?.display().to_string();
    let mut flags = vec![
        format!("-I{prefix}/include"),
        format!("-I{prefix}/include/urdfdom_headers"),
        format!("-L{prefix}/lib"),
        format!("-Wl,-rpath,{prefix}/lib"),
    ];
    flags.extend(FLAGS.split_whitespace().map(str::to_owned));
    let start = |compiler: String| {
        let mut command = Command::new(compiled(&compiler, "pinocchio.cpp", &flags)?);
        Ok((compiler, Peer::start(command.arg(urdf).arg(algorithm).args(links), task)?))
    };
    compilers.into_iter().map(start).collect()
}
