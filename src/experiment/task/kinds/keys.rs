//! A design from the keys of a grid, outside any experiment.

use super::design::design;
use crate::Result;
use crate::experiment::rows::Value;
use crate::experiment::spec::Spec;
use crate::experiment::task::inputs::Inputs;
use crate::trial::Design;

impl Design {
    /// The design that an experiment uses where the keys of its grid have these values.
    ///
    /// ```
    /// use ratioprox::trial::Design;
    ///
    /// let keys = [("matrix", "dct".into()), ("m", 8.into()), ("n", 32.into()), ("s", 2.into())];
    /// assert_eq!(Design::from_keys(keys)?.to_string(), Design::dct(8, 32, 1.0).sparsity(2).to_string());
    /// # Ok::<(), ratioprox::Error>(())
    /// ```
    pub fn from_keys(keys: impl IntoIterator<Item = (impl AsRef<str>, Value)>) -> Result<Self> {
        // A spec checks its keys, and needs some method for that.
        let mut spec = Spec::new("design").method("l1");
        for (key, value) in keys {
            spec = spec.grid(key.as_ref(), [value])?;
        }
        spec.check()?;
        Ok(design(&Inputs::default(), &spec.grid.settings()[0])?)
    }
}
