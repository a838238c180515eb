//! The two trees that list a dataset's chunks: version 2 is read, and version 1 is written.

use std::io;

use hdf5_pure::Source;

use super::view::{Fields, View, fault};
use crate::io::base::limits;

const NOWHERE: u64 = u64::MAX;
/// A node's signature, version, type and checksum.
const NODE_OVERHEAD: u64 = 10;
const FILTERED: u64 = 11;
const MAX_DEPTH: u64 = 8;
const CHILDREN: usize = 4096;

pub(super) struct Chunk {
    address: u64,
    bytes: u64,
    skipped_filters: u64,
    /// Its first element, along each axis.
    corner: Vec<u64>,
}

/// A version 2 tree. `sides` are those of a chunk, and then the size of an element.
struct Tree<'a> {
    view: &'a View,
    base: u64,
    sides: &'a [u64],
    is_filtered: bool,
    node_bytes: u64,
    record_bytes: usize,
    /// The width of a child's count of records.
    count_bytes: usize,
    /// At each depth, the width of the count of all records below a node.
    total_bytes: Vec<usize>,
}

/// The chunks in the version 2 tree at `address`.
pub(super) fn chunks(
    view: &View,
    base: u64,
    address: u64,
    sides: &[u64],
) -> io::Result<Vec<Chunk>> {
    let mut chunks = Vec::new();
    if address == NOWHERE {
        return Ok(chunks);
    }
    let header = view.bytes(base.saturating_add(address), 26)?;
    let mut fields = Fields(&header);
    let (signature, kind) = (fields.take(5)?, fields.whole(1)?);
    let (node_bytes, record_bytes, depth) = (fields.whole(4)?, fields.whole(2)?, fields.whole(2)?);
    fields.take(2)?;
    let (root, records) = (fields.whole(8)?, fields.whole(2)?);
    if signature != b"BTHD\0" || record_bytes == 0 || depth > MAX_DEPTH {
        return Err(damaged());
    }
    // Each count is just wide enough for the most records that its nodes could hold.
    let width = |most: u64| most.max(1).ilog2() as usize / 8 + 1;
    let mut most = node_bytes.saturating_sub(NODE_OVERHEAD) / record_bytes;
    let (count_bytes, mut total_bytes) = (width(most), vec![0]);
    for below in 0..depth as usize {
        let pointer = (8 + count_bytes + total_bytes[below]) as u64;
        let own = node_bytes.saturating_sub(NODE_OVERHEAD + pointer) / (record_bytes + pointer);
        most = most.saturating_mul(own + 1).saturating_add(own);
        total_bytes.push(width(most));
    }
    let (is_filtered, record_bytes) = (kind == FILTERED, record_bytes as usize);
    let tree =
        Tree { view, base, sides, is_filtered, node_bytes, record_bytes, count_bytes, total_bytes };
    if records > 0 {
        tree.visit(root, records, depth as usize, &mut chunks)?;
    }
    Ok(chunks)
}

impl Tree<'_> {
    fn visit(
        &self,
        address: u64,
        records: u64,
        depth: usize,
        chunks: &mut Vec<Chunk>,
    ) -> io::Result<()> {
        let node = self.view.bytes(self.base.saturating_add(address), self.node_bytes)?;
        let mut fields = Fields(&node);
        let signature = if depth == 0 { b"BTLF" } else { b"BTIN" };
        // Nodes that are visited twice could list more records than the file holds.
        let is_endless = (chunks.len() * self.record_bytes) as u64 > self.view.len();
        if !fields.take(6)?.starts_with(signature) || records == 0 || is_endless {
            return Err(damaged());
        }
        for _ in 0..records {
            limits::reserve(chunks, 1)?;
            chunks.push(self.record(Fields(fields.take(self.record_bytes)?))?);
        }
        if let Some(below) = depth.checked_sub(1) {
            for _ in 0..=records {
                let (child, records) = (fields.whole(8)?, fields.whole(self.count_bytes)?);
                fields.take(self.total_bytes[below])?;
                self.visit(child, records, below, chunks)?;
            }
        }
        Ok(())
    }

    fn record(&self, mut fields: Fields) -> io::Result<Chunk> {
        let (address, rank) = (fields.whole(8)?, self.sides.len() - 1);
        let (bytes, skipped_filters) = if self.is_filtered {
            let width = fields.0.len().checked_sub(4 + 8 * rank).ok_or_else(damaged)?;
            (fields.whole(width)?, fields.whole(4)?)
        } else {
            (self.sides.iter().fold(1, |bytes: u64, &side| bytes.saturating_mul(side)), 0)
        };
        let corner =
            self.sides[..rank].iter().map(|side| Ok(fields.whole(8)?.saturating_mul(*side)));
        Ok(Chunk { address, bytes, skipped_filters, corner: corner.collect::<io::Result<_>>()? })
    }
}

/// Appends a version 1 tree to `out`, which starts at the address `start`, and gives its root.
pub(super) fn write_version_1(
    mut chunks: Vec<Chunk>,
    start: u64,
    out: &mut Vec<u8>,
) -> io::Result<u64> {
    if chunks.iter().any(|chunk| chunk.bytes > u64::from(u32::MAX)) {
        return Err(fault("a chunk is larger than 4 GB"));
    }
    chunks.sort_by(|a, b| a.corner.cmp(&b.corner));
    let key = |chunk: &Chunk, out: &mut Vec<u8>| {
        out.extend(
            [chunk.bytes as u32, chunk.skipped_filters as u32].map(u32::to_le_bytes).as_flattened(),
        );
        out.extend(chunk.corner.iter().chain(&[0]).flat_map(|place| place.to_le_bytes()));
    };
    let mut level = 0;
    while level == 0 || chunks.len() > 1 {
        let nodes = chunks.chunks(CHILDREN).map(|children| {
            let address = start + out.len() as u64;
            out.extend(b"TREE\x01");
            out.push(level);
            out.extend((children.len() as u16).to_le_bytes());
            out.extend([NOWHERE; 2].map(u64::to_le_bytes).as_flattened());
            for child in children {
                key(child, out);
                out.extend(child.address.to_le_bytes());
            }
            key(&children[children.len() - 1], out);
            Chunk { address, corner: children[0].corner.clone(), ..children[0] }
        });
        chunks = nodes.collect();
        level += 1;
    }
    Ok(chunks.first().map_or(NOWHERE, |root| root.address))
}

fn damaged() -> io::Error {
    fault("the list of its chunks cannot be followed")
}
