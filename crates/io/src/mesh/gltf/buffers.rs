//! The bytes behind a glTF document: its binary chunk, data URIs and other files.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use percent_encoding::percent_decode_str;

use super::{List, count_or};
use crate::error::quoted;
use crate::input::{SizeLimit, read_file};
use crate::json::Node;
use crate::{Input, Result, limits};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

pub(super) struct Buffers<'a> {
    buffers: List<'a>,
    views: List<'a>,
    /// A file that several buffers name is here once.
    contents: Vec<Cow<'a, [u8]>>,
    /// Each buffer's index among the `contents`, and its length.
    places: Vec<(usize, usize)>,
    /// The bytes that came from other files.
    pub external_bytes: u64,
}

impl<'a> Buffers<'a> {
    pub fn load(root: Node<'a>, mut chunk: Option<&'a [u8]>, input: &Input) -> Result<Self> {
        let (buffers, views) = (List::new(root, "buffers")?, List::new(root, "bufferViews")?);
        let (mut contents, mut places, mut external_bytes) = (Vec::new(), Vec::new(), 0);
        let mut files: HashMap<PathBuf, usize> = HashMap::new();
        for &buffer in &buffers.items {
            let mut index = contents.len();
            match buffer.optional("uri") {
                None => {
                    let missing = || buffer.error("the buffer has no `uri` and no binary chunk");
                    contents.push(Cow::Borrowed(chunk.take().ok_or_else(missing)?));
                }
                Some(uri) if has_scheme(uri.text()?, "data") => {
                    contents.push(embedded(uri)?.into())
                }
                Some(uri) => {
                    let path = path(uri, input.folder())?;
                    index =
                        *files.entry(path.canonicalize().unwrap_or(path.clone())).or_insert(index);
                    if index == contents.len() {
                        contents.push(external(uri, &path, input.size() + external_bytes)?.into());
                        external_bytes += contents[index].len() as u64;
                    }
                }
            }
            let (stated, found) = (buffer.required("byteLength")?.count()?, contents[index].len());
            if stated > found {
                let cause =
                    format!("the buffer counts {stated} bytes but has {found}: it is cut short");
                return Err(buffer.error(cause));
            }
            places.push((index, stated));
        }
        Ok(Self { buffers, views, contents, places, external_bytes })
    }

    pub fn total_bytes(&self) -> u64 {
        self.contents.iter().map(|content| content.len() as u64).sum()
    }

    /// The bytes of the view that `owner` names, from its offset on, and the view's stride or 0.
    pub fn view(&self, owner: Node<'_>) -> Result<(&[u8], usize)> {
        let view = self.views.get(owner.required("bufferView")?)?.1;
        let (content, length) = self.places[self.buffers.get(view.required("buffer")?)?.0];
        let (start, size) =
            (count_or(view, "byteOffset", 0)?, view.required("byteLength")?.count()?);
        let bytes = self.contents[content][..length].get(start..).and_then(|rest| rest.get(..size));
        let bytes = bytes.ok_or_else(|| view.error("the view runs past the end of its buffer"))?;
        let bytes = bytes.get(count_or(owner, "byteOffset", 0)?..).unwrap_or_default();
        Ok((bytes, count_or(view, "byteStride", 0)?))
    }
}

fn has_scheme(uri: &str, scheme: &str) -> bool {
    uri.split_once(':').is_some_and(|(own, _)| own.eq_ignore_ascii_case(scheme))
}

fn embedded(uri: Node<'_>) -> Result<Vec<u8>> {
    let (kind, data) = uri.text()?.split_once(',').unwrap_or_default();
    let data = Cow::from(percent_decode_str(data));
    if !kind.to_ascii_lowercase().ends_with(";base64") {
        return Ok(data.into_owned());
    }
    BASE64.decode(data).map_err(|error| uri.error(format!("the base64 data is damaged: {error}")))
}

/// Nothing is fetched, and a path starts at the folder of the document.
fn path(uri: Node<'_>, folder: &Path) -> Result<PathBuf> {
    let text = uri.text()?;
    // Exporters on Windows write backslashes.
    let decoded = percent_decode_str(text).decode_utf8_lossy().replace('\\', "/");
    if decoded.starts_with('/')
        || decoded.split('/').next().is_some_and(|first| first.contains(':'))
    {
        let cause = "is not a relative path; put the buffer beside this file and name it so";
        return Err(uri.error(format!("{} {cause}", quoted(text))));
    }
    // Others leave a `%` in a name as it is.
    let is_literal = !folder.join(&decoded).exists() && folder.join(text).exists();
    Ok(folder.join(if is_literal { text } else { &decoded }))
}

fn external(uri: Node<'_>, path: &Path, read_so_far: u64) -> Result<Vec<u8>> {
    let name = quoted(uri.text()?);
    // A pipe or a device might never end.
    if path.exists() && !path.is_file() {
        return Err(uri.error(format!("{name} is not a file")));
    }
    let message = "the file and its buffers are together larger than the limit of 4 GiB";
    let room = SizeLimit { bytes: limits::FILE_BYTES.saturating_sub(read_so_far), message };
    read_file(path, room).map_err(|error| {
        uri.error(format!("{name}: {}", error.message())).with_cause(error.cause())
    })
}
