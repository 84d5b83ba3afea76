//! Reads all that a glTF scene shows as one mesh.

use super::List;
use super::accessor::Accessors;
use super::buffers::Buffers;
use super::join::Joined;
use super::nodes::{self, Instance};
use super::primitive::Primitive;
use crate::error::quoted;
use crate::json::{Document, Node, Value};
use crate::mesh::Mesh;
use crate::{Input, Place, Result, Warnings, glb};

/// The starts of the names of extensions that leave the shape as it is read here.
const HARMLESS: [&str; 7] = [
    "KHR_mesh_quantization",
    "KHR_materials_",
    "KHR_texture_",
    "EXT_texture_",
    "KHR_lights_",
    "KHR_techniques_",
    "MSFT_texture_",
];

pub(in crate::mesh) fn is_gltf(document: &Document) -> bool {
    document.top().optional("asset").is_some_and(|asset| asset.optional("version").is_some())
}

pub(in crate::mesh) fn read(input: &Input, warnings: &mut Warnings) -> Result<Mesh> {
    if input.bytes()?.starts_with(glb::MAGIC) {
        let (json, chunk) = glb::split(input)?;
        let document = Document::parse(&Input::from_bytes(input.name(), json), warnings)?;
        from_document(&document, chunk, input, warnings)
    } else if input.extension() == "glb" && !input.opening().starts_with('{') {
        Err(input.error(Place::Byte(0), "not binary glTF: it does not start with `glTF`"))
    } else {
        from_document(&Document::parse(input, warnings)?, None, input, warnings)
    }
}

pub(in crate::mesh) fn from_document(
    document: &Document,
    chunk: Option<&[u8]>,
    input: &Input,
    warnings: &mut Warnings,
) -> Result<Mesh> {
    let root = document.top();
    check_support(root)?;
    let (meshes, materials) = (List::new(root, "meshes")?, List::new(root, "materials")?);
    let instances = nodes::instances(root, &meshes, warnings)?;
    let buffers = Buffers::load(root, chunk, input)?;
    let accessors = Accessors::new(root, &buffers)?;

    let mut primitives: Vec<Option<Vec<Primitive<'_>>>> =
        meshes.items.iter().map(|_| None).collect();
    let mut uses = vec![0_usize; accessors.list.items.len()];
    for &Instance { mesh, .. } in &instances {
        if primitives[mesh].is_none() {
            let all = meshes.items[mesh].required("primitives")?.list(Primitive::new)?;
            for primitive in primitives[mesh].insert(all.into_iter().flatten().collect()) {
                uses[accessors.list.get(primitive.positions)?.0] += 1;
            }
        }
    }
    let is_shared = |p: &Primitive<'_>| p.positions.count().is_ok_and(|index| uses[index] > 1);
    let mut sizes = Vec::new();
    for own in &primitives {
        // Even an empty primitive is work each time that it is placed.
        let size = |p: &Primitive<'_>| Ok(p.size(&accessors, is_shared(p))?.max(1));
        sizes.push(own.iter().flatten().map(size).sum::<Result<u64>>()?);
    }
    instances.iter().try_for_each(|it| accessors.reserve(sizes[it.mesh], it.owner))?;

    let (mut joined, mut parts) = (Joined::default(), Vec::new());
    for own in &primitives {
        let read = |p: &Primitive<'_>| {
            p.read(&accessors, &materials, is_shared(p), &mut joined.flaws, warnings)
        };
        parts.push(own.iter().flatten().map(read).collect::<Result<Vec<_>>>()?);
    }
    for (index, instance) in instances.iter().enumerate() {
        if instances.len() > 1 {
            joined.start_object(instance.owner, index);
        }
        parts[instance.mesh].iter().try_for_each(|part| joined.add(part, instance))?;
    }
    let mut mesh = joined.finish(input, warnings)?;
    // An index, the least that a vertex or a corner takes in any file.
    let copies: u64 = instances.iter().map(|instance| 4 * sizes[instance.mesh]).sum();
    mesh.extras.indirect_bytes = buffers.external_bytes.max(copies.saturating_sub(input.size()));
    warn_of_the_rest(root, &meshes, warnings);
    Ok(mesh)
}

fn check_support(root: Node<'_>) -> Result<()> {
    let version = root.required("asset")?.required("version")?;
    if version.text()?.split('.').next() != Some("2") {
        return Err(
            version.error(format!("this is glTF {}; only 2 is read", quoted(version.text()?)))
        );
    }
    for extension in List::new(root, "extensionsRequired")?.items {
        let name = extension.text()?;
        if !HARMLESS.iter().any(|start| name.starts_with(start)) {
            let advice = if name.ends_with("_compression") { "compression" } else { "it" };
            let cause = format!(
                "the extension {} is not read; export the file without {advice}",
                quoted(name)
            );
            return Err(extension.error(cause));
        }
    }
    Ok(())
}

fn warn_of_the_rest<'d>(root: Node<'d>, meshes: &List<'d>, warnings: &mut Warnings) {
    // Nothing here is needed, so a value of the wrong kind counts as none.
    fn items<'a>(owner: Node<'a>, key: &str) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let list = owner.optional(key).filter(|list| matches!(list.value(), Value::Array(_)));
        list.and_then(|list| list.items().ok()).into_iter().flatten()
    }
    const INSTANCING: &str = "EXT_mesh_gpu_instancing";
    let has = |owner, key| items(owner, key).next().is_some();
    let mut primitives = meshes.items.iter().flat_map(|&mesh| items(mesh, "primitives"));
    let instancing = Value::from(INSTANCING);
    let parts = [
        ("textures", has(root, "textures")),
        ("animations", has(root, "animations")),
        ("skins", has(root, "skins")),
        ("morph targets", primitives.any(|primitive| has(primitive, "targets"))),
        (INSTANCING, items(root, "extensionsUsed").any(|name| *name.value() == instancing)),
    ];
    let ignored: Vec<_> = parts.iter().filter(|part| part.1).map(|part| part.0).collect();
    if !ignored.is_empty() {
        root.warn(format!("ignored what a mesh cannot hold: {}", ignored.join(", ")), warnings);
    }
}
