//! The command's allocator. It belongs to the binary alone, and lies here beside the other `unsafe`.
//!
//! The estimates of `memory` refuse most of what cannot fit. Where one falls short, Rust would abort
//! with status 134, so this ends the command as an estimate would have.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{Write, stderr};

const BAD_INPUT: i32 = 2;

struct ExitWhenFull;

#[global_allocator]
static ALLOCATOR: ExitWhenFull = ExitWhenFull;

// SAFETY: every call goes to `System` with its arguments unchanged, and none unwinds.
unsafe impl GlobalAlloc for ExitWhenFull {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_exit(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_exit(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_exit(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

fn or_exit(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() {
        let megabytes = bytes.div_ceil(1_000_000);
        // Standard error has no buffer, so this allocates nothing.
        let _ = writeln!(
            stderr(),
            "error: there is not enough memory: at least {megabytes} MB more are needed"
        );
        std::process::exit(BAD_INPUT);
    }
    block
}
