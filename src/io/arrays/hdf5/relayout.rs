//! Datasets whose layout `hdf5-pure` does not know: those that can grow along several axes, whose
//! chunks are listed in a version 2 B-tree, and those compressed by HDF5 2.0.
//!
//! The chunks themselves are as ever. So the crate is shown a header that describes them in an
//! older layout, and it still undoes the filters and fills the gaps.

use std::io;

use hdf5_pure::{Dataset, Source};

use super::btree;
use super::view::{Fields, View, fault};

// The types of a header's messages.
const LAYOUT: u16 = 0x08;
const CONTINUATION: u16 = 0x10;
/// The dataspace, the datatype, the two forms of fill value, and the filters.
const DESCRIBE_VALUES: [u16; 5] = [0x01, 0x03, 0x04, 0x05, 0x0b];

const CHUNKED: u8 = 2;
const VERSION_2_TREE: u8 = 5;
const MAX_BLOCKS: usize = 10_000;

struct Message {
    kind: u16,
    flags: u8,
    body: Vec<u8>,
}

/// The dataset at `path`, without its attributes, in a layout that the crate can read.
pub(super) fn reopen(view: &View, path: &str) -> io::Result<Dataset> {
    let file = view.open()?;
    let superblock = file.superblock();
    if (superblock.offset_size, superblock.length_size) != (8, 8) {
        return Err(unknown());
    }
    let (base, header) = (superblock.base_address.get(), view.header_of(path)?);
    let mut messages = messages(view, base, header)?;
    let layout = messages.iter_mut().find(|message| message.kind == LAYOUT).ok_or_else(unknown)?;

    // What is new goes beyond the end of the file.
    let (start, mut appended) = (view.len() - base, Vec::new());
    layout.body = older_layout(view, base, &layout.body, start, &mut appended)?;
    messages.retain(|message| message.kind == LAYOUT || DESCRIBE_VALUES.contains(&message.kind));
    let block: Vec<u8> = messages.iter().flat_map(framed).collect();
    let place = [start + appended.len() as u64, block.len() as u64].map(u64::to_le_bytes).concat();
    appended.extend(block);

    // A version 1 header needs no checksum. This one only points to the other messages.
    let pointer = framed(&Message { kind: CONTINUATION, flags: 0, body: place });
    let prefix = [1 | (messages.len() as u32 + 1) << 16, 1, pointer.len() as u32, 0];
    let replacement = [prefix.map(u32::to_le_bytes).as_flattened(), &pointer].concat();
    let mut patched = view.clone();
    patched.patches = vec![(header, replacement), (view.len(), appended)];
    patched.open()?.dataset(path).map_err(fault)
}

/// The messages of the version 2 object header at `offset`.
fn messages(view: &View, base: u64, offset: u64) -> io::Result<Vec<Message>> {
    let flags = match view.bytes(offset, 6)?[..] {
        [b'O', b'H', b'D', b'R', 2, flags] => flags,
        _ => return Err(unknown()),
    };
    let optional = |flag: u8, bytes: u64| if flags & flag == 0 { 0 } else { bytes };
    let (at, width) = (offset + 6 + optional(0x20, 16) + optional(0x10, 4), 1 << (flags & 3));
    let length = Fields(&view.bytes(at, width)?).whole(width as usize)?;
    let order_bytes = optional(0x04, 2) as usize;

    let (mut blocks, mut messages) = (vec![(at + width, length)], Vec::new());
    for _ in 0..MAX_BLOCKS {
        let Some((start, length)) = blocks.pop() else { return Ok(messages) };
        let block = view.bytes(start, length)?;
        let mut fields = Fields(&block);
        while fields.0.len() >= 4 + order_bytes {
            let (kind, size, flags) =
                (fields.whole(1)? as u16, fields.whole(2)?, fields.whole(1)? as u8);
            fields.take(order_bytes)?;
            let body = fields.take(size as usize)?;
            if kind == CONTINUATION {
                // Its signature and its checksum have four bytes each.
                let mut place = Fields(body);
                blocks.push((
                    place.whole(8)?.saturating_add(base + 4),
                    place.whole(8)?.saturating_sub(8),
                ));
            } else {
                messages.push(Message { kind, flags, body: body.into() });
            }
        }
    }
    Err(unknown())
}

/// A layout of version 4 or 5, which differ only in what their indexes say of themselves, as one
/// that the crate reads. A new index is `appended`, which begins at the address `start`.
fn older_layout(
    view: &View,
    base: u64,
    layout: &[u8],
    start: u64,
    appended: &mut Vec<u8>,
) -> io::Result<Vec<u8>> {
    let mut fields = Fields(layout);
    let &[4 | 5, CHUNKED, flags, count @ 2..=33, width @ 1..=8] = fields.take(5)? else {
        return Err(unknown());
    };
    let sides = (0..count).map(|_| fields.whole(width.into())).collect::<io::Result<Vec<_>>>()?;
    if fields.0.first() != Some(&VERSION_2_TREE) {
        let sides: Vec<u8> = sides.iter().flat_map(|side| side.to_le_bytes()).collect();
        return Ok([&[4, CHUNKED, flags, count, 8], &sides[..], fields.0].concat());
    }
    // Version 3 cannot say that the chunks on the edge skip the filters.
    if flags & 1 == 1 {
        return Err(unknown());
    }
    fields.take(7)?;
    let chunks = btree::chunks(view, base, fields.whole(8)?, &sides)?;
    let root = btree::write_version_1(chunks, start, appended)?;
    let mut body = [&[3, CHUNKED, count][..], &root.to_le_bytes()].concat();
    for side in sides {
        body.extend(u32::try_from(side).map_err(|_| unknown())?.to_le_bytes());
    }
    Ok(body)
}

/// A message as a version 1 header holds it.
fn framed(message: &Message) -> Vec<u8> {
    let size = message.body.len().next_multiple_of(8);
    let head = [message.kind, size as u16, message.flags.into(), 0].map(u16::to_le_bytes);
    let mut bytes = [head.as_flattened(), &message.body].concat();
    bytes.resize(8 + size, 0);
    bytes
}

fn unknown() -> io::Error {
    fault("the dataset's layout is unknown. Rewrite it with `h5repack -l CONTI`")
}
