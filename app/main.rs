fn main() -> std::process::ExitCode {
    quadevs::main()
}
