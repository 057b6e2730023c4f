//! The `texelscope` command.

fn main() -> std::process::ExitCode {
    texelscope::run_command_line()
}
