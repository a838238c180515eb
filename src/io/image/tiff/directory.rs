//! The directories of a TIFF file, each of which lists the tags of one picture. Exif has the same form.

use std::io::{self, ErrorKind::UnexpectedEof};

use tiff::tags::{Tag, Type};

use crate::io::base::element::Endian;
use crate::io::base::fault::undecodable;

#[derive(Clone, Copy)]
pub(in crate::io::image) struct File<'a> {
    bytes: &'a [u8],
    pub(super) endian: Endian,
    /// The bytes in an offset: 4, or 8 in BigTIFF.
    width: usize,
}

#[derive(Clone, Copy)]
pub(in crate::io::image) struct Directory<'a> {
    pub(super) file: File<'a>,
    entries: &'a [u8],
    /// The offset of the next directory, or 0.
    pub(super) next: u64,
}

impl<'a> File<'a> {
    pub(in crate::io::image) fn first_directory(bytes: &'a [u8]) -> io::Result<Directory<'a>> {
        let endian = if bytes.starts_with(b"MM") { Endian::Big } else { Endian::Little };
        let mut file = Self { bytes, endian, width: 4 };
        if file.whole(2, 2)? == 43 {
            file.width = 8;
        }
        file.directory(file.whole(file.width as u64, file.width)?)
    }

    pub(super) fn directory(self, offset: u64) -> io::Result<Directory<'a>> {
        let count_bytes = if self.width == 8 { 8 } else { 2 };
        let count = self.whole(offset, count_bytes)?;
        if count > u64::from(u16::MAX) {
            return Err(damaged("a directory has too many tags"));
        }
        let (start, length) = (offset + count_bytes as u64, count * (4 + 2 * self.width as u64));
        let (entries, next) = (self.bytes(start, length)?, self.whole(start + length, self.width)?);
        Ok(Directory { file: self, entries, next })
    }

    pub(super) fn bytes(self, offset: u64, count: u64) -> io::Result<&'a [u8]> {
        let bytes = self.bytes.get(offset as usize..).and_then(|rest| rest.get(..count as usize));
        bytes.ok_or(UnexpectedEof.into())
    }

    fn whole(self, offset: u64, size: usize) -> io::Result<u64> {
        Ok(self.endian.whole(self.bytes(offset, size as u64)?))
    }
}

impl<'a> Directory<'a> {
    /// A tag's type, its number of values, and the field that holds them or their offset.
    fn entry(&self, tag: Tag) -> Option<(Type, u64, &'a [u8])> {
        let File { endian, width, .. } = self.file;
        let mut entries = self.entries.chunks_exact(4 + 2 * width);
        let entry = entries.find(|entry| endian.whole(&entry[..2]) == u64::from(tag.to_u16()))?;
        let kind = Type::from_u16(endian.whole(&entry[2..4]) as u16)?;
        Some((kind, endian.whole(&entry[4..4 + width]), &entry[4 + width..]))
    }

    pub(super) fn count(&self, tag: Tag) -> Option<u64> {
        self.entry(tag).map(|(_, count, _)| count)
    }

    /// A tag's type, and its values in the file's byte order.
    pub(super) fn raw(&self, tag: Tag) -> io::Result<Option<(Type, &'a [u8])>> {
        let Some((kind, count, field)) = self.entry(tag) else { return Ok(None) };
        let parts = if matches!(kind, Type::RATIONAL | Type::SRATIONAL) { 2 } else { 1 };
        let length = count.saturating_mul(parts * number_bytes(kind) as u64);
        let bytes = match field.get(..length as usize) {
            Some(inside) => inside,
            None => self.file.bytes(self.file.endian.whole(field), length)?,
        };
        Ok(Some((kind, bytes)))
    }

    /// A tag's whole numbers. One that is absent has none.
    pub(super) fn numbers(
        &self,
        tag: Tag,
    ) -> io::Result<impl ExactSizeIterator<Item = u64> + use<'a>> {
        let ((kind, bytes), endian) =
            (self.raw(tag)?.unwrap_or((Type::BYTE, &[])), self.file.endian);
        Ok(bytes.chunks_exact(number_bytes(kind)).map(move |number| endian.whole(number)))
    }

    pub(in crate::io::image) fn number(&self, tag: Tag) -> io::Result<Option<u64>> {
        Ok(self.numbers(tag)?.next())
    }

    /// A tag's text, up to its first zero.
    pub(in crate::io::image) fn text(&self, tag: Tag) -> io::Result<String> {
        let bytes = self.raw(tag)?.and_then(|(_, bytes)| bytes.split(|&byte| byte == 0).next());
        Ok(String::from_utf8_lossy(bytes.unwrap_or_default()).into())
    }
}

/// The width of one number of a type. A fraction is two numbers.
pub(super) fn number_bytes(kind: Type) -> usize {
    match kind {
        Type::SHORT | Type::SSHORT => 2,
        Type::LONG | Type::SLONG | Type::RATIONAL | Type::SRATIONAL | Type::FLOAT | Type::IFD => 4,
        Type::DOUBLE | Type::LONG8 | Type::SLONG8 | Type::IFD8 => 8,
        _ => 1,
    }
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> io::Error {
    undecodable("TIFF", cause)
}
