//! The `matchproof` command.

#[cfg(target_os = "linux")]
mod allocator;

fn main() -> std::process::ExitCode {
    #[cfg(target_os = "linux")]
    allocator::exit_when_refused();
    matchproof::run_command_line()
}
