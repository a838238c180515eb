//! Counts each thread's allocations, to show that iterations make none.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use ratioprox::imaging::{Parameters, restorer};

use crate::methods::{kernels, trial};
use crate::naive::BOUNDARIES;

thread_local!(static COUNT: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes on to the system's allocator as it came.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        COUNT.set(COUNT.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[test]
fn more_iterations_allocate_no_more() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for boundary in BOUNDARIES {
        for kernel in kernels() {
            let problem = trial(24, &kernel, boundary, 1.0).problem;
            for name in ["h1-admm", "h2-admm", "tv-papc", "tv"] {
                let count = |iterations| {
                    let mut parameters = Parameters::default();
                    (parameters.tol, parameters.max_iter) = (Some(0.0), Some(iterations));
                    let (method, before) = (restorer(name, &parameters).unwrap(), COUNT.get());
                    assert_eq!(method.restore(&problem).unwrap().iterations, iterations);
                    COUNT.get() - before
                };
                // The first run also pays for what is set up once in a process.
                let [_, few, many] = pool.install(|| [2, 2, 8].map(count));
                assert!(few > 0 && few == many, "{name} {boundary}: {few} and {many}");
            }
        }
    }
}
