//! Lets `benches/quality/search.py` replace groups of constants, in a build with the feature `tuning`.

#[cfg(not(feature = "tuning"))]
pub(crate) fn tuned<T>(_name: &str, constants: T) -> T {
    constants
}

/// What `NAME.json` holds in the folder `RATIOPROX_CONSTANTS`. If that file is lacking, `constants`
/// are written to it, which is how the search learns where to start.
#[cfg(feature = "tuning")]
pub(crate) fn tuned<T>(name: &str, constants: T) -> T
where
    T: serde::Serialize + serde::de::DeserializeOwned,
{
    let Some(folder) = std::env::var_os("RATIOPROX_CONSTANTS") else { return constants };
    let path = std::path::Path::new(&folder).join(name).with_extension("json");
    if let Ok(text) = std::fs::read_to_string(&path) {
        return serde_json::from_str(&text).expect("constants in JSON");
    }
    let text = serde_json::to_string(&constants).expect("plain numbers");
    std::fs::write(path, text).expect("a folder that can be written");
    constants
}
