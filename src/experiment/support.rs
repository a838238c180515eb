//! Small tools that every part of the engine uses.

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use sha2::{Digest, Sha256};

pub(super) fn sha256(bytes: impl AsRef<[u8]>) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// The SHA-256 digest of a file's contents.
pub(super) fn file_digest(path: &std::path::Path) -> crate::Result<String> {
    let mut hash = Sha256::new();
    let copied = std::fs::File::open(path).and_then(|mut file| std::io::copy(&mut file, &mut hash));
    copied.map_err(|cause| crate::Error::io(path, cause))?;
    Ok(format!("{:x}", hash.finalize()))
}

/// A method's panic is caught, and must not put a lock out of use.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A column's name that lasts as long as the program. Each different name is stored once.
pub(super) fn intern(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut names = lock(&NAMES);
    let name = names.get(name).copied().unwrap_or_else(|| String::from(name).leak());
    names.insert(name);
    name
}

/// At most 60 characters of `text`, with `-` for each that a file's name had better not have.
#[cfg(feature = "report")]
pub(super) fn file_name_safe(text: &str) -> String {
    text.chars()
        .take(60)
        .map(|c| if c.is_ascii_alphanumeric() || c == '.' { c } else { '-' })
        .collect()
}

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The first eight bytes of the SHA-256 digest of `text`, as a big-endian number.
pub(super) fn seed_from(text: &str) -> u64 {
    Sha256::digest(text)[..8].iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte))
}
