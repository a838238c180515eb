//! Finds the pictures of a TIFF file among its directories, and reads every page of them.

use std::collections::HashSet;
use std::io;

use tiff::tags::Tag;

use super::chunks::Layout;
use super::codec::Codec;
use super::colour;
use super::description::{self, Change};
use super::directory::{Directory, File, damaged, number_bytes};
use crate::io::base::fault::{bad, within};
use crate::io::base::limits;
use crate::io::base::source::{Input, buffer};
use crate::io::image::page::Page;
use crate::io::image::stack::{Image, Origin};
use crate::io::image::tags::Tags;

/// The pixel size and position, with the description in which ImageJ and OME give theirs, the colour
/// map, the credits, GeoTIFF's coordinates, and ImageJ's display settings.
const KEPT: [u16; 21] = [
    282,
    283,
    296,
    286,
    287,
    270,
    320,
    269,
    271,
    272,
    306,
    315,
    33432,
    33550,
    33922,
    34264,
    34735,
    34736,
    34737,
    IMAGEJ_LENGTHS,
    IMAGEJ_SETTINGS,
];
const IMAGEJ_LENGTHS: u16 = 50838;
const IMAGEJ_SETTINGS: u16 = 50839;
/// MetaMorph's STK has one value of this tag for each plane.
const STK_PLANES: Tag = Tag::Unknown(33629);
const MAX_SUBDIRECTORIES: usize = 64;

/// The pages that one directory stands for.
struct Picture<'a> {
    directory: Directory<'a>,
    layout: Layout<'a>,
    /// More than 1 in a stack that lists only its first plane.
    planes: usize,
}

pub(in crate::io) fn read(input: Input, limit: usize) -> io::Result<Image> {
    let (bytes, mut notes) = (buffer(input)?, Vec::new());
    let directories = full_pictures(chain(&bytes)?, &mut notes)?;
    let on_page = |index: usize, fault| {
        if index > 0 { within(format!("page {}", index + 1), fault) } else { fault }
    };
    let pictures = directories.iter().enumerate().map(|(index, &directory)| {
        Picture::new(directory, directories.len() == 1).map_err(|fault| on_page(index, fault))
    });
    let pictures = pictures.collect::<io::Result<Vec<_>>>()?;
    check_size(&pictures, limit)?;

    let description = directories[0].text(Tag::ImageDescription)?;
    let is_from_microscope = description::is_from_microscope(&description);
    let mut pages = Vec::new();
    for (index, picture) in pictures.iter().enumerate() {
        picture
            .read(is_from_microscope, &mut pages, &mut notes)
            .map_err(|fault| on_page(index, fault))?;
    }
    let mut image = Image::new(pages, Origin::Tiff);
    if description::imagej_planes(&description) > Some(image.planes() as u64) {
        return Err(bad(
            "it lists fewer pages than its description promises; save it again as OME-TIFF",
        ));
    }
    image.profile = directories[0].raw(Tag::IccProfile)?.map(|(_, bytes)| bytes.into());
    let mut said = HashSet::new();
    image.notes = notes.into_iter().filter(|note| said.insert(note.clone())).collect();
    Ok(image)
}

fn chain(bytes: &[u8]) -> io::Result<Vec<Directory<'_>>> {
    let mut last = File::first_directory(bytes)?;
    let (mut chain, mut seen) = (vec![last], HashSet::new());
    while last.next != 0 {
        let number = limits::pages(chain.len() as u64 + 1)?;
        if !seen.insert(last.next) {
            return Err(damaged("its pages run in a circle"));
        }
        last = last
            .file
            .directory(last.next)
            .map_err(|fault| within(format!("page {number}"), fault))?;
        chain.push(last);
    }
    Ok(chain)
}

/// The directories without thumbnails, levels of a pyramid and masks.
fn full_pictures<'a>(
    chain: Vec<Directory<'a>>,
    notes: &mut Vec<String>,
) -> io::Result<Vec<Directory<'a>>> {
    let area = |directory: &Directory| {
        let side = |tag| directory.number(tag).ok().flatten().unwrap_or(0);
        side(Tag::ImageLength).saturating_mul(side(Tag::ImageWidth))
    };
    let (mut full, mut reduced) = (Vec::new(), Vec::new());
    for (index, listed) in chain.into_iter().enumerate() {
        // A thumbnail may be listed in the place of its picture, which it then points to.
        let below = listed.numbers(Tag::SubIfd)?.take(MAX_SUBDIRECTORIES);
        let mut below: Vec<_> =
            below.filter_map(|offset| listed.file.directory(offset).ok()).collect();
        let largest = below.iter().map(area).max().unwrap_or(0);
        below.retain(|directory| area(directory) == largest);
        let is_reduced =
            listed.number(Tag::NewSubfileType)?.is_some_and(|flags| flags & 0b101 != 0)
                || listed.number(Tag::SubfileType)? == Some(2);
        if largest > area(&listed) {
            notes.push("a thumbnail was left out for the picture that it points to".into());
            full.extend(below);
            limits::pages(full.len() as u64)?;
        } else if is_reduced {
            reduced.push((index + 1, listed));
        } else {
            full.push(listed);
        }
    }
    // The largest are the picture, whatever they are called.
    let largest = reduced.iter().map(|(_, directory)| area(directory)).max();
    if full.is_empty() {
        full.extend(
            reduced
                .extract_if(.., |(_, directory)| Some(area(directory)) == largest)
                .map(|pair| pair.1),
        );
    }
    match reduced[..] {
        [] => {}
        [(number, _)] => notes.push(format!("page {number} is a reduced copy and was left out")),
        _ => notes.push(format!("{} pages are reduced copies and were left out", reduced.len())),
    }
    Ok(full)
}

