//! Block matching: finds the patches near a reference patch that are most like it.

use crate::linalg::Wide;
use crate::transform::Extension;

/// The search covers this many columns and rows. A larger window gains hundredths of a decibel, and
/// its time grows with its area.
const WINDOW: usize = 32;
const ROWS: usize = 20;
/// The share of the difference between two patches' means that their distance leaves out. More finds
/// the same pattern under other light, and matches flat patches more at random.
const CENTRING: f32 = 0.69;
/// The pixels beyond the border that a search and its patches can reach.
pub(super) const MARGIN: usize = WINDOW / 2 + 8;
/// A candidate's key is its distance, with its place in the window in these lowest bits.
const PLACE: u32 = (WINDOW * WINDOW) as u32 - 1;

/// An image in single precision, with a margin on every side.
pub(super) struct Plane {
    pub(super) shape: (usize, usize),
    pub(super) pitch: usize,
    pub(super) pixels: Vec<f32>,
}

impl Plane {
    pub(super) fn new(image: &[f64], shape: (usize, usize), extension: Extension) -> Self {
        let sources = |length: usize| {
            (0..length + 2 * MARGIN)
                .map(move |at| extension.source(at as isize - MARGIN as isize, length))
        };
        let columns: Vec<_> = sources(shape.1).collect();
        let mut pixels = Vec::with_capacity((shape.0 + 2 * MARGIN) * columns.len());
        for i in sources(shape.0) {
            pixels.extend(columns.iter().map(|&j| image[i * shape.1 + j] as f32));
        }
        Self { shape, pitch: columns.len(), pixels }
    }
}

pub(super) struct Matcher {
    keys: [[u32; WINDOW]; ROWS],
    shortlist: Vec<u32>,
}

impl Matcher {
    pub(super) fn new() -> Self {
        Self { keys: [[0; WINDOW]; ROWS], shortlist: Vec::with_capacity(WINDOW * ROWS) }
    }

    /// Fills `corners` with the top left pixels of the nearest patches, the reference among them.
    #[inline(always)]
    pub(super) fn find<W: Wide, const SIDE: usize>(
        &mut self,
        plane: &Plane,
        reference: usize,
        corners: &mut [usize],
    ) {
        let Self { keys, shortlist } = self;
        let (pitch, reach) = (plane.pitch, ROWS / 2);
        let origin = reference - reach * pitch - WINDOW / 2;
        let centring = W::splat(CENTRING / (SIDE * SIDE) as f32);
        for (y, keys) in keys.iter_mut().enumerate() {
            let (mut squares, mut sums) = ([W::splat(0.0); 2], [W::splat(0.0); 2]);
            for i in 0..SIDE {
                let wanted = &plane.pixels[reference + i * pitch..][..SIDE];
                let row = &plane.pixels[origin + (y + i) * pitch..][..WINDOW + SIDE];
                for j in 0..SIDE {
                    for half in 0..2 {
                        let found = W::load(row[16 * half + j..].first_chunk().expect("a margin"));
                        let difference = found.sub(W::splat(wanted[j]));
                        squares[half] = squares[half].add(difference.mul(difference));
                        sums[half] = sums[half].add(difference);
                    }
                }
            }
            for half in 0..2 {
                let distances = squares[half].sub(sums[half].mul(sums[half]).mul(centring)).store();
                keys[16 * half..][..16].copy_from_slice(&distances.map(f32::to_bits));
            }
        }
        // Floats that are not negative have the order of their bits.
        for (key, place) in keys.as_flattened_mut().iter_mut().zip(0..) {
            *key = (*key & !PLACE) | place;
        }
        // Among equal patches the reference must win.
        let own = (reach * WINDOW + WINDOW / 2) as u32;
        let bound = bound(keys, corners.len());
        keys[reach][WINDOW / 2] = u32::MAX;
        shortlist.clear();
        for row in keys.iter() {
            let mut near = 0_u32;
            for (x, &key) in row.iter().enumerate() {
                near |= u32::from(key <= bound) << x;
            }
            while near != 0 {
                shortlist.push(row[near.trailing_zeros() as usize]);
                near &= near - 1;
            }
        }
        let others = corners.len() - 1;
        shortlist.select_nth_unstable(others - 1);
        shortlist.truncate(others);
        shortlist.push(own);
        for (corner, key) in corners.iter_mut().zip(&*shortlist) {
            let place = (key & PLACE) as usize;
            *corner = origin + place / WINDOW * pitch + place % WINDOW;
        }
    }
}

/// A key that at least `count` keys do not exceed, and few more: it is chosen among the least keys
/// of interleaved subsets.
#[inline(always)]
fn bound(keys: &[[u32; WINDOW]], count: usize) -> u32 {
    let mut least = [[u32::MAX; WINDOW]; 4];
    for (y, row) in keys.iter().enumerate() {
        let subset = &mut least[y % 4];
        for x in 0..WINDOW {
            subset[x] = subset[x].min(row[x]);
        }
    }
    *least.as_flattened_mut().select_nth_unstable(count - 1).1
}
