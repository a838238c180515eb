//! What ImageJ, OME and tifffile say of a file beside its pixels, and what of that stays true of a copy.

use serde_json::Value;

use crate::io::base::element::Endian;

/// The number of planes that ImageJ saved.
pub(super) fn imagej_planes(description: &str) -> Option<u64> {
    let mut lines = description.strip_prefix("ImageJ")?.lines();
    lines.find_map(|line| line.strip_prefix("images=")?.trim().parse().ok())
}

/// The values in a stack of which tifffile listed only the first page.
pub(super) fn truncated_values(description: &str) -> Option<u64> {
    let shaped: Value = serde_json::from_str(description).ok()?;
    let sides = shaped["shape"].as_array().filter(|_| shaped["truncated"] == true)?;
    sides.iter().try_fold(1, |product: u64, side| Some(product.saturating_mul(side.as_u64()?)))
}

fn is_ome(description: &str) -> bool {
    description.contains("openmicroscopy.org") && description.trim_start().starts_with('<')
}

pub(super) fn is_from_microscope(description: &str) -> bool {
    description.starts_with("ImageJ") || is_ome(description)
}

/// How a description must change for a file that lists all its pages and holds them itself.
pub(super) enum Change {
    None,
    To(String),
    /// It describes a series of files.
    Drop,
}

pub(super) fn for_copy(description: &str) -> Change {
    if is_ome(description) {
        return without_file_names(description).map_or(Change::Drop, Change::To);
    }
    let Ok(Value::Object(mut shaped)) = serde_json::from_str(description) else {
        return Change::None;
    };
    let Some(shape) = shaped.remove("shape") else { return Change::None };
    if shaped.remove("truncated").is_none() {
        return Change::None;
    }
    // tifffile knows its descriptions by how they begin.
    let rest: String =
        shaped.into_iter().map(|(key, value)| format!(", {}: {value}", Value::from(key))).collect();
    Change::To(format!("{{\"shape\": {shape}{rest}}}"))
}

/// OME's XML without the `UUID` elements, which name the file that holds each plane, and without the
/// file's own identity. Planes with no such element are in the file itself.
fn without_file_names(xml: &str) -> Option<String> {
    const IDENTITY: &str = "UUID=\"";
    let mut pieces = xml.split('<');
    let mut kept = String::from(pieces.next()?);
    let mut files = Vec::new();
    for piece in pieces {
        let name = piece.split(|c: char| c.is_whitespace() || c == '>').next()?;
        match name.trim_matches('/').rsplit(':').next()? {
            "BinaryOnly" => return None,
            "UUID" => files.push(piece.split_once('>')?.1.trim()),
            "OME" if piece.contains(IDENTITY) => {
                let (before, rest) = piece.split_once(IDENTITY)?;
                let (own, after) = rest.split_once('"')?;
                files.push(own);
                kept.extend(["<", before, after]);
            }
            _ => kept.extend(["<", piece]),
        }
    }
    files.retain(|file| !file.is_empty());
    files.iter().all(|file| *file == files[0]).then_some(kept)
}

/// Puts ImageJ's labels, display ranges and lookup tables into this machine's byte order. They are
/// blocks of the given `lengths`, of which the first lists the kind and number of the others.
pub(super) fn reorder_imagej(
    mut rest: &mut [u8],
    mut lengths: impl Iterator<Item = u64>,
    endian: Endian,
) -> Option<()> {
    let mut next = || rest.split_off_mut(..lengths.next()? as usize);
    let header = next()?;
    for entry in header.get(4..)?.chunks_exact(8) {
        let size = match &(endian.whole(&entry[..4]) as u32).to_be_bytes() {
            b"info" | b"labl" | b"prop" => 2,
            b"rang" => 8,
            _ => 1,
        };
        for _ in 0..endian.whole(&entry[4..]) {
            endian.swap(next()?, size);
        }
    }
    endian.swap(header, 4);
    Some(())
}