fn check_size(pictures: &[Picture], limit: usize) -> io::Result<()> {
    let sum = |of: fn(&Layout) -> usize| {
        let each =
            pictures.iter().map(|picture| picture.planes as u64 * of(&picture.layout) as u64);
        each.fold(0, u64::saturating_add)
    };
    limits::pages(sum(|layout| layout.size[0]))?;
    limits::count(&[sum(|layout| layout.values())], limit)?;
    limits::require(sum(|layout| layout.values() * layout.element.size) as f64)
}

impl<'a> Picture<'a> {
    fn new(directory: Directory<'a>, is_alone: bool) -> io::Result<Self> {
        let (layout, text) = (Layout::of(directory)?, directory.text(Tag::ImageDescription)?);
        let imagej =
            description::imagej_planes(&text).filter(|&planes| planes > layout.samples as u64);
        let planes = description::truncated_values(&text)
            .map(|values| values / layout.values() as u64)
            .or(imagej.or(directory.count(STK_PLANES)).filter(|_| is_alone));
        let planes = limits::pages(planes.unwrap_or(1).max(1))?;
        if planes > 1 && (layout.codec != Codec::None || directory.count(Tag::TileWidth).is_some())
        {
            return Err(bad(format!(
                "it is a compressed or tiled stack that lists only the first of its {planes} \
                 planes; save it again as OME-TIFF"
            )));
        }
        Ok(Self { directory, layout, planes })
    }

    fn read(
        &self,
        is_from_microscope: bool,
        pages: &mut Vec<Page>,
        notes: &mut Vec<String>,
    ) -> io::Result<()> {
        let orientation =
            self.directory.number(Tag::Orientation)?.filter(|value| (1..=8).contains(value));
        let mut tags = self.kept_tags(notes)?;
        for plane in 0..self.planes {
            let (slices, omitted) = self.layout.read(plane)?;
            if omitted > 0 {
                notes.push(format!(
                    "the file omits some tiles or strips, which were filled with {}",
                    self.layout.fill()?
                ));
            }
            for slice in slices {
                let page = Page {
                    orientation: orientation.unwrap_or(1) as u8,
                    tags: tags.clone(),
                    ..slice
                };
                pages.push(colour::interpret(
                    page,
                    (&self.directory, &self.layout),
                    is_from_microscope,
                    notes,
                )?);
                // These speak of the whole stack.
                for tag in [
                    Tag::ImageDescription,
                    Tag::Unknown(IMAGEJ_LENGTHS),
                    Tag::Unknown(IMAGEJ_SETTINGS),
                ] {
                    tags.remove(tag);
                }
            }
        }
        Ok(())
    }

    fn kept_tags(&self, notes: &mut Vec<String>) -> io::Result<Tags> {
        let (directory, endian, mut tags) =
            (&self.directory, self.directory.file.endian, Tags::default());
        for tag in KEPT.map(Tag::from_u16_exhaustive) {
            let Some((kind, bytes)) = directory.raw(tag)? else { continue };
            let mut bytes = bytes.to_vec();
            endian.swap(&mut bytes, number_bytes(kind));
            if tag == Tag::Unknown(IMAGEJ_SETTINGS) {
                let lengths = directory.numbers(Tag::Unknown(IMAGEJ_LENGTHS))?;
                if description::reorder_imagej(&mut bytes, lengths, endian).is_none() {
                    tags.remove(Tag::Unknown(IMAGEJ_LENGTHS));
                    continue;
                }
            } else if tag == Tag::ImageDescription {
                match description::for_copy(&directory.text(tag)?) {
                    Change::None => {}
                    Change::To(text) => bytes = (text + "\0").into(),
                    Change::Drop => {
                        notes.push("it is one file of an OME series; only its own pages were read, and an output lacks the series' description".into());
                        continue;
                    }
                }
            }
            tags.0.push((tag, kind, bytes));
        }
        Ok(tags)
    }
}
