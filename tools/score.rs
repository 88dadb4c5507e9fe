fn main() -> std::process::ExitCode {
    protea::topp::main(&protea::topp::tools::SCORE)
}
