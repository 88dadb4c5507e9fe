fn main() -> std::process::ExitCode {
    protea::topp::main(std::env::args_os().skip(1).collect()).into()
}
