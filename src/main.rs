//! The `ratioprox` command.

fn main() -> std::process::ExitCode {
    ratioprox::cli::main()
}
