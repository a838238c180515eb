//! The `ratioprox` command.

#[path = "linalg/allocator.rs"]
mod allocator;

fn main() -> std::process::ExitCode {
    ratioprox::cli::main()
}
