//! Chooses the widest vector instructions at run time.

use std::sync::OnceLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub(crate) enum Level {
    Scalar,
    Avx2,
    Avx512,
}

impl Level {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }
}

/// The widest level that the processor has and `RATIOPROX_SIMD` allows.
#[inline]
pub(crate) fn level() -> Level {
    static LEVEL: OnceLock<Level> = OnceLock::new();
    *LEVEL.get_or_init(|| {
        let wanted = std::env::var("RATIOPROX_SIMD").unwrap_or_default();
        let cap = [Level::Scalar, Level::Avx2].into_iter().find(|level| level.name() == wanted);
        detect().min(cap.unwrap_or(Level::Avx512))
    })
}

fn detect() -> Level {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::is_x86_feature_detected as has;
        if has!("avx2") && has!("fma") && has!("popcnt") {
            let wide = has!("avx512f") && has!("avx512dq") && has!("avx512vl") && has!("avx512bw");
            return if wide { Level::Avx512 } else { Level::Avx2 };
        }
    }
    Level::Scalar
}

/// Compiles each function once for every [`Level`], and calls the version that [`level`] names.
///
/// Rust neither reorders nor fuses floating-point operations, so all versions give the same bits.
/// What the body calls must be `#[inline(always)]` to be compiled with it.
macro_rules! vectorised {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident($($argument:ident: $type:ty),* $(,)?) $(-> $output:ty)? $body:block
    )*) => {$(
        $(#[$attribute])*
        #[allow(unsafe_code)]
        $visibility fn $name($($argument: $type),*) $(-> $output)? {
            #[inline(always)]
            fn portable($($argument: $type),*) $(-> $output)? $body

            #[cfg(target_arch = "x86_64")]
            {
                #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512bw,popcnt")]
                fn avx512($($argument: $type),*) $(-> $output)? {
                    portable($($argument),*)
                }
                #[target_feature(enable = "avx2,fma,popcnt")]
                fn avx2($($argument: $type),*) $(-> $output)? {
                    portable($($argument),*)
                }
                // SAFETY: `level` names only instructions that this processor has.
                match $crate::linalg::level() {
                    $crate::linalg::Level::Avx512 => return unsafe { avx512($($argument),*) },
                    $crate::linalg::Level::Avx2 => return unsafe { avx2($($argument),*) },
                    $crate::linalg::Level::Scalar => {}
                }
            }
            portable($($argument),*)
        }
    )*};
}

pub(crate) use vectorised;
